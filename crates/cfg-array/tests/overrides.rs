//! Which files an override takes.

use cfg_array::{Code, ConfigArray, Node, Object, Override, Status};
use cfg_tree::Source;
use fastrand::Rng;
use serde_json::{Value, json};

/// Whether `entry` takes `path`: by default, and as in Prettier.
fn takes(entry: Value, path: &str) -> [bool; 2] {
    let entry = Node::from(entry);
    [Override::new, Override::as_in_prettier]
        .map(|read| read(&entry).unwrap().matches(path).is_some())
}

#[test]
fn globs_that_mean_the_same_in_both_dialects() {
    let cases: &[(&str, &[&str], &[&str])] = &[
        ("*.js", &["a.js", "x/y/.a.js", "../a.js"], &["a.jsx", "a.js/b"]),
        ("./*.js", &["a.js"], &["x/a.js", "../a.js"]),
        ("src/*.{js,ts}", &["src/a.ts"], &["x/src/a.ts", "src/x/a.ts"]),
        ("{a,x/b}.js", &["a.js", "x/b.js"], &["x/a.js"]),
        ("**/a/b/*", &["a/b/c", "a/a/b/c", ".x/a/b/a/b/c"], &["a/b", "a/b/c/d", "../a/b/c"]),
        ("src/**", &["src/a", "src/.x/a"], &["srcs/a"]),
        ("../*.js", &["../a.js"], &["a.js", "../../a.js"]),
        ("!*.js", &["x/a.ts"], &["x/a.js"]),
        ("!./src/**", &["a.js", "../src/a.js"], &["src/a.js"]),
        ("!(a|b)", &["x/c", "ab"], &["x/a"]),
        ("#a", &["x/#a"], &["a"]),
        ("/a.js", &[], &["a.js"]),
        ("src/", &[], &["src", "src/a.js"]),
    ];
    for (glob, taken, left) in cases {
        for (paths, expected) in [(taken, true), (left, false)] {
            for path in *paths {
                assert_eq!(takes(json!({"files": glob}), path), [expected; 2], "{glob} on {path}");
            }
        }
    }
}

#[test]
fn globs_that_prettier_reads_otherwise() {
    for (glob, path, in_prettier) in [
        ("*.(js|ts)", "a.ts", true),
        ("pages/[id].*", "pages/[id].js", true),
        ("(group)/a.js", "group/a.js", true),
        ("[!a].js", "a.js", true),
        ("[!a].js", "b.js", false),
        ("!(a).js", "ab.js", false),
        ("!(src)/a.js", "src2/a.js", false),
        ("src/**", "src", true),
        ("./**.js", "x/a.js", true),
    ] {
        let expected = [!in_prettier, in_prettier];
        assert_eq!(takes(json!({"files": glob}), path), expected, "{glob} on {path}");
    }
}

#[test]
fn prettier_tests_exclusions_against_what_the_taking_glob_saw() {
    let path = "src/a.test.js";
    let entry = |files: Value, excluded| json!({"files": files, "excludeFiles": excluded});
    assert_eq!(takes(entry(json!("*.js"), "*.test.js"), path), [false, false]);
    assert_eq!(takes(entry(json!("src/**"), "src/*.test.js"), path), [false, false]);
    assert_eq!(takes(entry(json!("src/**"), "*.test.js"), path), [false, true]);
    assert_eq!(takes(entry(json!("*.js"), "src/**"), path), [false, true]);
    assert_eq!(takes(entry(json!(["*.js", "src/**"]), "*.test.js"), path), [false, true]);
}

#[test]
fn a_malformed_entry_is_located() {
    let source = Source::new("c.json", "0123");
    let wrong = |value: Value| Node::from(value).at(source.origin(2..3));
    let entry = |members: Vec<(&str, Node)>| Node::from(Object::from_iter(members));
    for (entry, code, message) in [
        (wrong(json!("*.js")), Code::ArrayEntry, "an override must be an object"),
        (wrong(json!({"semi": true})), Code::ArrayEntry, "an override needs `files`"),
        (entry(vec![("files", wrong(json!(1)))]), Code::ArrayEntry, "`files` must be a string or"),
        (entry(vec![("files", wrong(json!("")))]), Code::ArrayEntry, "`files` is empty"),
        (
            entry(vec![
                ("files", "*".into()),
                ("excludeFiles", Node::from_iter([wrong(json!([]))])),
            ]),
            Code::ArrayEntry,
            "an item of `excludeFiles` must be a string",
        ),
        (entry(vec![("files", wrong(json!("{a,b}".repeat(40))))]), Code::Limit, "a glob's braces"),
    ] {
        let error = Override::new(&entry).unwrap_err();
        assert!(error.message().starts_with(message), "{error}");
        assert_eq!((error.code(), error.origin()), (code, Some(&source.origin(2..3))));
    }
    let misspelled = Override::new(&json!({"file": "*.js"}).into()).unwrap_err();
    assert_eq!(misspelled.help(), Some("did you mean `files`?"));
}

#[test]
fn hostile_globs_end() {
    let deep = format!("{}b.js", "a/".repeat(200));
    assert_eq!(takes(json!({"files": "**/a/".repeat(50) + "c/*.js"}), &deep), [false; 2]);
    assert_eq!(takes(json!({"files": "*a".repeat(50) + "b"}), &"a".repeat(200)), [false; 2]);
    assert_eq!(takes(json!({"files": "[(".repeat(20_000)}), "a"), [false; 2]);
}

#[test]
fn a_glob_with_a_slash_takes_what_it_takes_in_an_array() {
    let mut rng = Rng::with_seed(1);
    let mut taken = 0;
    for _ in 0..2000 {
        let mut path = |names: &[&str], least| {
            let names = (0..rng.usize(least..6)).map(|_| *rng.choice(names).unwrap());
            names.collect::<Vec<_>>().join("/")
        };
        let (glob, file) = (path(&["a", "b", "*", "**", "**", "{a,b/a}"], 2), path(&["a", "b"], 1));
        let array = ConfigArray::builder("/p").build(json!({"files": [[glob, "**/?"]]})).unwrap();
        let expected = array.status(&file) == Status::Matched;
        assert_eq!(takes(json!({"files": glob}), &file)[0], expected, "{glob} on {file}");
        taken += usize::from(expected);
    }
    assert!(taken > 200, "{taken}");
}
