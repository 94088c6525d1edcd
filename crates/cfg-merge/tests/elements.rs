//! `union` and `mergeBy`, against plain definitions of them, on seeded random layers.

use cfg_merge::{Node, Rules, Strategy};
use fastrand::Rng;
use serde_json::{Value, json};

fn layers(lists: impl IntoIterator<Item = Value>) -> Vec<Value> {
    lists.into_iter().map(|list| json!({"o": {"l": list}})).collect()
}

fn rules(strategy: Strategy) -> Rules {
    Rules::heft().property("o", Strategy::Merge).nested_property(["o", "l"], strategy)
}

/// The folded list, on which trees and plain values must agree.
fn fold(rules: &Rules, lists: impl IntoIterator<Item = Value>) -> Value {
    let values = layers(lists);
    let folded = rules.fold_values(&values).unwrap();
    let trees: Vec<Node> = values.iter().map(Node::from).collect();
    assert_eq!(rules.fold(&trees).unwrap().to_value(), folded);
    folded["o"]["l"].clone()
}

#[test]
fn union_keeps_the_first_of_equal_elements_with_its_own_past() {
    let rules = rules(Strategy::Union);
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        // Each element as it was written, with the elements that it displaced.
        let mut expected: Vec<(Node, Vec<Node>)> = Vec::new();
        let mut trees = Vec::new();
        for position in 0..rng.usize(2..6) {
            let list: Vec<Node> = (0..rng.usize(..6)).map(|_| rng.i32(0..5).into()).collect();
            let mut layer = Node::from(json!({"o": {}}));
            let object = layer.get_mut("o").and_then(Node::as_object_mut).unwrap();
            object.insert("l", Node::from_iter(&list));
            if position < 2 {
                object.insert("$l.inheritanceType", "replace");
                let displaced =
                    |index: usize| Vec::from_iter(expected.get(index).map(|old| old.0.clone()));
                expected = list.into_iter().zip((0..6).map(displaced)).collect();
            } else {
                expected.extend(list.into_iter().map(|element| (element, Vec::new())));
                let mut seen = std::collections::HashSet::new();
                expected.retain(|(element, _)| seen.insert(element.as_i64()));
            }
            trees.push(layer);
        }
        let history = rules.history(&trees).unwrap();
        assert_eq!(history.result().pointer("/o/l").unwrap().children().count(), expected.len());
        for (index, (element, displaced)) in expected.iter().enumerate() {
            let found = history.explain(&format!("/o/l/{index}")).unwrap();
            assert!(found.value.is_same(element), "seed {seed}");
            assert_eq!(found.overrides, *displaced, "seed {seed}");
        }
    }
}

#[test]
fn union_compares_as_json_does() {
    let written: Node =
        serde_json::from_str(r#"{"o": {"l": [{"b": 2, "a": 1.0}, "1", 0.5, 0.5]}}"#).unwrap();
    let merged =
        rules(Strategy::Union).merge(&json!({"o": {"l": [{"a": 1, "b": 2}, 1]}}).into(), &written);
    assert_eq!(merged.unwrap().to_value()["o"]["l"], json!([{"a": 1, "b": 2}, 1, "1", 0.5]));
}

#[test]
fn merge_by_merges_partners_in_place_and_remembers_what_each_overrode() {
    let rules = rules(Strategy::merge_by("id"));
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        // Each element's id, and all that its `x` has been, newest first.
        let mut expected: Vec<(u8, Vec<u32>)> = Vec::new();
        let mut lists = Vec::new();
        for _ in 0..rng.usize(1..6) {
            let written: Vec<_> = (0..rng.usize(..4)).map(|_| (rng.u8(..5), rng.u32(..))).collect();
            let inherited = expected.len();
            for &(id, x) in &written {
                match expected[..inherited].iter_mut().find(|(other, _)| *other == id) {
                    Some((_, past)) => past.insert(0, x),
                    None => expected.push((id, vec![x])),
                }
            }
            lists.push(written.iter().map(|(id, x)| json!({"id": id, "x": x})).collect::<Value>());
        }
        let elements = expected.iter().map(|(id, past)| json!({"id": id, "x": past[0]}));
        assert_eq!(fold(&rules, lists.clone()), elements.collect::<Value>(), "seed {seed}");
        let trees: Vec<Node> = layers(lists).iter().map(Node::from).collect();
        let history = rules.history(&trees).unwrap();
        for (index, (_, past)) in expected.iter().enumerate() {
            let found = history.explain(&format!("/o/l/{index}/x")).unwrap();
            assert_eq!(
                Node::from_iter(found.overrides).to_value(),
                json!(past[1..]),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn merge_by_follows_the_rules_inside_elements_and_appends_what_has_no_key() {
    let rules =
        rules(Strategy::merge_by("id")).nested_property(["o", "l", "tags"], Strategy::Union);
    let parent = json!([{"id": ["a"], "tags": [1], "list": [1], "old": 1}, {"id": null}, 7]);
    let child = json!([7, {"id": null}, {"id": ["a"], "tags": [1, 2], "list": [1], "old": null}]);
    assert_eq!(
        fold(&rules, [parent, child]),
        json!([{"id": ["a"], "tags": [1, 2], "list": [1, 1]}, {"id": null}, 7, 7, {"id": null}])
    );
    let misfit = layers([json!([1, {"id": 1, "tags": []}]), json!([{"id": 1, "tags": 2}])]);
    let error = rules.fold_values(&misfit).unwrap_err();
    assert!(error.message().starts_with("`union` at `/o/l/1/tags` needs two arrays"), "{error}");
}

#[test]
fn an_element_has_the_decisions_that_led_to_it() {
    let lists = [json!([{"id": 1, "x": 1}, {"id": 2}]), json!([{"id": 3}, {"id": 1, "x": 2}])];
    let trees: Vec<Node> = layers(lists).iter().map(Node::from).collect();
    let history = rules(Strategy::merge_by("id")).history(&trees).unwrap();
    let decisions = |pointer| {
        let decisions = history.explain(pointer).unwrap().decisions;
        let named = decisions.iter().map(|each| format!("{} {}", each.strategy, each.pointer));
        named.collect::<Vec<_>>().join(", ")
    };
    assert_eq!(
        ["/o/l/0/x", "/o/l/1/id", "/o/l/2/id"].map(decisions),
        [
            "replace /o/l/0/x, merge /o/l/0, mergeBy /o/l, merge /o",
            "merge /o",
            "mergeBy /o/l, merge /o"
        ]
    );
}

#[test]
fn long_lists_fold_and_explain() {
    let list = |ids: std::ops::Range<u32>| ids.map(|id| json!({"id": id / 2})).collect::<Value>();
    let trees: Vec<Node> =
        layers([list(0..10_000), list(5000..15_000)]).iter().map(Node::from).collect();
    for (strategy, length) in [(Strategy::Union, 7500), (Strategy::merge_by("id"), 15_000)] {
        assert_eq!(rules(strategy).history(&trees).unwrap().explain_all().len(), length);
    }
}
