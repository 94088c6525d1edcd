//! Which draft a schema is written in, and the form in which the validator gets it.
//!
//! Config schemas are mostly written against Ajv, which is more generous than the drafts: it knows
//! `const` and `if` in draft 4, applies the keywords beside a `$ref`, finds an `$id` under `$defs`
//! in draft 7, and has `nullable`. A schema is rewritten to mean that here too. Each subschema stays
//! where its JSON Pointer finds it.

use cfg_tree::{Code, Diagnostic, Node};
use jsonschema::{Draft, JsonType};
use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode,
};
use serde_json::{Map, Value, json};

use crate::{keywords, patterns};

/// The draft that `schema` names.
pub(crate) fn named(schema: &Node) -> Result<Option<Draft>, Diagnostic> {
    let Some(name) = schema.get("$schema") else { return Ok(None) };
    name.as_str().and_then(of_uri).map(Some).ok_or_else(|| {
        Diagnostic::error(Code::Schema, format!("{name} is not a known draft of JSON Schema"))
            .at(name.origin())
            .with_help("drafts 4, 6, 7, 2019-09 and 2020-12 are known; without `$schema`, it is 7")
    })
}

/// With either scheme, and with or without the final `#`.
fn of_uri(uri: &str) -> Option<Draft> {
    match uri.trim_end_matches('#').split_once("://json-schema.org/")?.1 {
        "draft-04/schema" => Some(Draft::Draft4),
        "draft-06/schema" => Some(Draft::Draft6),
        "draft-07/schema" | "schema" => Some(Draft::Draft7),
        "draft/2019-09/schema" => Some(Draft::Draft201909),
        "draft/2020-12/schema" => Some(Draft::Draft202012),
        _ => None,
    }
}

/// A schema written in `draft`, as draft 7 or later.
pub(crate) fn prepared(schema: &Node, draft: Draft) -> Value {
    let mut value = schema.to_value();
    if let Value::Object(keywords) = &mut value {
        prepare_resource(keywords, draft);
    }
    value
}

#[derive(Clone, Copy)]
struct Drafts {
    written: Draft,
    /// What the validator is told.
    given: Draft,
}

/// Prepares a schema that has a draft of its own: a file's root, or one that is bundled in it.
fn prepare_resource(schema: &mut Map<String, Value>, written: Draft) {
    let given = match written {
        Draft::Draft201909 | Draft::Draft202012 => written,
        _ if has_name_hidden_from_draft_7(schema, written, false) => Draft::Draft201909,
        _ => Draft::Draft7,
    };
    prepare_keywords(schema, Drafts { written, given });
    let uri = match given {
        Draft::Draft202012 => "https://json-schema.org/draft/2020-12/schema",
        Draft::Draft201909 => "https://json-schema.org/draft/2019-09/schema",
        _ => "http://json-schema.org/draft-07/schema#",
    };
    schema.insert("$schema".to_owned(), uri.into());
}

fn prepare(schema: &mut Value, drafts: Drafts) {
    match schema {
        Value::Array(list) => list.iter_mut().for_each(|each| prepare(each, drafts)),
        Value::Object(schema) => {
            match schema.get("$schema").and_then(Value::as_str).and_then(of_uri) {
                Some(own) if id(schema, own).is_some() => prepare_resource(schema, own),
                _ => prepare_keywords(schema, drafts),
            }
        }
        _ => {}
    }
}

fn prepare_keywords(schema: &mut Map<String, Value>, drafts: Drafts) {
    // The last two only describe a string.
    schema.retain(|name, value| {
        !(value.is_string()
            && matches!(&**name, "$schema" | "contentEncoding" | "contentMediaType"))
    });
    for (name, value) in schema.iter_mut() {
        match (&**name, value) {
            (name, _) if keywords::DATA.contains(&name) => {}
            ("$ref" | "$dynamicRef" | "$recursiveRef", Value::String(text)) => {
                *text = reference(text)
            }
            ("$anchor" | "$dynamicAnchor", Value::String(text)) => *text = anchor(text),
            ("pattern", Value::String(text)) => *text = patterns::respelled(text),
            (name, Value::Object(table)) if keywords::TABLES.contains(&name) => {
                table.values_mut().for_each(|each| prepare(each, drafts));
                if name == "patternProperties" {
                    let respell = |(key, each): (String, _)| (patterns::respelled(&key), each);
                    *table = std::mem::take(table).into_iter().map(respell).collect();
                }
            }
            (_, inner) => prepare(inner, drafts),
        }
    }
    allow_null(schema);
    if drafts.written == Draft::Draft4 {
        modernize(schema);
    }
    if let Some(Value::String(id)) = schema.get_mut("$id") {
        *id = reference(id);
    }
    if drafts.given == Draft::Draft7 {
        move_reference(schema);
    } else if drafts.given != drafts.written {
        as_draft_2019(schema);
    }
}

fn id(schema: &Map<String, Value>, draft: Draft) -> Option<&str> {
    match schema.get("id") {
        Some(Value::String(id)) if draft == Draft::Draft4 => Some(id),
        _ => schema.get("$id")?.as_str(),
    }
}

/// Whether it names a subschema in a way that Ajv knows in every draft, and jsonschema only from
/// 2019-09 on: under `$defs`, by `$anchor`, or by a URI with an anchor.
fn has_name_hidden_from_draft_7(schema: &Map<String, Value>, draft: Draft, in_defs: bool) -> bool {
    let has_both =
        |id: &str| id.split_once('#').is_some_and(|(uri, name)| !uri.is_empty() && is_anchor(name));
    if id(schema, draft).is_some_and(|id| in_defs || has_both(id))
        || schema.get("$anchor").is_some_and(Value::is_string)
    {
        return true;
    }
    schema.iter().any(|(name, value)| {
        let is_hidden = |inner: &Value| {
            let in_defs = in_defs || name == "$defs";
            inner
                .as_object()
                .is_some_and(|inner| has_name_hidden_from_draft_7(inner, draft, in_defs))
        };
        match value {
            _ if keywords::DATA.contains(&&**name) => false,
            Value::Object(table) if keywords::TABLES.contains(&&**name) => {
                table.values().any(is_hidden)
            }
            Value::Array(list) => list.iter().any(is_hidden),
            one => is_hidden(one),
        }
    })
}

/// Makes a schema of draft 7 mean the same in 2019-09.
fn as_draft_2019(schema: &mut Map<String, Value>) {
    const NEW_KEYWORDS: [&str; 11] = [
        "$recursiveAnchor",
        "$recursiveRef",
        "$vocabulary",
        "contentSchema",
        "dependentRequired",
        "dependentSchemas",
        "deprecated",
        "maxContains",
        "minContains",
        "unevaluatedItems",
        "unevaluatedProperties",
    ];
    schema.retain(|name, _| !NEW_KEYWORDS.contains(&&**name));
    let id = schema.get("$id").and_then(Value::as_str).unwrap_or_default().to_owned();
    if let Some((uri, fragment)) = id.split_once('#') {
        if uri.is_empty() {
            schema.remove("$id");
        } else {
            schema.insert("$id".to_owned(), uri.into());
        }
        if is_anchor(fragment) {
            schema.insert("$anchor".to_owned(), fragment.into());
        }
    }
}

/// Turns OpenAPI's `nullable` into a type. An `enum` beside it must still list `null`.
fn allow_null(schema: &mut Map<String, Value>) {
    if schema.get("nullable") != Some(&Value::Bool(true)) {
        return;
    }
    let Some(types) = schema.get_mut("type") else { return };
    if types.as_str().is_some_and(|name| name.parse::<JsonType>().is_ok()) {
        *types = json!([types]);
    }
    if let Value::Array(types) = types
        && !types.contains(&json!("null"))
    {
        types.push(json!("null"));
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

/// A reference or an `$id`, as the validator gets it.
pub(crate) fn reference(written: &str) -> String {
    // Generated schemas refer to names such as `Record<string, Rule>` without escaping them.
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
    let escaped = |text: &str| utf8_percent_encode(text, ESCAPED).to_string();
    match written.split_once('#') {
        // To Ajv this is the root, and not its member with an empty name.
        Some((uri, "/")) => format!("{}#", escaped(uri)),
        Some((uri, name)) if is_anchor(name) => format!("{}#{}", escaped(uri), anchor(name)),
        _ => escaped(&with_patterns_respelled(written)),
    }
}

/// Follows the keys of `patternProperties` in a JSON Pointer to their new spelling.
fn with_patterns_respelled(reference: &str) -> String {
    let mut steps: Vec<String> = reference.split('/').map(str::to_owned).collect();
    for at in 1..steps.len() {
        if steps[at - 1] == "patternProperties" {
            let pattern = percent_decode_str(&steps[at]).decode_utf8_lossy();
            let respelled = patterns::respelled(&pattern);
            if respelled != pattern {
                steps[at] = utf8_percent_encode(&respelled, NON_ALPHANUMERIC).to_string();
            }
        }
    }
    steps.join("/")
}

fn is_anchor(fragment: &str) -> bool {
    !fragment.is_empty() && !fragment.starts_with('/')
}

/// A name that is allowed in every draft, as only some are.
fn anchor(name: &str) -> String {
    let is_allowed = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '.' | '_'));
    if is_allowed {
        return name.to_owned();
    }
    let bytes = percent_decode_str(name).map(|byte| format!("{byte:02x}"));
    std::iter::once("hex.".to_owned()).chain(bytes).collect()
}

fn is_inert(keyword: &str) -> bool {
    matches!(keyword, "$ref" | "$comment" | "default" | "description" | "examples" | "title")
}

/// Moves a `$ref` that would hide other keywords to the end of `allOf`.
fn move_reference(keywords: &mut Map<String, Value>) {
    if keywords.get("$ref").is_some_and(Value::is_string)
        && !keywords.keys().all(|name| is_inert(name))
        && let Some(reference) = keywords.remove("$ref")
        && let Value::Array(all) = keywords.entry("allOf").or_insert_with(|| json!([]))
    {
        all.push(json!({"$ref": reference}));
    }
}
