//! A method that, like Heft's custom resolver, takes and gives values of any type.

use std::path::Path;

use cfg_paths::{PathMethod, PathRequest, PathRule};
use cfg_resolve::{Anchors, NativeDisk};
use cfg_tree::{Node, Object, Source};
use serde_json::json;

/// The result, and the name of each property that `resolve` was called for.
fn apply(selector: &str, layer: Node, resolve: fn(&PathRequest<'_>) -> Node) -> (Node, String) {
    let (sender, names) = std::sync::mpsc::channel();
    let method = PathMethod::custom_value(move |request| {
        sender.send(request.property_name()).unwrap();
        Ok(resolve(request))
    });
    let disk = NativeDisk::new();
    let anchors = Anchors::new(&disk, Path::new("/a.json"), Path::new("/"));
    let layer = PathRule::new(selector, method).unwrap().apply(layer, &anchors).unwrap();
    (layer, names.try_iter().collect::<Vec<_>>().join(" "))
}

#[test]
fn it_is_called_in_hefts_order_with_hefts_names() {
    let members = [
        ("it's", json!({"p": 1})),
        ("10", json!(null)),
        ("p", json!([true, 0.5])),
        ("9", json!("a")),
    ];
    let layer = Node::from(Object::from_iter(members.map(|(key, value)| (key, Node::from(value)))));
    for (selector, expected) in [
        ("$.*", "$[9] $[10] $['it's'] $['p']"),
        ("$..p", "$['p'] $['it's']['p']"),
        ("$.p[1,0]", "$['p'][1] $['p'][0]"),
        ("$..*@number()", "$['it's']['p'] $['p'][1]"),
        ("$..*@integer()", "$['it's']['p']"),
        ("$..*@boolean()", "$['p'][0]"),
        ("$.*@null()", "$[10]"),
        ("$.*@array()", "$['p']"),
        ("$.*@object()", "$['it's'] $['p']"),
    ] {
        let (result, names) = apply(selector, layer.clone(), |request| request.node().clone());
        assert_eq!(names, expected, "{selector}");
        assert!(result.is_same(&layer));
    }
}

#[test]
fn what_it_returns_has_the_place_and_the_original_of_what_was_written() {
    let written = Node::from("a").at(Source::new("/a.json", "a").origin(0..1));
    let layer = vec![written.clone()].into();
    let (result, _) = apply("$.*", layer, |request| json!({"name": [request.value()]}).into());
    assert_eq!(result.to_value(), json!([{"name": ["a"]}]));
    assert_eq!(result.pointer("/0").unwrap().original(), Some(&written));
    assert_eq!(result.pointer("/0/name/0").unwrap().origin(), written.origin());
}

#[test]
fn it_sees_earlier_results_and_is_not_called_within_them() {
    let layer = json!({"a": ["x", "y"], "b": "z"}).into();
    let (result, names) = apply("$..*", layer, |request| match request.value() {
        "z" => request.layer().pointer("/a/0").unwrap().clone(),
        _ => json!([1]).into(),
    });
    assert_eq!((result.to_value(), &*names), (json!({"a": [1], "b": 1}), "$['a'] $['b']"));
}
