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
        ("$.absent[0].x", ""),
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
fn other_syntax_is_refused_with_help() {
    let nested = format!("$[?{}@{}]", "(".repeat(100_000), ")".repeat(100_000));
    for (selector, help) in [
        ("$[?(@.a !== 1)]", "write `!=`"),
        ("$[?(@.a === 1)]", "write `==`"),
        ("$[?(@property == 'a')]", "list the keys"),
        ("$.a^", "cannot look upward"),
        ("$.*~", "not keys"),
        ("$.*@number()", "`@string()`"),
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
