//! An entry's `extends`.

use cfg_array::{Builder, Code, ConfigArray, Entry, Node, Status};
use serde_json::{Value, json};

fn builder() -> Builder {
    ConfigArray::builder("/p").expand_extends(true)
}

/// Each entry as its name, files, ignores and values.
fn expanded(entries: Value) -> Vec<String> {
    let describe = |entry: &Entry| {
        let (name, values) = (entry.name().unwrap_or("-"), Node::from(entry.values().clone()));
        format!("{name}: {:?} {:?} {values}", entry.files(), entry.ignores())
    };
    builder().build(entries).unwrap().entries().iter().map(describe).collect()
}

#[test]
fn items_are_narrowed_to_their_entry_and_come_before_it() {
    let items = json!([{"files": ["c", ["d", "e"]], "ignores": ["j"]}, [{"name": "y", "y": 1}]]);
    assert_eq!(
        expanded(json!([{}, {"files": ["a", "b"], "ignores": ["i"], "extends": items, "x": 2}])),
        [
            "-: [] [] {}",
            "UserConfig[0][1] > ExtendedConfig[0]: [[a, c], [a, d, e], [b, c], [b, d, e]] [i, j] {}",
            r#"UserConfig[0][1] > y: [a, b] [i] {"y":1}"#,
            r#"-: [a, b] [i] {"x":2}"#,
        ]
    );
}

#[test]
fn global_ignores_are_neither_lost_nor_made() {
    let entries = json!([
        {"basePath": "web", "files": ["*.js"], "extends": [{"ignores": ["gen/"]}]},
        {"ignores": ["b.ts"], "extends": [{"files": ["*.ts"]}]},
    ]);
    let array = builder().build(entries).unwrap();
    assert_eq!(
        ["web/gen/a.md", "gen/a.md", "a.ts", "b.ts"].map(|file| array.status(file)),
        [Status::Ignored, Status::Unconfigured, Status::Matched, Status::Unconfigured]
    );
}

#[test]
fn it_is_a_value_unless_asked_for() {
    let array = ConfigArray::builder("/p").build(json!({"files": ["a"], "extends": [{"x": 1}]}));
    assert_eq!(
        array.unwrap().config("a").unwrap().unwrap().to_value(),
        json!({"extends": [{"x": 1}]})
    );
}

#[test]
fn a_name_is_a_plugins_config_under_the_users_name_for_it() {
    let flat = json!([{"rules": {"own/a": 1, "other/b": 2}, "processor": "own/md"}]);
    let plugin =
        json!({"meta": {"namespace": "own"}, "configs": {"all": {"env": {}}, "flat/all": flat}});
    assert_eq!(
        expanded(json!({"name": "n", "plugins": {"@s/p": plugin}, "extends": ["@s/p/all"]}))[0]
            .split_once(": ")
            .map(|(name, rest)| (name, serde_json::from_str::<Value>(&rest[6..]).unwrap())),
        Some((
            "n > @s/p/all[0]",
            json!({"rules": {"@s/p/a": 1, "other/b": 2}, "processor": "@s/p/md"})
        ))
    );
}

#[test]
fn a_hook_can_give_names_a_meaning_even_in_entries_from_code() {
    let builder = builder().prepare(|item| match item.as_str() {
        Some("strict") => Ok(json!({"level": 2}).into()),
        _ => Ok(item),
    });
    let entry = Entry::new().with_files(["*.js"]).with_value("extends", json!(["strict"]));
    let array = builder.build(entry).unwrap();
    assert_eq!(array.config("a.js").unwrap().unwrap().to_value(), json!({"level": 2}));
}

#[test]
fn mistakes_are_refused() {
    let plugins = json!({"js": {"configs": {"recommended": {}, "old": {"root": true}}}});
    for (list, message, help) in [
        (json!("js/recommended"), "`extends` must be an array", "put it in"),
        (json!([1]), "must be an object or a config's name, not a number", ""),
        (json!([{"extends": []}]), "cannot have `extends`", "outer"),
        (json!([{"basePath": "a"}]), "cannot have `basePath`", "set it on"),
        (json!([{"files": "a"}]), "`files` must be an array", "write"),
        (json!(["./base.json"]), "names no plugin", "are not loaded"),
        (json!(["js/recomended"]), "has no config `recomended`", "`js/recommended`"),
        (json!(["js/old"]), "is an eslintrc config", ""),
    ] {
        let error = builder().build(json!({"plugins": plugins, "extends": list})).unwrap_err();
        assert_eq!(error.code(), Code::ArrayEntry);
        assert!(
            error.message().starts_with("entry 0: ") && error.message().contains(message),
            "{error}"
        );
        assert!(error.help().unwrap_or_default().contains(help), "{error:?}");
    }
}

#[test]
fn an_expansion_is_bounded() {
    let globs = vec!["a"; 1000];
    let product = json!({"files": globs, "extends": [{"files": globs}]});
    let plugins = json!({"p": {"configs": {"all": vec![json!({}); 1000]}}});
    let repeats = json!({"plugins": plugins, "extends": vec!["p/all"; 1000]});
    let deep = json!({"extends": (0..200).fold(json!({}), |inner, _| json!([inner]))});
    for entry in [product, repeats, deep] {
        assert_eq!(builder().max_expansions(1000).build(entry).unwrap_err().code(), Code::Limit);
    }
}
