//! A custom strategy: merges two arrays of objects by their `name`. The nodes that it passes
//! through keep their origins, and its error points at the element at fault.

use std::io::Write;

use cfg_merge::{Code, Diagnostic, Node, Object, Rules, Sides, Strategy};
use serde_json::json;

fn by_name(sides: Sides<'_>) -> Result<Node, Diagnostic> {
    let (parent, child) = sides.arrays()?;
    let mut merged = Object::new();
    for element in parent.iter().chain(child) {
        let name = element.get("name").and_then(Node::as_str).ok_or_else(|| {
            Diagnostic::error(Code::Custom, "each task needs a `name`").at(element.origin())
        })?;
        let element = match merged.get(name) {
            Some(earlier) => Rules::heft().merge(earlier, element)?,
            None => element.clone(),
        };
        merged.insert(name, element);
    }
    Ok(merged.iter().map(|(_, element)| element).collect())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rules = Rules::heft().property("tasks", Strategy::custom(by_name));
    let parent = json!({"tasks": [{"name": "build", "outputs": ["lib"]}, {"name": "test"}]});
    let child = json!({"tasks": [{"name": "build", "outputs": ["dist"]}]});

    let merged = rules.merge_values(&parent, &child)?;

    assert_eq!(
        merged,
        json!({"tasks": [{"name": "build", "outputs": ["lib", "dist"]}, {"name": "test"}]})
    );
    assert!(rules.merge_values(&parent, &json!({"tasks": [{}]})).is_err());
    Ok(writeln!(std::io::stdout(), "{merged:#}")?)
}
