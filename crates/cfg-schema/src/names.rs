//! The property names that a schema declares for a part of the value.

use std::collections::HashSet;

use cfg_tree::Node;
use serde_json::json;

use crate::instance::{Instance, Tree};
use crate::references::{References, address};
use crate::{keywords, patterns};

pub(crate) fn at_path(
    references: &References,
    path: impl IntoIterator<Item = impl AsRef<str>>,
) -> Vec<&str> {
    let mut schemas = with_those_applied(references, Vec::from_iter(references.roots().first()));
    for key in path {
        let key = key.as_ref();
        let inner = schemas
            .iter()
            .flat_map(|schema| for_member(schema, key).into_iter().chain(for_element(schema, key)));
        schemas = with_those_applied(references, inner.collect());
    }
    declared(&schemas)
}

/// The names under their `properties`, each once.
pub(crate) fn declared<'a>(schemas: &[&'a Node]) -> Vec<&'a str> {
    let tables = schemas.iter().filter_map(|schema| schema.get("properties")?.as_object());
    let mut seen = HashSet::new();
    tables.flatten().map(|(key, _)| key.as_str()).filter(|key| seen.insert(*key)).collect()
}

/// `schemas`, and all that describe a value because they do, each once.
pub(crate) fn with_those_applied<'a>(
    references: &'a References,
    mut schemas: Vec<&'a Node>,
) -> Vec<&'a Node> {
    let mut seen = HashSet::new();
    schemas.retain(|schema| seen.insert(address(schema)));
    let mut next = 0;
    while let Some(&schema) = schemas.get(next) {
        let referred = references.made_by(schema).iter().filter_map(|each| each.target.as_ref());
        let applied = referred.chain(keywords::describing_the_same_value(schema));
        schemas.extend(applied.filter(|inner| seen.insert(address(inner))));
        next += 1;
    }
    schemas
}

fn for_member<'a>(schema: &'a Node, key: &str) -> Vec<&'a Node> {
    let by_pattern =
        schema.get("patternProperties").and_then(Node::as_object).into_iter().flatten();
    let mut found: Vec<_> = by_pattern
        .filter(|(pattern, _)| matches(pattern.as_str(), key))
        .map(|(_, inner)| inner)
        .collect();
    found.extend(schema.get("properties").and_then(|table| table.get(key)));
    if found.is_empty() {
        found.extend(schema.get("additionalProperties").or(schema.get("unevaluatedProperties")));
    }
    found
}

fn for_element<'a>(schema: &'a Node, key: &str) -> Option<&'a Node> {
    let index: usize = key.parse().ok()?;
    // Each is a list for the first elements, or one schema for all that are left.
    let keywords = ["prefixItems", "items", "additionalItems", "unevaluatedItems"];
    (keywords.iter().filter_map(|keyword| schema.get(keyword)))
        .find_map(|items| items.as_array().map_or(Some(items), |first| first.get(index)))
}

fn matches(pattern: &str, text: &str) -> bool {
    jsonschema::options_for::<Tree>()
        .with_draft(jsonschema::Draft::Draft7)
        .build(&json!({"pattern": patterns::respelled(pattern)}))
        .is_ok_and(|validator| validator.is_valid(Instance::of(&text.into())))
}
