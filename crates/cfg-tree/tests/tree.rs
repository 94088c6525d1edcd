//! Nodes, places and deserialization.

use std::collections::BTreeMap;

use cfg_tree::{Code, Diagnostic, Key, Node, Object, Source, Step};
use serde::Deserialize;
use serde_json::{Value, json};

/// Places each key and value of `value` on a line of its own, in document order, from line 1.
fn placed(value: &Value) -> Node {
    fn place(value: &Value, source: &Source, line: &mut usize) -> Node {
        let next = |line: &mut usize| {
            *line += 1;
            source.origin(*line - 1..*line - 1)
        };
        let origin = next(line);
        let node = match value {
            Value::Array(elements) => {
                elements.iter().map(|each| place(each, source, line)).collect()
            }
            Value::Object(map) => (map.iter())
                .map(|(key, each)| {
                    (Key::from(key.as_str()).at(next(line)), place(each, source, line))
                })
                .collect::<Object>()
                .into(),
            scalar => Node::from(scalar),
        };
        node.at(origin)
    }
    place(value, &Source::new("f.json", "\n".repeat(100)), &mut 0)
}

#[test]
fn lines_end_three_ways_and_columns_count_characters() {
    let text = format!("a\r\nb\rc\n{}x", "é😀".repeat(300));
    let source = Source::new("f", text.clone());
    let place = |wanted| {
        let origin = source.origin(text.find(wanted).unwrap()..text.len());
        (origin.line(), origin.column())
    };
    assert_eq!(['a', 'b', 'c', 'x'].map(place), [(1, 1), (2, 1), (3, 1), (4, 601)]);
}

#[test]
fn a_range_is_cut_to_fit() {
    let source = Source::new("f", "aéb");
    assert_eq!(source.origin(2..99).text(), "éb");
    assert_eq!(source.origin(99..100).to_string(), "f:1:4");
}

#[test]
fn pointers_follow_the_rfc() {
    let tree = Node::from(json!({"a/b": {"~": [10, 11]}, "": 1}));
    assert_eq!(tree.pointer("/a~1b/~0/1"), Some(&Node::from(11)));
    assert_eq!(tree.pointer("/"), Some(&Node::from(1)));
    for absent in ["a~1b", "/a~1b/~0/01", "/a~1b/~0/+1", "/a~1b/~0/2", "/a/b"] {
        assert_eq!(tree.pointer(absent), None, "{absent}");
    }
}

#[test]
fn keys_keep_their_first_position_when_serialized() {
    let object: Object = [("z", 1), ("a", 2), ("z", 3)].into_iter().collect();
    assert_eq!(Node::from(object).to_string(), r#"{"z":3,"a":2}"#);
}

#[test]
fn values_survive_the_round_trip() {
    let value =
        json!({"big": u64::MAX, "small": i64::MIN, "float": 0.1, "list": [null, true, "é"]});
    assert_eq!(Node::from(&value).to_value(), value);
    assert_eq!(Node::from(&value).deserialize::<Value>().unwrap(), value);
}

#[test]
fn an_edit_spares_other_clones_and_shares_the_rest() {
    let before = placed(&json!({"a": {"path": "x"}, "b": [1]}));
    let upper = |node: &Node, steps: &[Step<'_>]| {
        let is_path = steps == [Step::Key("a"), Step::Key("path")];
        Ok::<_, Diagnostic>(is_path.then(|| format!("/{}", node.as_str().unwrap()).into()))
    };
    let after = before.map_scalars(upper).unwrap().map_scalars(upper).unwrap();
    let (old, new) = (before.pointer("/a/path").unwrap(), after.pointer("/a/path").unwrap());
    assert_eq!((old.as_str(), new.as_str()), (Some("x"), Some("//x")));
    assert!(new.original().unwrap().is_same(old));
    assert_eq!(new.origin(), old.origin());
    assert!(after.get("b").unwrap().is_same(before.get("b").unwrap()));
    assert_eq!(new.rewritten("x").original(), None);
}

#[derive(Debug, Default, Deserialize, PartialEq)]
#[serde(deny_unknown_fields, default)]
struct Settings {
    ports: Vec<u16>,
    mode: Option<Mode>,
    by_code: BTreeMap<u32, bool>,
    pair: Option<(u8, u8)>,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Mode {
    Strict,
    Custom { level: u8 },
}

#[test]
fn deserializes_enums_number_keys_and_whole_floats() {
    let tree =
        placed(&json!({"ports": [8e1], "mode": {"custom": {"level": 2}}, "by_code": {"7": true}}));
    let expected = Settings {
        ports: vec![80],
        mode: Some(Mode::Custom { level: 2 }),
        by_code: [(7, true)].into(),
        pair: None,
    };
    assert_eq!(tree.deserialize::<Settings>().unwrap(), expected);
}

#[test]
fn deserialize_errors_are_placed() {
    for (value, line, words) in [
        (json!({"ports": [1, 70000]}), 5, "`/ports/1`: invalid value"),
        (json!({"ports": [1.5]}), 4, "floating point"),
        (json!({"port": []}), 2, "did you mean `ports`?"),
        (json!({"mode": "strickt"}), 3, "did you mean `strict`?"),
        (json!({"mode": {"custom": {}}}), 5, "missing key `level`"),
        (json!({"by_code": {"x": true}}), 4, "expected u32"),
        (json!({"pair": [1, 2, 3]}), 3, "invalid length 3"),
        (json!(true), 1, "expected struct"),
    ] {
        let error = placed(&value).deserialize::<Settings>().unwrap_err();
        assert_eq!(
            (error.code(), error.origin().unwrap().line()),
            (Code::Deserialize, line),
            "{value}"
        );
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_diagnostic_keeps_its_first_place_and_displays_safely() {
    let source = Source::new("a\x1b.json", "x\ny");
    let error = Diagnostic::error(Code::Custom, "bad \x07")
        .at(&source.origin(2..3))
        .at(&source.origin(0..1));
    assert_eq!(error.to_string(), r"a\u001b.json:2:1: bad \u0007");
    assert_eq!(
        serde_json::to_value(&error).unwrap(),
        json!({"code": "custom", "message": "bad \x07", "file": "a\x1b.json", "line": 2, "column": 1,
            "severity": "error", "endLine": 2, "endColumn": 2}),
    );
}

#[cfg(feature = "render")]
#[test]
fn a_long_line_is_trimmed_and_escaped_but_keeps_its_column() {
    let text = format!("{}\x1b[2Jbad{}", "é".repeat(5000), "y".repeat(5000));
    let start = text.find("bad").unwrap();
    let error =
        Diagnostic::error(Code::Custom, "no").at(&Source::new("f", text).origin(start..start + 3));
    let drawing = cfg_tree::Renderer::new().render(&error);
    assert!(drawing.contains("--> f:1:5005\n") && drawing.contains(r"\u001b[2Jbad"), "{drawing}");
    assert!(drawing.len() < 500 && !drawing.contains('\x1b'), "{drawing}");
    let column = |line: usize, mark: &str| {
        drawing.lines().nth(line)?.split_once(mark).map(|(head, _)| head.chars().count())
    };
    assert_eq!(column(3, "bad").unwrap(), column(4, "^^^").unwrap());
}
