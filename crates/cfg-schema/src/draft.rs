//! Which draft a schema is written in, and the form in which the validator gets it.
//!
//! Config schemas are mostly written against Ajv, which is more generous than the older drafts: it
//! knows `const` and `if` in draft 4, and applies the keywords beside a `$ref`. A schema is
//! rewritten to mean that here too. Each subschema stays at its JSON Pointer.

use cfg_tree::{Code, Diagnostic, Node};
use jsonschema::Draft;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Map, Value, json};

use crate::documents::{DATA_KEYWORDS, TABLE_KEYWORDS};

/// The draft that `schema` names, with either scheme, and with or without the final `#`.
pub(crate) fn named(schema: &Node) -> Result<Option<Draft>, Diagnostic> {
    let Some(name) = schema.get("$schema") else { return Ok(None) };
    let path =
        name.as_str().and_then(|uri| uri.trim_end_matches('#').split_once("://json-schema.org/"));
    match path.map(|(_, path)| path) {
        Some("draft-04/schema") => Ok(Some(Draft::Draft4)),
        Some("draft-06/schema") => Ok(Some(Draft::Draft6)),
        Some("draft-07/schema" | "schema") => Ok(Some(Draft::Draft7)),
        Some("draft/2019-09/schema") => Ok(Some(Draft::Draft201909)),
        Some("draft/2020-12/schema") => Ok(Some(Draft::Draft202012)),
        _ => Err(Diagnostic::error(
            Code::Schema,
            format!("{name} is not a known draft of JSON Schema"),
        )
        .at(name.origin())
        .with_help("drafts 4, 6, 7, 2019-09 and 2020-12 are known; without `$schema`, it is 7")),
    }
}

/// A schema written in `draft`, as draft 7 or later.
pub(crate) fn prepared(schema: &Node, draft: Draft) -> Value {
    let mut value = schema.to_value();
    prepare(&mut value, draft);
    if let Value::Object(keywords) = &mut value {
        let uri = match draft {
            Draft::Draft202012 => "https://json-schema.org/draft/2020-12/schema",
            Draft::Draft201909 => "https://json-schema.org/draft/2019-09/schema",
            _ => "http://json-schema.org/draft-07/schema#",
        };
        keywords.insert("$schema".to_owned(), uri.into());
    }
    value
}

fn prepare(schema: &mut Value, draft: Draft) {
    let keywords = match schema {
        Value::Array(list) => return list.iter_mut().for_each(|each| prepare(each, draft)),
        Value::Object(keywords) => keywords,
        _ => return,
    };
    // These two only describe a string.
    keywords.retain(|name, value| {
        !(value.is_string()
            && matches!(&**name, "$schema" | "contentEncoding" | "contentMediaType"))
    });
    for (name, value) in keywords.iter_mut() {
        match value {
            _ if DATA_KEYWORDS.contains(&&**name) => {}
            Value::Object(table) if TABLE_KEYWORDS.contains(&&**name) => {
                table.values_mut().for_each(|each| prepare(each, draft));
            }
            inner => prepare(inner, draft),
        }
    }
    if draft == Draft::Draft4 {
        modernize(keywords);
    }
    if let Some(Value::String(reference)) = keywords.get_mut("$ref") {
        *reference = escaped(reference);
        if draft <= Draft::Draft7 && !keywords.keys().all(|name| is_inert(name)) {
            move_reference(keywords);
        }
    }
}

/// Respells what draft 4 spells in its own way.
fn modernize(keywords: &mut Map<String, Value>) {
    if keywords.get("id").is_some_and(Value::is_string)
        && let Some(id) = keywords.remove("id")
    {
        keywords.insert("$id".to_owned(), id);
    }
    for (flag, bound) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        if keywords.get(flag).is_some_and(Value::is_boolean)
            && keywords.remove(flag) == Some(Value::Bool(true))
            && let Some(limit) = keywords.remove(bound)
        {
            keywords.insert(flag.to_owned(), limit);
        }
    }
}

/// Generated schemas refer to names such as `Record<string, Rule>` without escaping them.
fn escaped(reference: &str) -> String {
    const ESCAPED: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'<')
        .add(b'>')
        .add(b'[')
        .add(b']')
        .add(b'^')
        .add(b'`')
        .add(b'{')
        .add(b'|')
        .add(b'}');
    utf8_percent_encode(reference, ESCAPED).collect()
}

fn is_inert(keyword: &str) -> bool {
    matches!(keyword, "$ref" | "$comment" | "default" | "description" | "examples" | "title")
}

/// Moves a `$ref` to the end of `allOf`, where it hides no other keyword.
fn move_reference(keywords: &mut Map<String, Value>) {
    if let Some(reference) = keywords.remove("$ref")
        && let Value::Array(all) = keywords.entry("allOf").or_insert_with(|| json!([]))
    {
        all.push(json!({"$ref": reference}));
    }
}
