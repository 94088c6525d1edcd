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

const DRAFT_2019: &str = "https://json-schema.org/draft/2019-09/schema";
const DRAFT_2020: &str = "https://json-schema.org/draft/2020-12/schema";

#[test]
fn a_bundled_schema_has_its_own_base_and_draft() {
    let closed = json!({"properties": {"name": true}, "additionalProperties": false});
    let inner = json!({"$id": "inner", "$ref": "#/$defs/a", "$defs": {"a": closed}});
    check(
        json!({"$schema": DRAFT_2020, "$id": "https://example.com/r", "$ref": "#/$defs/a", "$defs": {"a": inner}}),
        json!({"nane": 1}),
        &["#/nane(key): unknown key `nane`; did you mean `name`?"],
    );

    let newer = json!({"$id": "urn:newer", "$schema": DRAFT_2020, "prefixItems": [false]});
    let older = json!({
        "id": "urn:older",
        "$schema": "http://json-schema.org/draft-04/schema#",
        "minimum": 1,
        "exclusiveMinimum": true,
    });
    for outer in [DRAFT_2019, "http://json-schema.org/draft-07/schema#"] {
        check(
            json!({"$schema": outer, "properties": {"a": newer, "b": older}}),
            json!({"a": [1], "b": 1}),
            &["#/a/0: `/a/0` is not allowed", "#/b: `/b` must be greater than 1"],
        );
    }
}

#[test]
fn a_cycle_is_reported_however_it_is_written() {
    // On its own this is sound. It is circular only within a schema that takes over its anchor.
    let open = json!({"$id": "open", "$dynamicRef": "#a", "$defs": {"a": {"$dynamicAnchor": "a"}}});
    for (schema, place) in [
        (
            json!({"$ref": "a", "definitions": {"a": {"$id": "a", "not": {"$ref": "#"}}}}),
            "#/definitions/a/not/$ref",
        ),
        (
            json!({"$ref": "#a", "$defs": {"a": {"$id": "#a", "if": {"$ref": "#a"}}}}),
            "#/$defs/a/if/$ref",
        ),
        (json!({"$id": "urn:a", "oneOf": [{"$ref": "urn:a"}]}), "#/oneOf/0/$ref"),
        (json!({"$ref": "#/default", "default": {"$ref": "#/default"}}), "#/default/$ref"),
        (
            json!({"definitions": {"unused": {"$ref": "#/definitions/unused"}}}),
            "#/definitions/unused/$ref",
        ),
        (
            json!({"$schema": DRAFT_2019, "$recursiveAnchor": true, "$recursiveRef": "#"}),
            "#/$recursiveRef",
        ),
        (
            json!({"$schema": DRAFT_2020, "$dynamicAnchor": "a", "$dynamicRef": "#a"}),
            "#/$dynamicRef",
        ),
        (
            json!({"$schema": DRAFT_2020, "$dynamicAnchor": "a", "$ref": "open", "$defs": {"open": open}}),
            "#/$defs/open/$dynamicRef",
        ),
    ] {
        let text = brief(&Schema::new(&placed(&schema, "#")).expect_err(place));
        assert!(text.starts_with(&format!("{place}: ")) && text.contains("circular"), "{text}");
    }
}

#[test]
fn a_dynamic_reference_that_an_outer_anchor_leads_elsewhere_is_no_cycle() {
    let inner = json!({"$id": "inner", "$dynamicAnchor": "a", "$dynamicRef": "#a"});
    let outer = json!({"$dynamicAnchor": "a", "type": "string"});
    check(
        json!({"$schema": DRAFT_2020, "$ref": "inner", "$defs": {"inner": inner, "outer": outer}}),
        json!(1),
        &["#: the config must be a string, not 1"],
    );
}
