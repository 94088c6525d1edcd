//! Where a schema keeps its subschemas.

use cfg_tree::Node;

/// Keywords whose values are data, in which `$ref` means nothing.
pub(crate) const DATA: [&str; 4] = ["const", "default", "enum", "examples"];

/// Keywords whose values hold schemas under names, which are no keywords.
pub(crate) const TABLES: [&str; 6] =
    ["$defs", "definitions", "dependencies", "dependentSchemas", "patternProperties", "properties"];

/// The subschemas that apply to the very value that `schema` does, its references aside.
pub(crate) fn for_the_same_value(schema: &Node) -> impl Iterator<Item = &Node> {
    under(schema, &["not"]).chain(describing_the_same_value(schema))
}

/// Those of them that say what the value may be like: all but `not`.
pub(crate) fn describing_the_same_value(schema: &Node) -> impl Iterator<Item = &Node> {
    under(
        schema,
        &["allOf", "anyOf", "oneOf", "if", "then", "else", "dependencies", "dependentSchemas"],
    )
}

/// The subschemas that apply to the value's members, elements or keys.
pub(crate) fn for_parts_of_the_value(schema: &Node) -> impl Iterator<Item = &Node> {
    const KEYWORDS: [&str; 10] = [
        "additionalItems",
        "additionalProperties",
        "contains",
        "items",
        "patternProperties",
        "prefixItems",
        "properties",
        "propertyNames",
        "unevaluatedItems",
        "unevaluatedProperties",
    ];
    under(schema, &KEYWORDS)
}

fn under<'a>(schema: &'a Node, keywords: &'static [&str]) -> impl Iterator<Item = &'a Node> {
    keywords.iter().flat_map(|&keyword| match schema.get(keyword) {
        Some(several) if several.as_array().is_some() || TABLES.contains(&keyword) => {
            several.children().map(|(_, inner)| inner).collect()
        }
        one => Vec::from_iter(one),
    })
}
