//! Unknown keys as warnings.

use std::collections::BTreeMap;

use cfg_tree::{Diagnostic, Located, Node, Severity};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::parse::tree;

#[derive(Debug, Default, Deserialize, PartialEq)]
#[serde(default)]
struct Tolerant {
    #[serde(alias = "size")]
    width: u8,
    list: Vec<Located<Strict>>,
    map: BTreeMap<String, Option<Tolerant>>,
    choice: Option<Choice>,
    plugin: Node,
    unread: IgnoredAny,
}

#[derive(Debug, Default, Deserialize, PartialEq)]
#[serde(default, deny_unknown_fields)]
struct Strict {
    name: String,
}

#[derive(Debug, Deserialize, PartialEq)]
enum Choice {
    Custom { level: Option<u8> },
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(tag = "type", deny_unknown_fields)]
enum Tagged {
    Web { port: Option<u8>, inner: Option<Strict> },
}

/// The result, and each warning as its pointer and any replacement.
fn read<T: DeserializeOwned>(text: &str) -> (Result<T, Diagnostic>, Vec<String>) {
    let mut warnings = Vec::new();
    let result = tree(text).deserialize_with_warnings(&mut warnings);
    let brief = |warning: &Diagnostic| {
        let pointer = warning.message().split('`').nth(1).unwrap();
        let key = pointer.rsplit('/').next().unwrap();
        assert_eq!(warning.severity(), Severity::Warning);
        assert_eq!(warning.origin().unwrap().text(), format!("{key:?}"));
        warning.replacement().map_or(pointer.to_owned(), |fix| format!("{pointer} {}", fix.text))
    };
    (result, warnings.iter().map(brief).collect())
}

#[test]
fn every_unknown_key_is_reported_once_in_order() {
    let (result, warnings) = read::<Tolerant>(
        r#"{"widht": 1, "list": [{"nmae": 1, "name": "a", "x": 2}, {"y": 3}],
            "map": {"a/b": {"z": {"deeper": 1}}}, "choice": {"Custom": {"levle": 1}}, "size": 7}"#,
    );
    let expected = [
        r#"/widht "width""#,
        r#"/list/0/nmae "name""#,
        "/list/0/x",
        "/list/1/y",
        "/map/a~1b/z",
        r#"/choice/Custom/levle "level""#,
    ];
    assert_eq!(warnings, expected);
    let settings = result.unwrap();
    assert_eq!((settings.width, settings.list[0].name.as_str()), (7, "a"));
}

#[test]
fn what_a_type_takes_whole_is_not_unknown() {
    let text = r#"{"plugin": {"a": 1}, "unread": {"b": 2}, "map": {"c": null}}"#;
    assert_eq!(read::<Tolerant>(text), (tree(text).deserialize(), vec![]));
    assert!(read::<BTreeMap<String, IgnoredAny>>(text).1.is_empty());
}

#[test]
fn the_warnings_before_an_error_are_kept() {
    let (result, warnings) = read::<Tolerant>(r#"{"list": [{"x": 1}], "width": "wide"}"#);
    assert!(result.unwrap_err().message().starts_with("`/width`"));
    assert_eq!(warnings, ["/list/0/x"]);
}

#[test]
fn a_tagged_enum_that_denies_keys_reports_just_those() {
    let (result, warnings) =
        read::<Vec<Tagged>>(r#"[{"type": "Web", "prot": 1, "name": 2, "inner": {"name": "a"}}]"#);
    assert_eq!(warnings, [r#"/0/prot "port""#, "/0/name"]);
    let inner = Some(Strict { name: "a".into() });
    assert_eq!(result.unwrap(), [Tagged::Web { port: None, inner }]);
}

#[test]
fn an_enum_with_a_tag_and_content_reports_keys_in_either_order() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(tag = "t", content = "c", deny_unknown_fields)]
    enum Adjacent {
        Fields { port: Located<u8> },
        Newtype(Tolerant),
    }

    let (result, warnings) = read::<Vec<Adjacent>>(
        r#"[{"t": "Fields", "c": {"prot": 1, "port": 2}, "x": 3},
            {"c": {"y": 1, "port": 2}, "t": "Fields"}, {"t": "Newtype", "c": {"z": 1}}]"#,
    );
    assert_eq!(warnings, [r#"/0/c/prot "port""#, "/0/x", "/1/c/y", "/2/c/z"]);
    let list = result.unwrap();
    let [Adjacent::Fields { port: direct }, Adjacent::Fields { port: copied }, _] = &list[..]
    else {
        panic!()
    };
    assert_eq!((direct.origin().is_some(), copied.origin().is_some()), (true, false));
}

#[test]
fn a_flattened_struct_reports_keys_only_if_it_denies_them() {
    #[derive(Deserialize, PartialEq)]
    struct Base {
        name: u8,
    }
    #[derive(Deserialize, PartialEq)]
    #[serde(deny_unknown_fields)]
    struct Denying {
        own: Tolerant,
        #[serde(flatten)]
        base: Base,
    }
    #[derive(Deserialize, PartialEq)]
    struct Dropping {
        own: Tolerant,
        #[serde(flatten)]
        base: Base,
    }

    let text = r#"{"x": 1, "name": 2, "own": {"x": 3}, "y": 4}"#;
    let (result, warnings) = read::<Denying>(text);
    assert_eq!(result.unwrap().base.name, 2);
    assert_eq!(warnings, ["/x", "/own/x", "/y"]);
    assert_eq!(read::<Dropping>(text).1, ["/own/x"]);
}

#[test]
fn only_keys_in_serdes_copy_are_limited_in_number() {
    let keys: Vec<String> = (0..300).map(|number| format!(r#""k{number}": 1"#)).collect();
    let text = format!(r#"{{"type": "Web", {}}}"#, keys.join(","));
    let (result, warnings) = read::<Strict>(&text);
    assert_eq!((result, warnings.len()), (Ok(Strict::default()), 301));
    let (result, warnings) = read::<Tagged>(&text);
    assert!(result.unwrap_err().message().contains("unknown key `k256`"));
    assert_eq!(warnings.len(), 256);
}
