//! Which values a selector names, and which selectors are refused.

use std::path::Path;

use cfg_paths::{PathMethod, PathRule};
use cfg_resolve::{Anchors, NativeDisk};
use cfg_tree::{Code, Diagnostic, Node};
use serde_json::{Value, json};

/// The selected strings, sorted and joined.
fn select(selector: &str, value: Value) -> Result<String, Diagnostic> {
    let (sender, selected) = std::sync::mpsc::channel();
    let method = PathMethod::custom(move |request| {
        sender.send(request.value().to_owned()).unwrap();
        Ok(request.value().to_owned())
    });
    let disk = NativeDisk::new();
    let anchors = Anchors::new(&disk, Path::new("/a.json"), Path::new("/"));
    PathRule::new(selector, method)?.apply(Node::from(value), &anchors)?;
    let mut selected: Vec<_> = selected.try_iter().collect();
    selected.sort();
    Ok(selected.concat())
}

fn sample() -> Value {
    json!({
        "list": ["a", "b", "c", null],
        "tools": [{"is-on": true, "path": "d", "size": 0.5}, {"kind": "x~^", "path": "e", "size": 2}],
        "out-dir": {"2-b": "f", "it's": "g", "é": "h"},
    })
}

#[test]
fn selectors_name_these_values() {
    for (selector, expected) in [
        ("$.list.*", "abc"),
        ("$.list[-2]", "c"),
        ("$.list[0,0,2]", "ac"),
        ("$.list[1:]", "bc"),
        ("$.list[::-2]", "b"),
        ("$.list[::0]", ""),
        ("$.list[-9007199254740991:9007199254740991:9007199254740991]", "a"),
        ("$..path", "de"),
        ("$..2-b", "f"),
        ("$.out-dir.é", "h"),
        (r"$['out-dir']['it\'s','\u00e9']", "gh"),
        ("$.tools[?@.is-on == true].path", "d"),
        ("$.tools[?(@.kind == 'x~^')].path", "e"),
        ("$.tools[?@.size > 1.5e-1 && !@.kind].path", "d"),
        ("$.tools[?@.size == $.tools[1].size].path", "e"),
        ("$.tools[?$.list && @.kind].path", "e"),
        ("$.tools[?count($.list.*) > 3].path", "de"),
        ("$..[?length($.list) == 4 && @ == 'a']", "a"),
        ("$.list[?match(@, '[ab]')]", "ab"),
        ("$.tools[0].*@string()", "d"),
        ("$.tools[0].*.@string()", "d"),
        ("$.list.*@scalar()", "abc"),
        ("$.absent[0].$x", ""),
    ] {
        assert_eq!(select(selector, sample()).as_deref(), Ok(expected), "{selector}");
    }
}

#[test]
fn a_value_that_is_reached_in_countless_ways_is_selected_once() {
    let deep = (0..40).fold(json!("x"), |inner, _| json!({"a": inner}));
    for segments in ["..a".repeat(20), "['a','a']".repeat(40)] {
        assert_eq!(select(&format!("${segments}@string()"), deep.clone()).unwrap(), "x");
    }
}

#[test]
fn selecting_what_is_no_string_is_an_error() {
    let error = select("$.tools[0].size", sample()).unwrap_err();
    assert_eq!(error.message(), "`/tools/0/size` is a path, so it must be a string, not a number");
}

#[test]
fn filters_follow_the_rfc() {
    let list = json!([
        {"p": "a", "k": 1, "on": false, "deep": [1.0]},
        {"p": "b", "k": "1", "tiny": 1e-20, "deep": [1]},
        {"p": "c", "in": {"x": {"x": 1}}},
    ]);
    for (filter, expected) in [
        ("@[?@ == 1]", "a"),
        ("@.k == 1", "a"),
        ("@.on", "a"),
        ("count(@.k) == 0", "c"),
        ("count(@['p','p']) == 2", "abc"),
        ("count(@..*..*) == 3", "c"),
        ("@.tiny == 0", ""),
        ("@.deep == $[1].deep", "ab"),
        ("@.absent == @.k", "c"),
        ("@.absent <= @.k", "c"),
        ("value(@..k) == 1", "a"),
        ("length(value(@.in.*)) == 1", "c"),
        ("length(@.k) == 1", "b"),
        ("search(@.p, '[bc]') && !match(@.p, 'c')", "b"),
        ("in(@.k, $[1].deep)", "a"),
    ] {
        let selected = select(&format!("$[?{filter}].p"), list.clone());
        assert_eq!(selected.as_deref(), Ok(expected), "{filter}");
    }
}

#[test]
fn filters_in_the_syntax_of_jsonpath_plus_follow_javascript() {
    let value = json!({
        "list": ["default", "a", ["b", "c"], ["default", "d"]],
        "map": {"0": "e", "x": "f", "": "g"},
        "tools": [{"p": "h", "on": false, "n": "1"}, {"p": "i", "on": 1, "n": 1}],
        "pick": "f",
    });
    for (selector, expected) in [
        (r#"$.list[?(@ !== "default")]*@string()"#, "a"),
        (r#"$.list[?(@ !== "default")].*"#, "bcddefault"),
        (r#"$.list.*[?(@property == 0 && @ !== "default")]"#, "b"),
        ("$.list.*[?(@property == '1')]", "cd"),
        ("$.list.*[?(@property === '1')]", ""),
        ("$.list.*[?(@parentProperty > 2 && @.length === 1)]", "d"),
        ("$.map[?(@property == 0)]", "eg"),
        ("$.map[?(@property === 0)]", ""),
        ("$.map[?(@property)]", "ef"),
        ("$.map[?(@ === @root.pick)]", "f"),
        ("$.map[?(@ != @parent.pick)]", "eg"),
        ("$.map[?match(@property, '[a-z]')]", "f"),
        ("$.tools[?(@.n === 1)].p", "i"),
        ("$.tools[?(@.n == 1 && @property >= 0)].p", "hi"),
        ("$.tools[?(@.on && @.absent !== null)].p", "i"),
        // The inner filter's syntax does not change what the outer one means.
        ("$.tools[?@.on && @[?@ === '1']].p", "h"),
    ] {
        assert_eq!(select(selector, value.clone()).as_deref(), Ok(expected), "{selector}");
    }
}

#[test]
fn the_cost_of_a_filter_is_bounded() {
    let deep = (0..40).fold(json!("x"), |inner, _| json!({"a": inner}));
    let descents = "..a".repeat(20);
    assert_eq!(select(&format!("$[?@{descents}]..a@string()"), deep.clone()).unwrap(), "x");
    let error = select(&format!("$[?count(@{descents}) > 0]"), deep).unwrap_err();
    assert_eq!(error.code(), Code::Limit);

    let wide: Value = (0..3000).map(|number| number.to_string()).collect();
    assert_eq!(select("$[?$[?$[?$[?@ == '7']]] && @ == '8']", wide).unwrap(), "8");
}

#[test]
fn other_syntax_is_refused_with_help() {
    let nested = format!("$[?{}@{}]", "(".repeat(100_000), ")".repeat(100_000));
    for (selector, help) in [
        ("$[?length(@.a)]", "compare it"),
        ("$[?!value(@.a)]", "compare it"),
        ("$[?length(@.*) == 1]", "single values"),
        ("$[?match(@..a, 'a')]", "single values"),
        ("$[?length(match(@, 'a')) == 1]", "single values"),
        ("$[?value(1) == 1]", "take a query"),
        ("$[?count(length(@)) == 1]", "take a query"),
        ("$[?(@property.match(/a/))]", "runs no code"),
        ("$[(@.length-1)]", "runs no code"),
        ("$[?(@property.*)]", "no children"),
        ("$[?(@path == 'a')]", "cannot test a path"),
        ("$.a^", "filter at the parent"),
        ("$.*~", "not keys"),
        ("$.*@string().a", "ends a selector"),
        ("$[0]*", "RFC 9535"),
        ("a.b", "RFC 9535"),
        ("", "RFC 9535"),
        ("$['a", "RFC 9535"),
        ("$[99999999999999999999]", "RFC 9535"),
        (&nested, "deep"),
    ] {
        let error = select(selector, sample()).unwrap_err();
        assert!(error.code() == Code::Path && error.help().unwrap().contains(help), "{error}");
    }
}
