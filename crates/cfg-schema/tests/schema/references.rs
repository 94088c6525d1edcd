use std::path::Path;

use cfg_schema::Schema;
use cfg_tree::{Code, Diagnostic};
use serde_json::{Value, json};

use crate::{brief, check, placed, violations};

/// Compiles `root` in an oddly named folder, beside `my parts/other.json`.
fn with_other(root: &Value, other: Value) -> Result<Schema, Diagnostic> {
    Schema::with_files(&placed(root, "#"), Path::new("/é #1 100%/root.json"), move |path| {
        let is_other = path == Path::new("/é #1 100%/my parts/other.json");
        Ok(is_other.then(|| placed(&other, "other#")))
    })
}

#[test]
fn a_file_has_its_own_draft_or_else_the_roots() {
    let draft_4 = "https://json-schema.org/draft-04/schema";
    let other = "my parts/other.json";
    for (root, other) in [
        (
            json!({"$ref": other}),
            json!({"$schema": draft_4, "minimum": 1, "exclusiveMinimum": true}),
        ),
        (
            json!({"$schema": draft_4, "$ref": other}),
            json!({"minimum": 1, "exclusiveMinimum": true}),
        ),
        (
            json!({"$id": "https://example.com/s/root.json", "$ref": other}),
            json!({"exclusiveMinimum": 1}),
        ),
        (
            json!({"$ref": "./my%20parts/other.json#/definitions/A<b>"}),
            json!({"definitions": {"A<b>": {"$ref": "#one"}, "c": {"$id": "#one", "exclusiveMinimum": 1}}}),
        ),
    ] {
        let schema = with_other(&root, other).unwrap();
        assert_eq!(violations(&schema, &json!(1)), ["#: the config must be greater than 1"]);
    }
}

#[test]
fn a_bad_schema_is_refused_at_its_fault() {
    let other = json!({"$ref": "my parts/other.json"});
    for (root, other, place, words) in [
        (json!({"$ref": "#/nothing"}), json!({}), "#/$ref", "names nothing"),
        (json!({"not": {"$ref": "gone.json"}}), json!({}), "#/not/$ref", "does not exist"),
        (json!({"$ref": "https://example.invalid/a"}), json!({}), "#/$ref", "not to a local file"),
        (json!({"anyOf": [{"$ref": "#"}]}), json!({}), "#/anyOf/0/$ref", "circular"),
        (
            json!({"properties": {"const": {"$ref": "#/properties/const"}}}),
            json!({}),
            "#/properties/const/$ref",
            "circular",
        ),
        (other.clone(), json!({"$ref": "../root.json"}), "other#/$ref", "circular"),
        (other.clone(), json!({"$ref": "#/nothing"}), "other#/$ref", "names nothing"),
        (other, json!({"$schema": "draft-3"}), "other#/$schema", "not a known draft"),
        (json!({"type": "strin"}), json!({}), "#/type", "did you mean `string`?"),
        (json!({"required": "a"}), json!({}), "#/required", "must be an array"),
        (json!({"pattern": "("}), json!({}), "#/pattern", "regex"),
        (json!([]), json!({}), "#", "not valid"),
    ] {
        let error = with_other(&root, other).expect_err(words);
        let text = brief(&error);
        assert_eq!(error.code(), Code::Schema);
        assert!(text.starts_with(&format!("{place}: ")) && text.contains(words), "{root}: {text}");
    }
}

#[test]
fn a_schema_may_recurse_into_the_value_and_hold_references_as_data() {
    let schema = json!({"type": "array", "items": {"$ref": "#"}, "default": {"$ref": "#/default"}});
    check(schema, json!([[[], 1]]), &["#/0/1: `/0/1` must be an array, not 1"]);
}
