use cfg_schema::Schema;
use serde_json::json;

#[test]
fn only_what_lost_parts_could_not_mend_is_reported() {
    let needs = |key: &str| json!({"required": [key]});
    let text = json!({"required": ["a"], "properties": {"b": {"type": "string"}}});
    let draft = "https://json-schema.org/draft/2020-12/schema";
    for (schema, value, expected) in [
        (json!({"minProperties": 2, "dependencies": {"a": ["b"]}}), json!({"a": 1}), ""),
        (json!({"minItems": 2, "contains": {"const": 0}}), json!([1]), ""),
        (json!({"anyOf": [{"type": "string"}, needs("a")]}), json!({}), ""),
        (json!({"oneOf": [{"type": "object"}, {"maxProperties": 0}]}), json!({}), ""),
        (
            json!({"$schema": draft, "allOf": [text], "unevaluatedProperties": false}),
            json!({"b": "", "c": 1}),
            "unknown key `c`",
        ),
        (json!({"anyOf": [false, text]}), json!({"b": 1}), "`/b` must be a string, not 1"),
    ] {
        let (compiled, value) = (Schema::new(&(&schema).into()).unwrap(), value.into());
        let errors = compiled.validate_incomplete(&value);
        assert_eq!(errors.iter().map(|error| error.message()).collect::<String>(), expected);
        assert!(compiled.validate(&value).len() > errors.len(), "{schema}");
    }
}
