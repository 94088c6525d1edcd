use serde_json::json;

use crate::check;

#[test]
fn each_keyword_says_what_it_wants() {
    for (schema, value, expected) in [
        (json!({"type": ["null", "array"]}), json!("x"), "must be null or an array, not a string"),
        (
            json!({"enum": ["debug", 1]}),
            json!("debgu"),
            r#"must be "debug" or 1, not "debgu"; did you mean `debug`?"#,
        ),
        (json!({"pattern": "^a"}), json!("b"), "must match the pattern `^a`"),
        (json!({"minLength": 2}), json!("é"), "must have at least 2 characters"),
        (json!({"multipleOf": 2}), json!(1), "must be a multiple of 2"),
        (
            json!({"items": [{}], "additionalItems": false}),
            json!([1, 2]),
            "must have at most 1 element",
        ),
        (
            json!({"contains": {"const": 1}}),
            json!([2]),
            "must have an element that fits `contains`",
        ),
        (
            json!({"not": {"required": ["a"]}}),
            json!({"a": 1}),
            r#"must not fit `{"required":["a"]}`"#,
        ),
        (
            json!({"oneOf": [{}, {}]}),
            json!(1),
            "must fit just one form of `oneOf`, but fits several",
        ),
    ] {
        check(
            json!({"properties": {"a/b": schema}}),
            json!({"a/b": value}),
            &[&format!("#/a~1b: `/a~1b` {expected}")],
        );
    }
}

#[test]
fn all_errors_come_at_once_each_at_its_place() {
    let schema = json!({
        "required": ["name"],
        "allOf": [{"required": ["name"]}],
        "properties": {"list": {"uniqueItems": true}, "map": {"propertyNames": {"enum": ["a"]}}},
    });
    check(
        schema,
        json!({"list": [1, 2, 1], "map": {"b": 1}}),
        &[
            "#: missing key `name`",
            "#/list/2: `/list` must not have an element twice",
            r#"#/map/b(key): the key `b` in `/map` must be "a""#,
        ],
    );
}

#[test]
fn an_unknown_key_is_placed_at_the_key_with_a_near_miss() {
    let open = json!({"properties": {"output": {}}});
    let closed = json!({"properties": {"output": {}}, "additionalProperties": false});
    for schema in [
        closed.clone(),
        json!({"$ref": "#/definitions/a b", "definitions": {"a b": closed}}),
        json!({"$id": "https://example.com/a.json", "anyOf": [{"type": "string"}, closed]}),
        json!({"properties": {"output": {}}, "patternProperties": {"^x-": {}}, "additionalProperties": false}),
        json!({
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "allOf": [{"$ref": "#/$defs/open"}],
            "$defs": {"open": open},
            "unevaluatedProperties": false,
        }),
    ] {
        check(
            schema,
            json!({"outpt": 1, "z": 2}),
            &[
                "#/outpt(key): unknown key `outpt`; did you mean `output`?",
                "#/z(key): unknown key `z`; the keys here are `output`",
            ],
        );
    }
    check(
        json!({"items": {"additionalProperties": false}}),
        json!([{"a": {"c": 1}, "b": 2}]),
        &["#/0/a(key): unknown key `a` in `/0`", "#/0/b(key): unknown key `b` in `/0`"],
    );
}

#[test]
fn alternatives_report_the_closest_branch() {
    let tagged = |kind: &str, key: &str| json!({"type": "object", "required": [key], "properties": {"kind": {"const": kind}, key: {"type": "string"}}});
    for keyword in ["anyOf", "oneOf"] {
        let schema = json!({keyword: [false, {"enum": ["off"]}, {"type": "array"}, tagged("file", "path"), tagged("http", "url")]});
        for (value, expected) in [
            (json!(1), r#"#: the config must be "off", an array or an object, not 1"#),
            (json!({"kind": "http", "path": "a"}), "#: missing key `url`"),
            (json!({"url": 1}), "#/url: `/url` must be a string, not 1"),
            (
                json!({"kind": "htp"}),
                r#"#/kind: `/kind` must be "file" or "http", not "htp"; did you mean `http`?"#,
            ),
            (json!({}), "#: missing key `path` or `url`"),
        ] {
            check(schema.clone(), value, &[expected]);
        }
    }
}
