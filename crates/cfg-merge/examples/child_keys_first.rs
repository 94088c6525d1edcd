//! A custom strategy: merges two objects with the child's keys first, for a table in which the
//! first match wins, such as Jest's `moduleNameMapper`.

use std::io::Write;

use cfg_merge::{Diagnostic, Node, Object, Rules, Sides, Strategy};

fn child_first(sides: Sides<'_>) -> Result<Node, Diagnostic> {
    let (parent, child) = sides.objects()?;
    let inherited = parent.iter().filter(|(key, _)| child.get(key.as_str()).is_none());
    Ok(child.iter().chain(inherited).collect::<Object>().into())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Trees keep their keys' order, which a `serde_json::Value` does only under a feature.
    let layer = |pattern: &str, target: &str| {
        Node::from(Object::from_iter([("aliases", Object::from_iter([(pattern, target)]))]))
    };
    let rules = Rules::heft().property("aliases", Strategy::custom(child_first));

    let merged = rules.merge(&layer(".*", "fallback.js"), &layer("^app/", "app.js"))?;

    assert_eq!(merged.to_string(), r#"{"aliases":{"^app/":"app.js",".*":"fallback.js"}}"#);
    Ok(writeln!(std::io::stdout(), "{merged:#}")?)
}
