use cfg_schema::Schema;
use serde_json::json;

#[test]
fn names_are_found_through_every_way_to_describe_a_part() {
    let with = |name: &str| json!({"properties": {name: true}});
    let schema = json!({
        "allOf": [{"$ref": "#base"}],
        "not": with("never"),
        "definitions": {"base": {"$id": "#base", "properties": {"self": {"$ref": "#"}}}},
        "properties": {
            "either": {"oneOf": [with("a"), with("b"), with("a")]},
            "pair": {"items": [with("first")], "additionalItems": with("later")},
            "map": {
                "properties": {"own": with("c")},
                "patternProperties": {"^x-": with("d")},
                "additionalProperties": with("e"),
            },
        },
    });
    let schema = Schema::new(&schema.into()).unwrap();
    for (path, expected) in [
        ("", "either map pair self"),
        ("self self either", "a b"),
        ("pair 0", "first"),
        ("pair 7", "later"),
        ("map own", "c"),
        ("map x-1", "d"),
        ("map other", "e"),
        ("absent deeper", ""),
    ] {
        let mut names = schema.property_names(path.split_whitespace());
        names.sort_unstable();
        assert_eq!(names.join(" "), expected, "{path}");
    }
}
