//! `Located` and `Node` as fields.

use std::collections::{BTreeMap, HashMap};

use cfg_tree::{Located, Node, Severity};
use serde::de::IntoDeserializer;
use serde::de::value::Error;
use serde::{Deserialize, Serialize};

use crate::parse::{shown, tree};

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct Lint {
    rules: BTreeMap<Located<String>, Located<Level>>,
    files: Located<Vec<Located<String>>>,
    width: Option<Located<u8>>,
    nothing: Located<Option<u8>>,
    #[serde(default)]
    absent: Located<bool>,
    plugin: Node,
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
enum Level {
    Off,
    Max(Located<u8>),
}

const LINT: &str = r#"{"rules": {"a": "Off", "b": {"Max": 3}},
"files": ["x"], "width": 80, "nothing": null,
"plugin": {"z": [1], "a": 2}}"#;

#[test]
fn fields_elements_keys_and_variants_keep_their_places() {
    let tree = tree(LINT);
    let lint: Lint = tree.deserialize().unwrap();
    let (name, level) = lint.rules.get_key_value("b").unwrap();
    let Level::Max(most) = &**level else { panic!() };
    let places = [
        (name.origin(), r#""b"@24"#),
        (level.origin(), r#"{"Max": 3}@29"#),
        (most.origin(), "3@37"),
        (lint.files.origin(), r#"["x"]@10"#),
        (lint.files[0].origin(), r#""x"@11"#),
        (lint.width.as_ref().unwrap().origin(), "80@26"),
        (lint.nothing.origin(), "null@41"),
        (lint.absent.origin(), "nowhere"),
    ];
    for (origin, expected) in places {
        assert_eq!(shown(origin), expected);
    }
    assert!(lint.plugin.is_same(tree.get("plugin").unwrap()));
    assert_eq!(Lint::deserialize(&tree).unwrap().files.origin(), lint.files.origin());
}

#[test]
fn a_located_value_raises_diagnostics_at_itself() {
    let names: Vec<Located<String>> = tree(r#"["a"]"#).deserialize().unwrap();
    let error = names[0].error(format!("no rule `{}`", names[0]));
    assert_eq!(error.to_string(), "f.json:1:2: no rule `a`");
    let warning = names[0].warning("old");
    assert_eq!((warning.severity(), warning.origin()), (Severity::Warning, error.origin()));
}

#[test]
fn a_located_key_is_parsed_and_looked_up_as_its_value() {
    let map: HashMap<Located<u8>, Located<Located<u8>>> =
        tree(r#"{"7": 1e1}"#).deserialize().unwrap();
    let (key, value) = map.get_key_value(&7).unwrap();
    assert_eq!((shown(key.origin()).as_str(), ***value), (r#""7"@2"#, 10));
    assert_eq!(value.clone().into_inner().origin(), value.origin());
}

#[test]
fn errors_below_a_located_value_are_placed_as_without_it() {
    let tree = tree(r#"{"a": [1, true]}"#);
    assert_eq!(
        tree.deserialize::<Located<BTreeMap<String, Located<Vec<Located<u8>>>>>>().unwrap_err(),
        tree.deserialize::<BTreeMap<String, Vec<u8>>>().unwrap_err(),
    );
}

#[test]
fn other_deserializers_give_the_values_with_no_origins() {
    let lint: Lint = serde_json::from_str(LINT).unwrap();
    assert_eq!(lint, tree(LINT).deserialize().unwrap());
    assert_eq!((lint.files.origin(), lint.plugin.origin()), (None, None));
    assert_eq!(lint.plugin.to_string(), r#"{"z":[1],"a":2}"#);
    assert_eq!(lint, serde_json::from_value(serde_json::to_value(&lint).unwrap()).unwrap());

    // These answer a newtype with its content.
    let list = IntoDeserializer::<Error>::into_deserializer(vec!["a"]);
    assert_eq!(*Located::<Vec<Located<String>>>::deserialize(list).unwrap()[0], "a");
    let map = IntoDeserializer::<Error>::into_deserializer(BTreeMap::from([("a", 1.5)]));
    assert_eq!(<Node as Deserialize>::deserialize(map).unwrap().to_string(), r#"{"a":1.5}"#);
    let infinite = IntoDeserializer::<Error>::into_deserializer(f64::INFINITY);
    let error = <Node as Deserialize>::deserialize(infinite).unwrap_err();
    assert_eq!(error.to_string(), "JSON cannot hold the number `inf`");
}

#[test]
fn serdes_copy_has_no_origins_but_what_is_around_it_has() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Either {
        Text(Located<String>),
        Other(Node),
    }
    #[derive(Deserialize)]
    struct Outer {
        own: Vec<Located<Either>>,
        #[serde(flatten)]
        rest: BTreeMap<Located<String>, Located<u8>>,
    }

    let outer: Outer = tree(r#"{"own": ["a", [1]], "b": 2}"#).deserialize().unwrap();
    let (Either::Text(text), Either::Other(other)) = (&*outer.own[0], &*outer.own[1]) else {
        panic!()
    };
    assert_eq!(shown(outer.own[0].origin()), r#""a"@10"#);
    assert_eq!((text.as_str(), text.origin()), ("a", None));
    assert_eq!((other.to_string().as_str(), other.origin()), ("[1]", None));
    assert_eq!((*outer.rest["b"], outer.rest["b"].origin()), (2, None));
}
