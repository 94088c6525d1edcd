//! Rush's settings for one project.

use std::collections::HashMap;

use cfg_loader::{Anchors, Code, Diagnostic, Loader, LoaderBuilder, Node, Report, Rules, Strategy};

const OPERATIONS: &str = "operationSettings";
const NAME: &str = "operationName";

/// A loader of `config/rush-project.json`. Operations are joined by name: their `outputFolderNames`
/// and `dependsOnEnvVars` append, and their other fields are replaced, as is
/// `incrementalBuildIgnoredGlobs`. An operation that one file lists twice is a warning.
///
/// ```
/// let loader = cfg_presets::rush_project().build()?;
/// loader.set_overlay(
///     "base.json",
///     r#"{"operationSettings": [{"operationName": "build", "outputFolderNames": ["lib"]}]}"#,
/// );
/// loader.set_overlay(
///     "app/config/rush-project.json",
///     r#"{"extends": "../../base.json",
///         "operationSettings": [{"operationName": "build", "outputFolderNames": ["dist"]}]}"#,
/// );
/// let config = loader.load_project("app")?.to_value();
/// assert_eq!(config["operationSettings"][0]["outputFolderNames"], serde_json::json!(["lib", "dist"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn rush_project() -> LoaderBuilder {
    let rules = Rules::heft()
        .property(OPERATIONS, Strategy::merge_by(NAME))
        .property("incrementalBuildIgnoredGlobs", Strategy::Replace)
        .choose_with(|keys| match keys {
            // Unlike `Append`, it lets a value that is no list pass, for the schema to judge.
            [OPERATIONS, .., "outputFolderNames" | "dependsOnEnvVars"] => Some(Strategy::Combine),
            [OPERATIONS, _, ..] => Some(Strategy::Replace),
            _ => None,
        });
    Loader::builder()
        .project_file("config/rush-project.json")
        .rules(rules)
        .prepare_and_report(warn_of_repeated_operations)
}

/// The fold would join the two without a word, where Rush refuses them or drops the first.
fn warn_of_repeated_operations(
    layer: Node,
    _: &Anchors<'_>,
    report: &mut Report,
) -> Result<Node, Diagnostic> {
    let mut seen = HashMap::new();
    let operations = layer.get(OPERATIONS).and_then(Node::as_array).into_iter().flatten();
    for name in operations.filter_map(|operation| operation.get(NAME)) {
        if let Some(text) = name.as_str()
            && let Some(earlier) = seen.insert(text, name)
        {
            let message = format!("the operation `{text}` is listed twice");
            let warning = Diagnostic::warning(Code::DuplicateKey, message)
                .at(name.origin())
                .with_label(earlier.origin(), "it is listed here too")
                .with_help("join the two entries");
            report.add(warning)?;
        }
    }
    Ok(layer)
}
