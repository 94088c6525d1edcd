//! Members and their order.

use cfg_tree::{Key, Node, Object};

use crate::parse::{shown, tree};

#[test]
fn a_repeated_key_keeps_its_first_position_and_its_last_origin() {
    let node = tree(r#"{"z": 1, "a": 2, "z": 3}"#);
    assert_eq!(node.to_string(), r#"{"z":3,"a":2}"#);
    let mut object = node.as_object().unwrap().clone();
    let (key, value) = object.insert("z", 4).unwrap();
    assert_eq!((shown(key.origin()), value), (r#""z"@18"#.to_owned(), 3.into()));
    assert_eq!(object.get_key_value("z").unwrap().0.origin(), None);
}

#[test]
fn order_and_origins_do_not_bear_on_equality() {
    for size in [2, 100] {
        let member = |number: i32| (number.to_string(), number);
        let forward: Object = (0..size).map(member).collect();
        let mut backward: Object = (0..size).rev().map(member).collect();
        assert_eq!(forward, backward);
        backward.insert("0", 1);
        assert_ne!(forward, backward);
        backward.remove("0");
        assert_ne!(backward, forward);
    }
    assert_eq!(tree(r#"{"a": "b"}"#), tree(r#"{"\u0061": "\u0062"}"#));
}

#[test]
fn any_run_of_edits_does_what_it_does_to_a_list() {
    let mut random = fastrand::Rng::with_seed(2);
    for names in [3, 45, 70, 150] {
        let (mut object, mut list) = (Object::new(), Vec::<(String, Node)>::new());
        for turn in 0..1000 {
            let name = random.usize(..names).to_string();
            let position = list.iter().position(|(each, _)| *each == name);
            assert_eq!(object.index_of(&name), position);
            assert_eq!(object.get(&name), position.map(|position| &list[position].1));
            match (random.u8(..100), position) {
                (0, _) => {
                    object.retain(|key, _| key.as_str() < name.as_str());
                    list.retain(|(key, _)| *key < name);
                }
                (1, _) => object.reserve(random.usize(..50)),
                (2, _) => object = Node::from(object.clone()).as_object().unwrap().clone(),
                (..30, _) => {
                    assert_eq!(object.remove(&name), position.map(|each| list.remove(each).1));
                }
                (_, Some(position)) => {
                    let old = std::mem::replace(&mut list[position].1, turn.into());
                    assert_eq!(object.insert(name.as_str(), turn), Some((Key::from(name), old)));
                }
                (_, None) => {
                    assert_eq!(object.insert(name.as_str(), turn), None);
                    list.push((name, turn.into()));
                }
            }
            let members = object.iter().map(|(key, value)| (key.as_str(), value));
            assert!(members.eq(list.iter().map(|(key, value)| (key.as_str(), value))));
        }
    }
}
