//! Values, pointers, sharing and edits.

use std::panic::{RefUnwindSafe, UnwindSafe};

use cfg_tree::{Diagnostic, Key, Kind, Located, Node, Object, Origin, Source, Step};
use serde_json::{Value, json};

use crate::parse::{shown, tree};

const ONE_OF_EACH: &str = r#"[null, true, 1, 0.5, "", "a", "a\n", [], [1], [1, 2], {}, {"a": 1}]"#;

#[test]
fn the_types_cross_threads_and_panics() {
    fn check<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: T) {}
    let origin: Origin = Source::new("f", "").origin(0..0);
    check((Node::null(), Object::new(), Key::from("a"), Located::from(1), origin));
}

#[test]
fn nodes_and_keys_stay_small() {
    assert!(size_of::<Node>() <= 32 && size_of::<Key>() <= 24);
}

#[test]
fn a_parsers_constructors_give_what_the_long_way_gives() {
    let origin = Source::new("f", "x").origin(0..1);
    for (short, long) in [
        (Node::number_at(7.into(), origin.clone()), Node::from(7)),
        (Node::bool_at(true, origin.clone()), Node::from(true)),
    ] {
        assert_eq!((&short, short.origin()), (&long, Some(&origin)));
    }
}

#[test]
fn a_plainly_written_key_or_string_is_not_copied() {
    let tree = tree(r#"{"key": "value"}"#);
    let text = tree.origin().unwrap().text();
    let (key, value) = tree.as_object().unwrap().get_index(0).unwrap();
    assert!(std::ptr::eq(key.as_str(), &text[2..5]));
    assert!(std::ptr::eq(value.as_str().unwrap(), &text[9..14]));
}

#[test]
fn pointers_follow_the_rfc() {
    let tree = Node::from(json!({"a/b": {"~": [10, 11]}, "": 1, "~1": 2}));
    assert_eq!(tree.pointer("/a~1b/~0/1"), Some(&Node::from(11)));
    assert_eq!(tree.pointer("/"), Some(&Node::from(1)));
    assert_eq!(tree.pointer("/~01"), Some(&Node::from(2)));
    for absent in ["a~1b", "/a~1b/~0/01", "/a~1b/~0/+1", "/a~1b/~0/2", "/a/b"] {
        assert_eq!(tree.pointer(absent), None, "{absent}");
    }
}

#[test]
fn a_pointer_or_a_dotted_path_splits_into_keys() {
    for (path, keys) in [
        ("", &[][..]),
        ("/", &[""]),
        ("/a.b/~01/", &["a.b", "~1", ""]),
        ("a", &["a"]),
        ("a.~1.c/d", &["a", "~1", "c/d"]),
    ] {
        assert_eq!(Key::parse_path(path).iter().map(Key::as_str).collect::<Vec<_>>(), keys);
    }
}

#[test]
fn values_survive_the_round_trip() {
    let value =
        json!({"big": u64::MAX, "small": i64::MIN, "float": 0.1, "list": [null, true, "é"]});
    for node in [Node::from(&value), tree(&value.to_string())] {
        assert_eq!(node.to_value(), value);
        assert_eq!(node.deserialize::<Value>().unwrap(), value);
    }
}

#[test]
fn each_accessor_answers_for_its_own_kind_alone() {
    let placed = tree(ONE_OF_EACH);
    let unplaced = Node::from(placed.to_value());
    let rewritten: Node =
        placed.children().map(|(_, each)| Node::from(9).rewritten(each)).collect();
    for list in [&placed, &unplaced, &rewritten] {
        assert_eq!(list.to_string(), ONE_OF_EACH.replace(' ', ""));
        for (_, node) in list.children() {
            let mut copy = node.clone();
            let answers = [
                (Kind::Null, node.is_null()),
                (Kind::Bool, node.as_bool().is_some()),
                (Kind::Number, node.as_f64().is_some()),
                (Kind::String, node.as_str().is_some()),
                (Kind::Array, node.as_array().is_some()),
                (Kind::Array, copy.as_array_mut().is_some()),
                (Kind::Object, node.as_object().is_some()),
                (Kind::Object, copy.as_object_mut().is_some()),
            ];
            assert!(answers.iter().all(|&(kind, is)| is == (kind == node.kind())), "{node}");
            assert_eq!((&copy, copy.original()), (node, node.original()));
        }
        assert_eq!(*list, placed);
    }
}

#[test]
fn a_value_stays_when_its_origin_changes() {
    let other = Source::new("g", "'other'").origin(0..7);
    for (_, node) in tree(ONE_OF_EACH).children() {
        for origin in [None, Some(other.clone())] {
            let moved = node.clone().at(origin.clone());
            assert_eq!((&moved, moved.origin()), (node, origin.as_ref()));
            assert!(!moved.is_same(node));
            assert_eq!(moved.at(node.origin().cloned()), *node);
        }
    }
}

#[test]
fn a_string_or_key_may_be_spelled_in_any_way() {
    let spellings = ["", "a", "\"", "'", "\"a\"", "'a'", "\"a", "\"a'", "\"é", "\"\"", "'\"a\"'"];
    for written in spellings {
        let origin = Source::new("f", format!("é{written}é")).origin(2..2 + written.len());
        for text in spellings {
            let node = Node::from(text).at(origin.clone());
            assert_eq!((node.as_str(), node.origin()), (Some(text), Some(&origin)));
            assert_eq!(node.at(None).as_str(), Some(text));
            assert_eq!(Node::string_at(text, origin.clone()).as_str(), Some(text));
            assert_eq!(Key::string_at(text, origin.clone()).as_str(), text);

            let key = Key::from(text).at(origin.clone());
            assert_eq!((key.as_str(), key.origin()), (text, Some(&origin)));
            assert!(Object::from_iter([(&key, 1)]).contains_key(text));
            assert_eq!(key.at(None).as_str(), text);
        }
    }
}

#[test]
fn only_clones_are_the_same() {
    let plain = || Node::from(tree(ONE_OF_EACH).to_value());
    for (one, other) in [(tree(ONE_OF_EACH), tree(ONE_OF_EACH)), (plain(), plain())] {
        for ((_, one), (_, other)) in one.children().zip(other.children()) {
            assert!(one == other && one.is_same(&one.clone()) && !one.is_same(other), "{one}");
        }
    }
    let twins = tree("[1, 1]");
    assert!(!twins.pointer("/0").unwrap().is_same(twins.pointer("/1").unwrap()));
    let origin = Source::new("f", "").origin(0..0);
    assert!(!Node::from(1).at(origin.clone()).is_same(&Node::from(2).at(origin)));
}

#[test]
fn an_edit_spares_other_clones_and_shares_the_rest() {
    let before = tree(r#"{"a": {"path": "x"}, "b": [1]}"#);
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

#[test]
fn an_empty_container_can_be_filled() {
    let before = tree(r#"{"list": [], "map": {}}"#);
    let mut after = before.clone();
    after.get_mut("list").unwrap().as_array_mut().unwrap().push(1.into());
    after.child_mut(1).unwrap().as_object_mut().unwrap().insert("a", 2);
    assert_eq!(before.to_string(), r#"{"list":[],"map":{}}"#);
    assert_eq!(after.to_string(), r#"{"list":[1],"map":{"a":2}}"#);
    assert_eq!(shown(after.get("list").unwrap().origin()), "[]@10");
}

#[test]
fn a_rewritten_value_takes_the_place_and_keeps_the_first_original() {
    let pair = tree(r#"["a", "b"]"#);
    let [a, b] = pair.as_array().unwrap() else { panic!() };
    let from_elsewhere = a.rewritten(b);
    assert_eq!(from_elsewhere.as_str(), Some("b"));
    assert_eq!(shown(from_elsewhere.origin()), r#""a"@2"#);

    let list = a.rewritten(b.rewritten(&pair));
    let mut longer = list.clone().at(None);
    longer.as_array_mut().unwrap().push(3.into());
    assert_eq!((&list, longer.to_value()), (&pair, json!(["a", "b", 3])));
    assert!(longer.original().unwrap().is_same(a));
}

#[test]
fn rewriting_in_place_gives_what_rewriting_a_copy_does() {
    let list = tree(r#"["a", 1, [2]]"#);
    for (_, written) in list.children() {
        let moved = written.rewritten("m").at(list.origin().cloned());
        for start in [written.clone(), written.rewritten("b"), written.rewritten(3), moved] {
            for text in ["a", "b", "c"] {
                let (expected, mut found) = (start.rewritten(text), start.clone());
                found.rewrite(text.to_owned());
                assert_eq!((&found, found.origin()), (&expected, expected.origin()));
                assert_eq!(found.original(), expected.original());
                assert_eq!(list.rewritten(&found).as_str(), Some(text));
                assert!(found.clone().is_same(&found));
            }
        }
    }
}
