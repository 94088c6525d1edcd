//! Where Ajv and a plain reading of the drafts differ.

use cfg_schema::Schema;
use serde_json::{Value, json};

use crate::check;

#[track_caller]
fn answers(schema: Value, valid: Value, invalid: Value) {
    let compiled = Schema::new(&(&schema).into()).unwrap();
    for (values, expected) in [(valid, true), (invalid, false)] {
        for value in values.as_array().unwrap() {
            assert_eq!(compiled.validate(&value.into()).is_empty(), expected, "{schema}: {value}");
        }
    }
}

#[test]
fn nullable_adds_a_type_and_nothing_else() {
    answers(json!({"type": "string", "nullable": true}), json!([null, "a"]), json!([1]));
    answers(json!({"type": ["string", "null"], "nullable": true}), json!([null]), json!([1]));
    answers(json!({"type": ["string", "array"], "nullable": true}), json!([null]), json!([1]));
    answers(json!({"type": "string", "nullable": false}), json!(["a"]), json!([null]));
    answers(
        json!({"type": "string", "nullable": true, "enum": ["a"]}),
        json!(["a"]),
        json!([null]),
    );
    let data = json!({"type": "string", "nullable": true});
    answers(json!({"const": data}), json!([data]), json!([null]));
}

#[test]
fn patterns_are_ecmascript() {
    for (pattern, valid, invalid) in [
        ("^[^]$", "\n", ""),
        ("a[]|b", "b", "a]"),
        (r"\bfoo", "éfoo", "_foo"),
        (r"é\Bé", "éé", "éaé"),
        (r"a\B", "ab", "aé"),
        (r"^[\b]$", "\u{8}", "b"),
        (r"^\\b$", r"\b", "b"),
        (r"^[a\]\[^]$", "^", "b"),
        (r"^\uD83D\uDE00+$", "😀😀", "😁"),
        (r"^[\uD83D\uDE00-\uD83D\uDE02]$", "😁", "😃"),
        (r"^[^\uD800-\uDFFF]$", "😀", "ab"),
        (r"^[\x41-\uDBFF]$", "é", "😀"),
        (r"^\d$", "1", "١"),
    ] {
        answers(json!({"pattern": pattern}), json!([valid]), json!([invalid]));
        let by_key = json!({"patternProperties": {pattern: true}, "additionalProperties": false});
        answers(by_key, json!([{valid: 1}]), json!([{invalid: 1}]));
    }
}

#[test]
fn a_pattern_is_known_by_its_written_spelling() {
    check(json!({"pattern": r"\ba"}), json!("b"), &[r"#: the config must match the pattern `\ba`"]);
    let schema = json!({
        "patternProperties": {r"\ba/": {"type": "string"}},
        "items": {"$ref": "#/patternProperties/%5Cba~1"},
    });
    answers(schema, json!([["a"]]), json!([[1]]));
}

#[test]
fn formats_are_those_of_ajv() {
    let long = format!("{}.example", "a".repeat(64));
    for (format, valid, invalid) in [
        ("hostname", json!(["ab--cd.example", "xn--a", "a.b."]), json!(["", "a_b", "a-.b", long])),
        ("email", json!(["a+b@ab--cd.example"]), json!(["a@localhost", "\"a b\"@c.d", "a..b@c.d"])),
        ("time", json!(["10:00:00+01", "00:59:60+0100"]), json!(["10:00:00", "10:00:60Z"])),
        ("iso-time", json!(["10:00:00.5"]), json!(["24:00:00", "10:00:00."])),
        ("date-time", json!(["2024-01-01 10:00:00z"]), json!(["2024-02-30T10:00:00Z"])),
        ("iso-date-time", json!(["2024-01-01T10:00:00"]), json!(["2024-01-01"])),
        ("duration", json!(["P1Y2D", "PT1H2S", "P2W"]), json!(["P", "P1DT", "P1W1D", "P1D1Y"])),
        ("uri", json!(["a://b:c", "http://[::1]/"]), json!(["a:", "a:%2", "a:#b#c", "//a"])),
        ("uri-reference", json!(["1:a", ""]), json!(["a\\b"])),
        (
            "url",
            json!(["ftp://u:p@example.com:21/a", "http://192.0.2.1"]),
            json!(["http://localhost", "http://10.0.0.1", "http://example.com:1"]),
        ),
        ("uuid", json!(["urn:uuid:123E4567-e89b-12d3-a456-426614174000"]), json!(["urn:uuid:"])),
        ("regex", json!(["a{", r"\a]", r"[\w-.]"]), json!([r"a\Z", "[b-a]", "a{2,1}", "\\"])),
        ("json-pointer-uri-fragment", json!(["#", "#/a~1%20"]), json!(["/a", "#/~2"])),
        ("int32", json!([-2_147_483_648_i64, "a"]), json!([2_147_483_648_i64, 0.5])),
        ("int64", json!([2_147_483_648_i64]), json!([0.5])),
    ] {
        answers(json!({"format": format}), valid, invalid);
    }
}

#[test]
fn a_subschema_is_found_by_any_of_its_names() {
    let string = |keyword: &str, name: &str| json!({keyword: name, "type": "string"});
    let draft_4 = "http://json-schema.org/draft-04/schema#";
    let inner = json!({
        "$id": "inner.json",
        "definitions": {"a": {"type": "string"}},
        "allOf": [{"$ref": "#/definitions/a"}],
    });
    for schema in [
        json!({"$ref": "#a", "$defs": {"x": string("$id", "#a")}}),
        json!({"$ref": "#_1", "$defs": {"x": {"items": string("$id", "#_1")}}}),
        json!({"$ref": "#a", "definitions": {"x": string("$anchor", "a")}}),
        json!({"$ref": "x.json#a", "definitions": {"x": string("$id", "x.json#a")}}),
        json!({"$schema": draft_4, "$ref": "#a", "$defs": {"x": string("id", "#a")}}),
        json!({"$ref": "inner.json", "$defs": {"x": inner}, "definitions": {"a": false}}),
        json!({"$ref": "#/$defs/x/allOf/0", "$defs": {"x": inner}, "definitions": {"a": false}}),
    ] {
        answers(schema, json!(["a"]), json!([1]));
    }
    answers(json!({"type": "array", "items": {"$ref": "#/"}}), json!([[[]]]), json!([[1]]));
}

#[test]
fn names_under_defs_do_not_bring_in_later_keywords() {
    let schema = json!({
        "$defs": {"x": {"$id": "#a"}},
        "deprecated": "since 2.0",
        "unevaluatedProperties": false,
        "dependencies": {"a": ["b"]},
    });
    answers(schema, json!([{"c": 1}]), json!([{"a": 1}]));
}
