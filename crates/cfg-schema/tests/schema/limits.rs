use cfg_schema::Schema;
use cfg_tree::{Code, Node};
use serde_json::{Map, Value, json};

/// A schema of `length` definitions, each of which `link` makes from a `$ref` to the next.
fn chain(length: usize, link: fn(Value) -> Value, last: Value) -> Node {
    let next = |index: usize| json!({"$ref": format!("#/definitions/{}", index + 1)});
    let mut all: Map<_, _> = (0..length).map(|at| (at.to_string(), link(next(at)))).collect();
    all.insert(length.to_string(), last);
    json!({"$ref": "#/definitions/0", "definitions": all}).into()
}

fn nested(depth: usize, leaf: Value) -> Node {
    (0..depth).fold(leaf.into(), |inner: Node, _| vec![inner].into())
}

fn on_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn references_for_one_value_cannot_nest_or_multiply_without_end() {
    on_small_stack(|| {
        let long = chain(2000, |next| next, json!({}));
        let doubling = chain(40, |next| json!({"anyOf": [next, next]}), json!(false));
        for (schema, limit) in [(long, "limit of 128"), (doubling, "limit of 100000")] {
            let error = Schema::new(&schema).unwrap_err();
            assert!(error.code() == Code::Limit && error.message().contains(limit), "{error}");
        }
    });
}

#[test]
fn thousands_of_definitions_may_describe_nested_values() {
    on_small_stack(|| {
        let schema = chain(2000, |next| json!({"type": "array", "items": next}), json!({}));
        let errors = Schema::new(&schema).unwrap().validate(&nested(2, json!(1)));
        assert_eq!(errors[0].message(), "`/0/0` must be an array, not 1");
    });
}

#[test]
fn a_deep_value_is_validated_under_a_recursive_schema() {
    on_small_stack(|| {
        let last =
            json!({"anyOf": [{"type": "string"}, {"type": "array", "items": {"$ref": "#"}}]});
        for (length, depth) in [(0, 64), (0, 128), (48, 1), (60, 128)] {
            let schema = chain(length, |next| json!({"allOf": [next]}), last.clone());
            let schema = Schema::new(&schema).unwrap();
            assert_eq!(schema.validate(&nested(depth, json!("a"))), []);
            let expected = format!("`{}` must be a string or an array, not 1", "/0".repeat(depth));
            assert_eq!(schema.validate(&nested(depth, json!(1)))[0].message(), expected);
        }
    });
}

#[test]
fn alternatives_that_double_at_each_level_are_cut_short() {
    let list = |length| json!({"type": "array", "maxItems": length, "items": {"$ref": "#"}});
    let schema = Schema::new(&json!({"anyOf": [list(1), list(2)]}).into()).unwrap();
    assert_eq!(schema.validate(&nested(127, json!([]))), []);
    assert_eq!(
        schema.validate(&nested(3, json!(1)))[0].message(),
        "`/0/0/0` must be an array, not 1"
    );
    let errors = schema.validate(&nested(128, json!(1)));
    assert_eq!(errors.iter().map(|error| error.code()).collect::<Vec<_>>(), [Code::Limit]);
}

#[test]
fn thousands_of_anchors_are_each_found() {
    let named = |at: usize| (format!("d{at}"), json!({"$id": format!("#a{at}"), "const": at}));
    let using = |at: usize| (at.to_string(), json!({"$ref": format!("#a{at}")}));
    let schema = json!({
        "definitions": (0..8000).map(named).collect::<Map<_, _>>(),
        "properties": (0..8000).map(using).collect::<Map<_, _>>(),
    });
    let errors = Schema::new(&schema.into()).unwrap().validate(&json!({"0": 0, "7999": 1}).into());
    assert_eq!(errors[0].message(), "`/7999` must be 7999, not 1");
}
