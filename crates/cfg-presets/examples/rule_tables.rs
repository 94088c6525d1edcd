//! The `extends` of two well-known tools, each as a rule table.

use std::io::Write;

use cfg_presets::{Rule, RuleTable};
use serde_json::json;

fn main() -> anyhow::Result<()> {
    // In Prettier's style, `overrides` are concatenated.
    let prettier = RuleTable::new().rule("overrides", Rule::Merge)?.loader().build()?;
    let shared = json!({"semi": true, "overrides": [{"files": "*.md"}]});
    let config = prettier.load_value(
        json!({"extends": shared, "semi": false, "overrides": [{"files": "*.ts"}]}),
        ".",
    )?;
    assert_eq!(
        config.to_value(),
        json!({"semi": false, "overrides": [{"files": "*.md"}, {"files": "*.ts"}]})
    );
    writeln!(std::io::stdout(), "{:#}", config.tree())?;

    // In commitlint's style, `plugins` are joined, and each of the `rules` is replaced whole.
    let commitlint: RuleTable = "{plugins: 'merge', rules: 'merge'}".parse()?;
    let merged = commitlint.rules().merge_values(
        &json!({"plugins": ["scopes"], "rules": {"type-case": [2, "lower"], "body-empty": [0]}}),
        &json!({"plugins": ["tickets"], "rules": {"type-case": [1, "upper"]}}),
    )?;
    assert_eq!(
        merged,
        json!({"plugins": ["scopes", "tickets"], "rules": {"type-case": [1, "upper"], "body-empty": [0]}}),
    );
    Ok(writeln!(std::io::stdout(), "{merged:#}")?)
}
