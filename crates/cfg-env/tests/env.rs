//! Spelling, typing and expansion.

use cfg_env::{Assignment, Environment};
use cfg_tree::{Code, Diagnostic, Key, Node};
use serde_json::{Value, json};

fn resolve(assignment: &Assignment, config: &Node) -> Result<(String, Node), Diagnostic> {
    let declared = |keys: &[Key]| if keys.is_empty() { vec!["dry-run"] } else { Vec::new() };
    let parse = |text: &str| serde_json::from_str::<Value>(text).ok().map(Node::from);
    let (keys, value) = assignment.resolve(config, declared, parse)?;
    Ok((keys.iter().map(Key::as_str).collect::<Vec<_>>().join("."), value))
}

fn variable(name: &str, text: &str, config: &Node) -> Result<(String, Node), Diagnostic> {
    resolve(&Environment::from_iter([(name, text)]).assignments("A").remove(0)?, config)
}

#[test]
fn a_name_takes_a_known_spelling_and_text_a_fitting_type() {
    let config = json!({"lineWidth": 1, "name": "x", "list": [{"maxAge": 1}]}).into();
    for (name, text, path, value) in [
        ("A_LINE_WIDTH", "2", "lineWidth", json!(2)),
        ("A_LINEWIDTH", "wide", "lineWidth", json!("wide")),
        ("A_NAME", "7", "name", json!("7")),
        ("A_DRY_RUN", "true", "dry-run", json!(true)),
        ("A_LIST__0__MAX_AGE", "[1]", "list.0.maxAge", json!([1])),
        ("A_NEW_KEY__INNER", "", "new_key.inner", json!("")),
    ] {
        assert_eq!(variable(name, text, &config).unwrap(), (path.into(), value.into()), "{name}");
    }
}

#[test]
fn only_the_whole_prefix_counts_and_containers_come_first() {
    let names = ["A_S__P", "A_T", "AB_X", "A", "B_A_X"];
    let environment = Environment::from_iter(names.map(|name| (name, "1")));
    for prefix in ["A", "A_"] {
        let paths = environment.assignments(prefix).into_iter();
        let paths = paths.map(|each| resolve(&each.unwrap(), &Node::null()).unwrap().0);
        assert_eq!(Vec::from_iter(paths), ["t", "s.p"]);
    }
}

#[test]
fn all_within_a_value_is_from_its_variable() {
    let (_, value) = variable("A_X", r#"{"l": [1]}"#, &Node::null()).unwrap();
    assert_eq!(value.pointer("/l/0").unwrap().origin().unwrap().source().name(), Some("$A_X"));
}

#[test]
fn a_variable_that_cannot_be_placed_is_named() {
    let (_, earlier) = variable("A_JOB_S", "1", &Node::null()).unwrap();
    let mut config = Node::from(json!({"a-b": 1, "aB": 2}));
    config.as_object_mut().unwrap().insert("jobs", earlier);
    for (name, words) in [
        ("A_A_B", "could mean `a-b` or `aB`"),
        ("A_JOBS", "the same value as `$A_JOB_S`"),
        ("A_", "does not name a key"),
        ("A_X__", "does not name a key"),
    ] {
        let error = variable(name, "1", &config).unwrap_err();
        assert_eq!(error.code(), Code::Variable);
        assert!(error.message().contains(name) && error.message().contains(words), "{error}");
    }
}

#[cfg(unix)]
#[test]
fn bytes_that_are_not_unicode_are_refused() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let pairs = [(&b"A_X"[..], &b"\xff"[..]), (b"A_\xff", b"1"), (b"OTHER", b"\xff")];
    let os = |(name, value)| (OsStr::from_bytes(name), OsStr::from_bytes(value));
    let environment = Environment::from_iter(pairs.map(os));
    let errors = environment.assignments("A").into_iter().map(Result::unwrap_err);
    assert_eq!(errors.filter(|error| error.message().ends_with("is not Unicode")).count(), 2);
    assert!(environment.expand("${OTHER}").unwrap_err().message().contains("`OTHER`"));
}

#[test]
fn a_flag_is_spelled_exactly() {
    let config = json!({"lineWidth": 1, "name": "x"}).into();
    let flag = |text: &str| resolve(&text.parse()?, &config);
    assert_eq!(flag("linewidth=a=b").unwrap(), ("linewidth".into(), "a=b".into()));
    assert_eq!(flag("/name=1").unwrap(), ("name".into(), "1".into()));
    for wrong in ["name", "=1", "a..b=1"] {
        assert_eq!(flag(wrong).unwrap_err().code(), Code::Variable, "{wrong}");
    }
    assert_eq!(resolve(&Assignment::new("--name", "name", 1), &config).unwrap().1, Node::from(1));
}

#[test]
fn strings_are_expanded_once() {
    let environment = Environment::from_iter([("X", "${Y}"), ("D", "$"), ("EMPTY", "")]);
    for (text, expanded) in [
        ("a${X}b${X}", "a${Y}b${Y}"),
        ("${D}${D}{X}", "$${X}"),
        ("$${X} $X $$ $", "${X} $X $$ $"),
        ("${EMPTY}|${EMPTY:-a}|${Y:-b:-c}|${Y:-}", "|a|b:-c|"),
    ] {
        assert_eq!(environment.expand(text).unwrap(), expanded);
    }
    for wrong in ["${Y}", "${X", "${}", "${a.b}", "${Y:-${X}}"] {
        assert_eq!(environment.expand(wrong).unwrap_err().code(), Code::Variable, "{wrong}");
    }
}

#[cfg(not(windows))]
#[test]
fn the_config_folder_follows_xdg() {
    let folder = |xdg| Environment::from_iter([("HOME", "/h"), ("XDG_CONFIG_HOME", xdg)]);
    assert_eq!(folder("/x").config_folder(), Some("/x".into()));
    assert_eq!(folder("relative").config_folder(), Some("/h/.config".into()));
    assert_eq!(Environment::default().config_folder(), None);
}
