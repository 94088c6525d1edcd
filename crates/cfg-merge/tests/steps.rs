//! Defaults, single values, partial folds, and the settings that follow Heft to the letter.

use std::sync::{Arc, Mutex};

use cfg_merge::{Code, Diagnostic, FoldStep, History, Key, Node, Report, Rules, Source, Strategy};
use serde_json::{Value, json};

fn layer(value: Value) -> FoldStep {
    FoldStep::Layer(value.into())
}

fn set(path: &str, value: impl Into<Node>) -> FoldStep {
    FoldStep::Set(Key::parse_path(path), value.into())
}

fn overrides(history: &History, pointer: &str) -> Value {
    history.explain(pointer).unwrap().overrides.iter().map(Node::to_value).collect()
}

#[test]
fn defaults_fill_gaps_and_are_the_oldest_values() {
    let defaults =
        json!({"width": 80, "list": [1], "server": {"port": 80, "tls": true}, "gone": 1});
    let history = Rules::heft().replay(&[
        layer(json!({"width": 90, "list": [2], "server": {"port": 81}, "gone": null})),
        FoldStep::Defaults(defaults.into()),
        set("width", 100),
        set("width", 120),
        set("server.tls", false),
    ]);
    assert_eq!(
        history.result().to_value(),
        json!({"width": 120, "list": [2], "server": {"port": 81, "tls": false}, "gone": 1})
    );
    assert_eq!(
        ["/width", "/list", "/server", "/server/port", "/server/tls", "/gone"]
            .map(|pointer| overrides(&history, pointer)),
        [json!([100, 90, 80]), json!([[1]]), json!([]), json!([80]), json!([true]), json!([])]
    );
}

#[test]
fn a_value_is_set_whole_and_objects_are_made_on_the_way() {
    let start = Node::from(json!({"list": [1, {"a": 1}], "none": null}));
    let rules = Rules::heft();
    for (path, pointer) in [
        ("list", "/list"),
        ("list.1.a", "/list/1/a"),
        ("list.0", "/list/0"),
        ("new.0.b", "/new/0/b"),
        ("none.a", "/none/a"),
    ] {
        let origin = Source::named("--set", "[9]").origin(0..3);
        let value = Node::from(json!([9])).at(origin.clone());
        let folded =
            rules.apply(start.clone(), &set(path, value.clone()), &mut Report::strict()).unwrap();
        assert!(folded.pointer(pointer).unwrap().is_same(&value), "{path}");
        let (above, key) = pointer.rsplit_once('/').unwrap();
        if let Some(object) = folded.pointer(above).unwrap().as_object() {
            assert_eq!(object.get_key_value(key).unwrap().0.origin(), Some(&origin), "{path}");
        }
    }
}

#[test]
fn a_value_that_cannot_be_placed_is_an_error_there_and_changes_nothing() {
    let start = Node::from(json!({"list": [1], "text": "a"}));
    let origin = Source::named("$X", "1").origin(0..1);
    let too_deep = ["a"; 129].join(".");
    for path in ["text.a", "list.1", "list.00", "list.+0", "list.a", "list.0.a", &too_deep] {
        let step = set(path, Node::from(1).at(origin.clone()));
        let error = Rules::new().apply(start.clone(), &step, &mut Report::strict()).unwrap_err();
        assert_eq!((error.code(), error.origin()), (Code::Variable, Some(&origin)), "{path}");
        let mut report = Report::partial();
        assert_eq!(Rules::new().apply(start.clone(), &step, &mut report).unwrap(), start);
        assert_eq!(report.diagnostics(), [error]);
    }
}

#[test]
fn a_rewrite_is_the_new_result_and_overrides_nothing() {
    let rewrite = FoldStep::Rewrite(json!({"a": 3}).into());
    let steps = [layer(json!({"a": 1})), layer(json!({"a": 2})), rewrite, layer(json!({"b": 1}))];
    let history = Rules::new().replay(&steps);
    assert_eq!(history.result().to_value(), json!({"a": 3, "b": 1}));
    assert_eq!(overrides(&history, "/a"), json!([1]));
}

#[test]
fn a_partial_fold_keeps_the_childs_value_and_reports_each_mistake_once() {
    let refuse = Strategy::custom(|_| Err(Diagnostic::error(Code::Custom, "no")));
    let rules = Rules::heft().property("misfit", Strategy::Union).property("custom", refuse);
    let history = rules.replay(&[
        layer(json!({"custom": 1, "fine": [1], "misfit": [1], "wrong": [1]})),
        layer(json!([])),
        layer(json!({
            "$wrong.inheritanceType": "apend",
            "custom": 2, "fine": [2], "misfit": {"a": 2}, "wrong": [2],
        })),
    ]);
    assert_eq!(
        history.result().to_value(),
        json!({"custom": 2, "fine": [1, 2], "misfit": {"a": 2}, "wrong": [2]})
    );
    let codes: Vec<Code> = history.errors().iter().map(Diagnostic::code).collect();
    assert_eq!(codes, [Code::NotObject, Code::Directive, Code::Custom, Code::MergeType]);
    assert_eq!(overrides(&history, "/misfit"), json!([[1]]));
}

#[test]
fn custom_strategies_can_be_called_just_as_heft_calls_them() {
    let layers = [
        r#"{"b": {"$x.inheritanceType": "merge", "x": {}}, "a": 1, "$b.inheritanceType": "merge"}"#,
        r#"{"a": 2, "b": 2}"#,
    ]
    .map(|text| serde_json::from_str::<Node>(text).unwrap());
    let calls = |configure: fn(Rules) -> Rules| {
        let calls = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&calls);
        let strategy = Strategy::custom_optional(move |sides| {
            log.lock().unwrap().push(sides.parent.to_value());
            Ok(None)
        });
        let rules = Rules::heft().property("a", strategy.clone()).property("b", strategy);
        assert_eq!(configure(rules).fold(&layers).unwrap().to_value(), json!({}));
        calls.lock().unwrap().clone()
    };
    assert_eq!(calls(|rules| rules), [json!(1), json!({"x": {}})]);
    assert_eq!(
        calls(|rules| rules.keep_unread_directives(true).combine_in_parent_order(true)),
        [json!({"$x.inheritanceType": "merge", "x": {}}), json!(1)]
    );
}
