//! From a position to a key or value.

use cfg_tree::{ColumnUnit, Key, Node, Object, Position, Source};

use crate::parse::{tree, tree_of};

/// The pointer at a column of line 1, after `key ` if the column is on the key.
fn at(tree: &Node, file: &str, column: usize) -> Option<String> {
    let found = tree.at_position(file, Position { line: 1, column }, ColumnUnit::Utf16)?;
    assert!(tree.pointer(&found.pointer).unwrap().is_same(found.value));
    assert_eq!(Some(found.origin), found.key.map_or(found.value.origin(), Key::origin));
    Some(format!("{}{}", if found.key.is_some() { "key " } else { "" }, found.pointer))
}

#[test]
fn the_innermost_key_or_value_is_found() {
    let tree = tree(r#" {"😀/": [1,22,  {}] }"#);
    for (columns, expected) in [
        (1..=1, None),
        (2..=2, Some("")),
        (3..=8, Some("key /😀~1")),
        (9..=9, Some("")),
        (10..=10, Some("/😀~1")),
        (11..=12, Some("/😀~1/0")),
        (13..=15, Some("/😀~1/1")),
        (16..=17, Some("/😀~1")),
        (18..=19, Some("/😀~1/2")),
        (20..=20, Some("/😀~1")),
        (21..=30, Some("")),
    ] {
        for column in columns {
            assert_eq!(at(&tree, "f.json", column).as_deref(), expected, "{column}");
        }
    }
}

#[test]
fn a_merged_tree_is_searched_by_file() {
    let mut merged = tree(r#"{"a": 1}"#);
    let object = merged.as_object_mut().unwrap();
    object.insert("base", tree_of(&Source::new("base.json", r#"{"b": 2}"#)));
    object.insert("flag", tree_of(&Source::named("flag", "3")));
    assert_eq!(at(&merged, "f.json", 7).as_deref(), Some("/a"));
    assert_eq!(at(&merged, "base.json", 7).as_deref(), Some("/base/b"));
    assert_eq!((at(&merged, "other.json", 7), at(&merged, "flag", 1)), (None, None));
}

#[test]
fn a_value_that_is_used_twice_is_found_at_its_first_use() {
    let anchor = tree("[1]");
    let root = Node::from(Object::from_iter([("a", anchor.clone()), ("b", vec![anchor].into())]));
    assert_eq!(at(&root, "f.json", 2).as_deref(), Some("/a/0"));
}
