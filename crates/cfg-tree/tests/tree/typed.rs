//! Trees as Rust types, and the places of their errors.

use std::collections::BTreeMap;
use std::fmt::Debug;

use cfg_tree::{Code, Diagnostic, Node, Source};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IntoDeserializer};

use crate::parse::{shown, tree, tree_of};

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
    Named(String),
    Range(u8, u8),
    Custom { level: u8 },
}

#[track_caller]
fn assert_refused<T: DeserializeOwned + Debug>(text: &str, place: &str, words: &str) {
    let tree = tree(text);
    let error = tree.deserialize::<T>().unwrap_err();
    assert_eq!((error.code(), shown(error.origin()).as_str()), (Code::Deserialize, place));
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn deserializes_enums_number_keys_and_whole_floats() {
    let tree =
        tree(r#"{"ports": [8e1], "mode": {"custom": {"level": 2}}, "by_code": {"7": true}}"#);
    let expected = Settings {
        ports: vec![80],
        mode: Some(Mode::Custom { level: 2 }),
        by_code: [(7, true)].into(),
        pair: None,
    };
    assert_eq!(tree.deserialize::<Settings>().unwrap(), expected);
}

#[test]
fn every_form_of_variant_is_read() {
    let tree = tree(r#"["strict", {"strict": null}, {"named": "a"}, {"range": [1, 2]}]"#);
    let expected = [Mode::Strict, Mode::Strict, Mode::Named("a".into()), Mode::Range(1, 2)];
    assert_eq!(tree.deserialize::<Vec<Mode>>().unwrap(), expected);
}

#[test]
fn keys_may_be_128_bit_integers() {
    let signed = tree(&format!(r#"{{"{}": 1, "7": 2}}"#, i128::MIN));
    assert_eq!(signed.deserialize(), Ok(BTreeMap::from([(i128::MIN, 1i128), (7, 2)])));
    let unsigned = tree(&format!(r#"{{"{}": 1}}"#, u128::MAX));
    assert_eq!(unsigned.deserialize(), Ok(BTreeMap::from([(u128::MAX, 1u128)])));
    assert_refused::<BTreeMap<u128, u8>>(r#"{"-1": 1}"#, r#""-1"@2"#, "expected u128");
}

#[test]
fn keys_and_strings_can_be_borrowed() {
    let tree = tree(r#"{"a": "b", "\n": "\t"}"#);
    assert_eq!(tree.deserialize(), Ok(BTreeMap::from([("a", "b"), ("\n", "\t")])));
}

#[test]
fn errors_are_placed() {
    for (text, place, words) in [
        (r#"{"ports": [1, 70000]}"#, "70000@15", "`/ports/1`: invalid value"),
        (r#"{"ports": [1.5]}"#, "1.5@12", "floating point"),
        (r#"{"ports": null}"#, "null@11", "invalid type: null"),
        (r#"{"ports": {"a": []}}"#, r#"{"a": []}@11"#, "`/ports`: invalid type: map"),
        (r#"{"ports": [[[]]]}"#, "[[]]@12", "`/ports/0`: invalid type: sequence"),
        (r#"{"port": []}"#, r#""port"@2"#, "did you mean `ports`?"),
        (r#"{"mode": "strickt"}"#, r#""strickt"@10"#, "did you mean `strict`?"),
        (r#"{"mode": {"custon": {}}}"#, r#""custon"@11"#, "did you mean `custom`?"),
        (r#"{"mode": {"custom": {}}}"#, "{}@21", "`/mode/custom`: missing key `level`"),
        (r#"{"mode": {"range": [1, ""]}}"#, r#"""@24"#, "`/mode/range/1`"),
        (r#"{"mode": 1}"#, "1@10", "an object with one key, found a number"),
        (r#"{"by_code": {"x": true}}"#, r#""x"@14"#, "expected u32"),
        (r#"{"pair": [1, 2, 3]}"#, "[1, 2, 3]@10", "invalid length 3"),
        ("true", "true@1", "expected struct"),
    ] {
        assert_refused::<Settings>(text, place, words);
    }
}

#[test]
fn a_value_with_no_origin_is_placed_at_its_container() {
    let mut root = tree(r#"{"ports": [1]}"#);
    root.get_mut("ports").unwrap().as_array_mut().unwrap().push("x".into());
    let error = root.deserialize::<Settings>().unwrap_err();
    assert_eq!(shown(error.origin()), "[1]@11");
    assert!(error.message().starts_with("`/ports/1`"));
}

#[derive(Debug, Deserialize, PartialEq)]
struct Server {
    host: String,
    port: u16,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Flattened {
    #[serde(flatten)]
    server: Server,
}

#[test]
fn errors_in_serdes_copy_are_placed_where_they_can_be() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(tag = "type")]
    enum Tagged {
        Web(Server),
    }
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(tag = "type", content = "of")]
    enum Adjacent {
        Web(Server),
    }
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(untagged)]
    enum Untagged {
        Web(Server),
    }

    assert_refused::<Flattened>(r#"{"host": "x", "port": "x"}"#, r#""x"@23"#, "`/port`");
    assert_refused::<Flattened>(r#"{"host": [], "port": 1}"#, "[]@10", "`/host`");
    assert_refused::<Flattened>(r#"{"host": 1, "port": 2}"#, "1@10", "`/host`");
    let twins = r#"{"host": 1, "port": 1}"#;
    assert_refused::<Flattened>(twins, &format!("{twins}@1"), "1: invalid type");
    assert_refused::<Flattened>("{}", "{}@1", "missing key `host`");

    assert_refused::<Tagged>(r#"{"type": "Wbe"}"#, r#""Wbe"@10"#, "did you mean `Web`?");
    assert_refused::<Vec<Tagged>>(r#"[{"type": "Web", "port": -1}]"#, "-1@26", "`/0/port`");
    assert_refused::<Adjacent>(r#"{"type": "Web", "of": {"port": -1}}"#, "-1@32", "`/of/port`");
    assert_refused::<Adjacent>(r#"{"of": {"port": -1}, "type": "Web"}"#, "-1@17", "`/of/port`");
    assert_refused::<Vec<Untagged>>(r#"[{"port": -1}]"#, r#"{"port": -1}@2"#, "did not match");
}

#[test]
fn an_error_names_the_variable_that_gave_the_value() {
    let mut root = tree(r#"{"host": "h"}"#);
    root.as_object_mut().unwrap().insert("port", tree_of(&Source::named("$PORT", "true")));
    let expected = "$PORT: `/port`: invalid type: boolean `true`, expected u16";
    assert_eq!(root.deserialize::<Server>().unwrap_err().to_string(), expected);
    assert_eq!(root.deserialize::<Flattened>().unwrap_err().to_string(), expected);
}

#[test]
fn a_reference_to_a_node_is_a_deserializer() {
    let good = tree(r#"{"host": "h", "port": 8e1}"#);
    assert_eq!(Server::deserialize(&good), Ok(Server { host: "h".into(), port: 80 }));
    assert_eq!(u8::deserialize(good.get("port").unwrap().into_deserializer()), Ok(80));
    assert_eq!(Option::<u8>::deserialize(&Node::null()), Ok(None));

    for bad in [r#"{"ports": [true]}"#, r#"{"prots": []}"#, "1"].map(tree) {
        let error: Diagnostic = Settings::deserialize(&bad).unwrap_err();
        assert_eq!(error, bad.deserialize::<Settings>().unwrap_err());
    }
}
