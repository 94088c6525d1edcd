//! The precedence table, row by row, and histories.

use cfg_merge::{Code, Diagnostic, Node, Object, Reason, Rules, Source, Strategy};
use serde_json::{Value, json};

#[track_caller]
fn check(rules: &Rules, parent: Value, child: Value, expected: Value) {
    assert_eq!(rules.merge_values(&parent, &child).unwrap(), expected);
    assert_eq!(rules.merge(&parent.into(), &child.into()).unwrap().to_value(), expected);
}

#[track_caller]
fn refusal(rules: &Rules, parent: Value, child: Value) -> Diagnostic {
    let error = rules.merge_values(&parent, &child).unwrap_err();
    assert_eq!(rules.merge(&parent.into(), &child.into()).unwrap_err(), error);
    error
}

/// A layer of one key, all of whose nodes are written in `file`.
fn layer(file: &str, key: &str, value: Value) -> Node {
    let origin = Source::new(file, "").origin(0..0);
    let value = match value {
        Value::Array(elements) => {
            elements.into_iter().map(|each| Node::from(each).at(origin.clone())).collect()
        }
        other => Node::from(other),
    };
    Object::from_iter([(key, value.at(origin))]).into()
}

fn file(node: &Node) -> &str {
    node.origin().unwrap().file().to_str().unwrap()
}

#[test]
fn heft_appends_arrays_and_replaces_the_rest() {
    let parent = json!({"l": [1], "o": {"a": 1}, "s": 1, "mixed": [1], "kept": 1});
    let child = json!({"l": [1], "o": {"b": 2}, "s": {}, "mixed": {}});
    check(
        &Rules::heft(),
        parent,
        child,
        json!({"l": [1, 1], "o": {"b": 2}, "s": {}, "mixed": {}, "kept": 1}),
    );
}

#[test]
fn a_directive_beats_a_rule_which_beats_a_default() {
    let rules = Rules::heft().property("a", Strategy::Replace).property("b", Strategy::Replace);
    let child = json!({"$a.inheritanceType": "APPEND", "a": [2], "b": [2], "c": [2]});
    check(
        &rules,
        json!({"a": [1], "b": [1], "c": [1]}),
        child,
        json!({"a": [1, 2], "b": [2], "c": [1, 2]}),
    );
}

#[test]
fn a_property_rule_is_for_the_top_level_only() {
    let rules = Rules::heft().objects(Strategy::Merge).property("l", Strategy::Replace);
    check(&rules, json!({"o": {"l": [1]}}), json!({"o": {"l": [2]}}), json!({"o": {"l": [1, 2]}}));
}

#[test]
fn null_deletes_only_where_objects_merge() {
    let rules = Rules::heft().property("merged", Strategy::Merge);
    let parent = json!({"gone": 1, "merged": {"a": 1}, "never": null});
    let child =
        json!({"gone": null, "merged": {"a": null}, "whole": {"a": null, "$a.inheritanceType": 5}});
    check(&rules, parent, child, json!({"merged": {}, "whole": {"a": null}}));
}

#[test]
fn plain_rules_treat_null_and_directives_as_data() {
    let child = json!({"a": null, "$l.inheritanceType": "append", "l": [2]});
    check(&Rules::new(), json!({"a": 1, "l": [1]}), child.clone(), child);
}

#[test]
fn ignore_and_null_reach_into_an_unopposed_object_on_request() {
    let rules = Rules::new()
        .null_deletes(true)
        .property("o", Strategy::Combine)
        .nested_property(["o", "x"], Strategy::Ignore);
    let child = json!({"o": {"x": 1, "y": null, "z": 1}});
    check(&rules, json!({}), child.clone(), child.clone());
    for parent in [json!({}), json!({"o": 5})] {
        check(&rules.clone().merge_into_empty(true), parent, child.clone(), json!({"o": {"z": 1}}));
    }
}

#[test]
fn bad_directives_are_refused_with_nothing_to_inherit() {
    for (child, words) in [
        (json!({"$a.inheritanceType": "apend", "a": []}), "did you mean `append`?"),
        (json!({"$a.inheritanceType": 1, "a": []}), "not a number"),
        (json!({"$a.inheritanceType": "merge"}), "lacks"),
        (json!({"$a.inheritanceType": "merge", "a": "x"}), "which is a string"),
    ] {
        let error = refusal(&Rules::heft(), json!({}), child);
        assert!(error.code() == Code::Directive && error.to_string().contains(words), "{error}");
    }
    let dotted = json!({"$a.b.inheritanceType": "x"});
    check(&Rules::heft(), json!({}), dotted.clone(), dotted);
}

#[test]
fn a_clash_shows_both_sides() {
    let rules = Rules::heft().property("a", Strategy::Merge);
    let error =
        rules.merge(&layer("p", "a", json!({})), &layer("c", "a", json!(false))).unwrap_err();
    assert_eq!((error.code(), error.file()), (Code::MergeType, Some("c".as_ref())));
    assert_eq!(error.labels()[0].origin.file().to_str(), Some("p"));
    assert_eq!(refusal(&rules, json!([]), json!({})).code(), Code::NotObject);
}

#[test]
fn deleted_keys_leave_the_order_alone() {
    let parent: Object = [("d", 1), ("c", 1), ("b", 1), ("a", 1)].into_iter().collect();
    let child: Object =
        [("d", Node::null()), ("e", 2.into()), ("b", 2.into())].into_iter().collect();
    let merged = Rules::heft().merge(&parent.into(), &child.into()).unwrap();
    assert_eq!(merged.to_string(), r#"{"c":1,"b":2,"a":1,"e":2}"#);
}

#[test]
fn many_deletions_leave_the_order_alone_too() {
    let parent: Object = ('a'..='h').rev().map(|key| (key.to_string(), 1)).collect();
    let child: Object = ('b'..='f').map(|key| (key.to_string(), Node::null())).collect();
    let merged = Rules::heft().merge(&parent.into(), &child.into()).unwrap();
    assert_eq!(merged.to_string(), r#"{"h":1,"g":1,"a":1}"#);
}

#[test]
fn a_custom_strategy_keeps_origins_and_places_its_errors() {
    let reversed = Strategy::custom(|sides| {
        let (parent, child) = sides.arrays()?;
        match child {
            [] => Err(Diagnostic::error(Code::Custom, "empty")),
            _ => Ok(child.iter().chain(parent).collect()),
        }
    });
    let rules = Rules::heft().property("l", reversed);
    let parent = layer("p", "l", json!([1]));
    let merged = rules.merge(&parent, &layer("c", "l", json!([2]))).unwrap();
    assert_eq!(["/l", "/l/0", "/l/1"].map(|at| file(merged.pointer(at).unwrap())), ["c", "c", "p"]);
    for (child, code) in [(json!([]), Code::Custom), (json!(1), Code::MergeType)] {
        let error = rules.merge(&parent, &layer("c", "l", child)).unwrap_err();
        assert_eq!((error.code(), error.file()), (code, Some("c".as_ref())));
    }
}

#[test]
fn appending_displaces_nothing_and_replacing_displaces_all_below() {
    let layers = [layer("a", "l", json!([1])), layer("b", "l", json!([2]))];
    let appended = Rules::heft().history(&layers).unwrap().explain("/l/0").unwrap();
    assert_eq!((file(&appended.value), appended.overrides.len()), ("a", 0));
    assert_eq!(appended.decisions[0].reason, Reason::Default);

    let rules = Rules::heft().property("l", Strategy::Replace);
    let replaced = rules.history(&layers).unwrap().explain("/l/0").unwrap();
    assert_eq!((file(&replaced.value), file(&replaced.overrides[0])), ("b", "a"));
    let decision = replaced.decisions[0].clone();
    assert_eq!((&*decision.pointer, decision.reason), ("/l", Reason::Rule));
}

#[test]
fn a_deletion_is_reported_once_unless_it_is_undone() {
    let values = [json!(1), json!(null), json!(2), json!(null), json!(null)];
    let layers: Vec<Node> = ["a", "b", "c", "d", "e"]
        .iter()
        .zip(values)
        .map(|(at, each)| layer(at, "k", each))
        .collect();
    let explained = |count: usize| {
        let all = Rules::heft().history(&layers[..count]).unwrap().explain_all();
        let [only] = &all[..] else { panic!("{all:?}") };
        let files: Vec<_> = [&only.value].into_iter().chain(&only.overrides).map(file).collect();
        (only.deleted, files.concat())
    };
    assert_eq!(
        [2, 3, 5].map(explained),
        [(true, "ba".into()), (false, "ca".into()), (true, "dca".into())]
    );
}

#[test]
fn decisions_are_those_that_bore_on_the_value() {
    let replacing = Node::from(json!({"$l.inheritanceType": "replace", "l": [2]}));
    let layers = [
        layer("a", "l", json!([1])),
        replacing,
        layer("c", "l", json!([3])),
        layer("d", "l", json!([4])),
    ];
    let history = Rules::heft().history(&layers).unwrap();
    let explained = |pointer| {
        let decisions = history.explain(pointer).unwrap().decisions;
        decisions.iter().map(|each| each.strategy.to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        ["/l", "/l/0", "/l/2"].map(explained),
        ["append append replace", "replace", "append"]
    );
}

#[test]
fn a_later_rule_for_a_key_replaces_an_earlier_one() {
    let rules = Rules::new().property("o", Strategy::Replace).property("o", Strategy::Merge);
    let rules = rules
        .nested_property(["o", "l"], Strategy::Replace)
        .nested_property(["o", "l"], Strategy::Append);
    check(&rules, json!({"o": {"l": [1]}}), json!({"o": {"l": [2]}}), json!({"o": {"l": [1, 2]}}));
}
