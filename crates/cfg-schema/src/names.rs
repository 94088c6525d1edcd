//! The property names that a schema declares for a part of the value.

use std::collections::HashSet;

use cfg_tree::Node;

use crate::documents::{Document, Documents, for_the_same_value};

type Subschema<'a> = (&'a Document, &'a Node);

pub(crate) fn at_path(
    documents: &Documents,
    path: impl IntoIterator<Item = impl AsRef<str>>,
) -> Vec<&str> {
    let root = documents.0.first().map(|document| (document, &document.root));
    let mut schemas = applied(documents, root.into_iter().collect());
    for key in path {
        let inner = schemas
            .iter()
            .filter_map(|&(document, schema)| Some((document, for_child(schema, key.as_ref())?)));
        schemas = applied(documents, inner.collect());
    }
    let tables = schemas.iter().filter_map(|(_, schema)| schema.get("properties")?.as_object());
    let mut seen = HashSet::new();
    tables.flatten().map(|(key, _)| key.as_str()).filter(|key| seen.insert(*key)).collect()
}

fn applied<'a>(documents: &'a Documents, mut pending: Vec<Subschema<'a>>) -> Vec<Subschema<'a>> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    while let Some((document, schema)) = pending.pop() {
        if seen.insert(std::ptr::from_ref(schema)) {
            found.push((document, schema));
            pending.extend(documents.referent(document, schema));
            pending.extend(for_the_same_value(schema).map(|inner| (document, inner)));
        }
    }
    found
}

fn for_child<'a>(schema: &'a Node, key: &str) -> Option<&'a Node> {
    let element = || {
        let index: usize = key.parse().ok()?;
        let items = schema.get("prefixItems").or_else(|| schema.get("items"))?;
        items.as_array().map_or(Some(items), |tuple| tuple.get(index))
    };
    let property = schema.get("properties").and_then(|table| table.get(key));
    property.or_else(element).or_else(|| schema.get("additionalProperties"))
}
