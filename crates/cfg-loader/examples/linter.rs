//! A linter's config loading: it reports every fault where it was written, in whichever ancestor,
//! and lints with what is left.

use std::collections::BTreeMap;

use cfg_loader::{Diagnostic, Loader, Located, Rules, Strategy, nearest};

#[derive(serde::Deserialize)]
struct Settings {
    rules: BTreeMap<Located<String>, bool>,
}

const RULES: [&str; 2] = ["no-console", "no-var"];

fn main() -> Result<(), Diagnostic> {
    let loader = Loader::builder().rules(Rules::heft().objects(Strategy::Merge)).build()?;
    // In place of files. The base lacks a comma, and misspells a rule.
    loader.set_overlay("base.json", r#"{"rules": {"no-var": true "no-consol": true}}"#);
    loader.set_overlay("lint.json", r#"{"extends": "./base.json", "rule": {}}"#);

    let loaded = loader.partial().load_file("lint.json");
    let mut problems = [loaded.errors(), loaded.warnings()].concat();
    let settings: Settings = loaded.best_effort().deserialize_with_warnings(&mut problems)?;
    for name in settings.rules.keys().filter(|name| !RULES.contains(&name.as_str())) {
        problems.push(name.error("no such rule").with_suggestion(nearest(name, RULES)));
    }

    let file = |problem: &Diagnostic| Some(problem.file()?.file_name()?.to_owned());
    assert_eq!(
        Vec::from_iter(problems.iter().filter_map(file)),
        ["base.json", "lint.json", "base.json"]
    );
    assert_eq!(problems[2].help(), Some("did you mean `no-console`?"));
    assert_eq!(settings.rules.len(), 2);
    Ok(())
}
