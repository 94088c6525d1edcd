//! Parents that are built into the tool, such as `"extends": "tool:recommended"`.

use std::io::Write;

use cfg_loader::{Code, Diagnostic, Loader, Node, Parent, ParentRequest, Reader, nearest};
use serde_json::json;

const PRESETS: [(&str, &str); 2] = [
    ("tool:recommended", r#"{"rules": ["no-debugger"], "level": "warn"}"#),
    (
        "tool:strict",
        r#"{"extends": "tool:recommended", "rules": ["no-console"], "level": "error"}"#,
    ),
];

fn built_in(request: &ParentRequest<'_>) -> Result<Option<Parent>, Diagnostic> {
    let name = request.specifier();
    if !name.starts_with("tool:") {
        return Ok(None);
    }
    let (_, text) = PRESETS.iter().find(|(known, _)| *known == name).ok_or_else(|| {
        Diagnostic::error(Code::ExtendsNotFound, format!("there is no preset `{name}`"))
            .with_suggestion(nearest(name, PRESETS.map(|(known, _)| known)))
    })?;
    // Parsed from text, so that its values have places too.
    Ok(Some(Parent::Tree(Reader::new().parse(name, *text)?.object()?.clone())))
}

fn main() -> anyhow::Result<()> {
    let loader = Loader::builder().extends(|extends| extends.resolve_with(built_in)).build()?;

    let config = loader.load_value(json!({"extends": "tool:strict", "rules": ["no-var"]}), ".")?;

    assert_eq!(
        config.to_value(),
        json!({"rules": ["no-debugger", "no-console", "no-var"], "level": "error"})
    );
    let level = config.pointer("/level").and_then(Node::origin);
    assert_eq!(level.map(ToString::to_string).as_deref(), Some("tool:strict:1:67"));
    Ok(writeln!(std::io::stdout(), "{:#}", config.tree())?)
}
