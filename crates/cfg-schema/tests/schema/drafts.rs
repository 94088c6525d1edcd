use serde_json::json;

use crate::check;

const DRAFTS: [&str; 5] = ["draft-04", "draft-06", "draft-07", "draft/2019-09", "draft/2020-12"];

#[test]
fn every_spelling_of_a_draft_is_known() {
    for (scheme, end) in [("http", ""), ("http", "#"), ("https", ""), ("https", "#")] {
        let uri = |draft| format!("{scheme}://json-schema.org/{draft}/schema{end}");
        let bounds = json!({"$schema": uri(DRAFTS[0]), "minimum": 1, "exclusiveMinimum": true, "maximum": 2, "exclusiveMaximum": false});
        check(bounds.clone(), json!(1), &["#: the config must be greater than 1"]);
        check(bounds, json!(2), &[]);
        for (index, draft) in DRAFTS.into_iter().enumerate() {
            let schema = json!({"$schema": uri(draft), "dependentRequired": {"a": ["b"]}});
            check(schema, json!({"a": 1}), if index >= 3 { &["#: missing key `b`"] } else { &[] });
            let schema = json!({"$schema": uri(draft), "prefixItems": [false]});
            check(schema, json!([1]), if index == 4 { &["#/0: `/0` is not allowed"] } else { &[] });
        }
    }
}

#[test]
fn every_draft_reads_these_as_ajv_does() {
    for draft in DRAFTS {
        let schema = json!({
            "$schema": format!("http://json-schema.org/{draft}/schema#"),
            "definitions": {"integer": {"type": "integer"}},
            "x-unknown": 1,
            "properties": {
                "beside": {"$ref": "#/definitions/integer", "maximum": 0},
                "const": {"const": {"id": "x"}},
                "id": {"type": "string", "contentEncoding": "base64"},
            },
        });
        check(schema.clone(), json!({"beside": -1.0, "const": {"id": "x"}, "id": "!"}), &[]);
        check(
            schema,
            json!({"beside": 1, "const": 2, "id": 3}),
            &[
                "#/beside: `/beside` must be at most 0",
                r#"#/const: `/const` must be {"id":"x"}, not 2"#,
                "#/id: `/id` must be a string, not 3",
            ],
        );
    }
}

#[test]
fn formats_are_checked_in_every_draft() {
    for (format, good, bad) in [
        ("byte", "YQ==", "YQ="),
        ("date", "2024-02-29", "2023-02-29"),
        ("date-time", "2024-01-01T10:00:00Z", "2024-01-01"),
        ("duration", "P1D", "1D"),
        ("email", "a@example.com", "a"),
        ("hostname", "example.com", "a b"),
        ("ipv4", "192.0.2.1", "192.0.2"),
        ("json-pointer", "/a", "a"),
        ("regex", "^(?!a)b$", "("),
        ("uri", "urn:a", "a"),
        ("uri-reference", "../a", "a b"),
        ("url", "https://example.com/a", "urn:a"),
        ("uuid", "123e4567-e89b-12d3-a456-426614174000", "123e4567"),
    ] {
        for draft in DRAFTS {
            let uri = format!("http://json-schema.org/{draft}/schema");
            let schema = json!({"$schema": uri, "items": {"format": format}});
            check(
                schema,
                json!([good, bad, 1]),
                &[&format!("#/1: `/1` must be in the format `{format}`")],
            );
        }
    }
    check(json!({"format": "unheard-of"}), json!("a"), &[]);
}
