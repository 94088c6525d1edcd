//! Compiling schemas, and what validation reports.

mod ajv;
mod drafts;
mod incomplete;
mod limits;
mod messages;
mod names;
mod references;
mod suggestions;

use cfg_schema::Schema;
use cfg_tree::{Diagnostic, Key, Node, Object, Source, Step};
use serde_json::Value;

/// A tree in which each value is placed in a file named by its pointer, and each key in one named
/// by that and `(key)`.
fn placed(value: &Value, pointer: &str) -> Node {
    let origin = |name: &str| Source::new(name, "").origin(0..0);
    let below = |step| format!("{pointer}{}", Step::pointer([step]));
    let node: Node = match value {
        Value::Array(elements) => (elements.iter().enumerate())
            .map(|(index, element)| placed(element, &below(Step::Index(index))))
            .collect(),
        Value::Object(members) => (members.iter())
            .map(|(key, member)| {
                let pointer = below(Step::Key(key));
                (Key::from(&**key).at(origin(&format!("{pointer}(key)"))), placed(member, &pointer))
            })
            .collect::<Object>()
            .into(),
        scalar => scalar.into(),
    };
    node.at(origin(pointer))
}

/// `place: message`, then `; help`.
fn brief(diagnostic: &Diagnostic) -> String {
    let help = diagnostic.help().map(|help| format!("; {help}")).unwrap_or_default();
    format!("{}: {}{help}", diagnostic.file().unwrap().display(), diagnostic.message())
}

fn violations(schema: &Schema, value: &Value) -> Vec<String> {
    schema.validate(&placed(value, "#")).iter().map(brief).collect()
}

#[track_caller]
fn check(schema: Value, value: Value, expected: &[&str]) {
    assert_eq!(violations(&Schema::new(&placed(&schema, "#")).unwrap(), &value), expected);
}
