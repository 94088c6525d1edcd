//! Statuses and configs.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use cfg_array::{Code, ConfigArray, Entry, Node, Pattern, Rules, Status, Strategy};
use serde_json::{Value, json};

fn array(entries: Value) -> ConfigArray {
    ConfigArray::builder("/p/app").build(entries).unwrap()
}

/// `expected` is pairs of path and status. A path that ends in `/` is a folder.
#[track_caller]
fn check(entries: Value, expected: &[(&str, &str)]) {
    let array = array(entries);
    for &(path, status) in expected {
        let actual = match path.ends_with('/') {
            true if array.is_folder_ignored(path) => "ignored",
            true => "included",
            false => array.status(path).as_str(),
        };
        assert_eq!(actual, status, "{path}");
    }
}

fn config(array: &ConfigArray, file: &str) -> Value {
    array.config(file).unwrap().unwrap().to_value()
}

#[test]
fn paths_are_normalised_against_the_base() {
    check(
        json!([{"files": ["src/*.js"]}]),
        &[
            ("/p/app/src/a.js", "matched"),
            ("./src//x/../a.js", "matched"),
            ("../app/src/a.js", "matched"),
            ("/../p/app/src/a.js", "matched"),
            ("/p/app//src/a.js", "matched"),
            (r"src\a.js", "unconfigured"),
            ("..a.js", "unconfigured"),
            ("/p/apple/src/a.js", "external"),
            ("../a.js", "external"),
            ("/p/app", "ignored"),
            ("/p/app/", "included"),
            ("/p/", "ignored"),
        ],
    );
}

#[test]
fn the_base_may_be_the_root_or_relative() {
    let entries = json!([{"files": ["a/*.js"]}]);
    let root = ConfigArray::builder("/").build(&entries).unwrap();
    assert_eq!((root.base().to_str(), root.status("/a/b.js")), (Some("/"), Status::Matched));

    let here = std::env::current_dir().unwrap();
    let relative = ConfigArray::builder("x/..").build(&entries).unwrap();
    assert_eq!(relative.base(), here);
    assert_eq!(relative.status(here.join("a/b.js")), Status::Matched);
}

#[test]
fn external_files_count_as_ignored() {
    let array = array(json!([{"ignores": ["a"]}]));
    assert_eq!(["a", "../b", "b"].map(|file| array.is_file_ignored(file)), [true, true, false]);
}

#[test]
fn universal_patterns_add_but_cause_nothing() {
    for files in
        [json!("*"), json!("./*"), json!("**/*"), json!("!b"), json!(["*", "!b"]), json!([])]
    {
        let universal = json!({"files": [files], "added": true});
        check(json!([universal]), &[("a", "unconfigured")]);
        assert_eq!(
            config(&array(json!([universal, {"files": ["a"]}])), "a"),
            json!({"added": true})
        );
    }
    for files in [json!(["**"]), json!(["./**"]), json!([["*", "a"]]), json!(["*", "a"])] {
        check(json!([{"files": files}]), &[("a", "matched")]);
    }
    check(json!([{"k": 1}]), &[("a", "unconfigured")]);
}

#[test]
fn a_list_needs_all_its_patterns() {
    check(
        json!([{"files": [["src/**", "**/*.js", "!**/*.test.js"]]}]),
        &[("src/a.js", "matched"), ("a.js", "unconfigured"), ("src/a.test.js", "unconfigured")],
    );
}

#[test]
fn global_ignores_are_one_ordered_list() {
    check(
        json!([
            {"files": ["**"]},
            {"ignores": ["!early.js", "*.js", "src/*"]},
            {"name": "still global", "ignores": ["!keep*", "keep2.js", "!src/lib/"]},
        ]),
        &[
            ("early.js", "ignored"),
            ("keep.js", "matched"),
            ("keep2.js", "ignored"),
            ("src/", "included"),
            ("src/x/", "ignored"),
            ("src/x/y/", "ignored"),
            ("src/lib/a.js", "matched"),
        ],
    );
}

#[test]
fn nothing_below_an_ignored_folder_comes_back() {
    for (ignore, status) in [("gen/*", "matched"), ("gen/**", "ignored"), ("gen/", "ignored")] {
        check(
            json!([{"files": ["**"]}, {"ignores": [ignore, "!gen/a.js"]}]),
            &[("gen/a.js", status)],
        );
    }
}

#[test]
fn local_ignores_see_only_the_file() {
    let entries = json!([
        {"files": ["**/*.js"], "ignores": ["dist", "dist/", "gen/**", "!gen/keep.js"]},
        {"ignores": ["b.js"], "extra": true},
    ]);
    assert_eq!(config(&array(entries.clone()), "a.js"), json!({"extra": true}));
    assert_eq!(config(&array(entries.clone()), "b.js"), json!({}));
    check(
        entries,
        &[
            ("dist/a.js", "matched"),
            ("gen/a.js", "unconfigured"),
            ("gen/keep.js", "matched"),
            ("gen/", "included"),
        ],
    );
}

#[test]
fn an_entry_keeps_to_its_base() {
    let array = array(json!([
        {"files": ["**"]},
        {"basePath": "src", "files": ["!x"], "inside": true},
        {"basePath": "..", "files": ["app/*.js"], "above": true},
        {"basePath": "/p/other", "beside": true},
    ]));
    assert_eq!(config(&array, "src/a.js"), json!({"inside": true}));
    assert_eq!(config(&array, "a.js"), json!({"above": true}));
    assert_eq!(config(&array, "src"), json!({}));
    assert_eq!(array.status("/p/other/a.js"), Status::External);
}

#[test]
fn ignores_spare_their_own_base_and_the_arrays() {
    check(
        json!([{"basePath": "src", "ignores": ["**"]}, {"basePath": "..", "ignores": ["app/", "app/x/"]}]),
        &[
            ("src/", "included"),
            ("src/a/", "ignored"),
            ("./", "included"),
            ("a/", "included"),
            ("x/", "ignored"),
        ],
    );
}

#[test]
fn entries_fold_in_order_under_the_rules() {
    let entries = json!([
        {"name": "all", "rules": {"a": 1}, "gone": 1},
        [[{"files": ["*.js"], "rules": {"b": 2}, "gone": null}]],
        {"files": ["bad.js"], "name": "bad", "rules": []},
    ]);
    assert_eq!(config(&array(entries.clone()), "a.js"), json!({"rules": {"b": 2}, "gone": null}));

    let rules = Rules::heft().property("rules", Strategy::Merge);
    let merging = ConfigArray::builder("/p").rules(rules).build(entries).unwrap();
    assert_eq!(config(&merging, "a.js"), json!({"rules": {"a": 1, "b": 2}}));
    let error = merging.config("bad.js").unwrap_err();
    assert_eq!(error.code(), Code::MergeType);
    assert!(error.message().starts_with(r#"entry 2 ("bad"): "#), "{error}");
    assert_eq!(merging.status("bad.js"), Status::Matched);
}

#[test]
fn files_with_the_same_entries_share_one_config_across_threads() {
    let folds = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&folds);
    let builder = ConfigArray::builder("/p").finish(move |_| {
        counter.fetch_add(1, Ordering::Relaxed);
        Ok(json!({"final": true}).into())
    });
    let array = &builder.build(json!([{"files": ["**/*.js", "a/*.ts"]}])).unwrap();
    let configs: [Node; 3] = std::thread::scope(|scope| {
        let threads =
            ["x.js", "a/b/x.js", "a/x.ts"].map(|file| scope.spawn(move || array.config(file)));
        threads.map(|thread| thread.join().unwrap().unwrap().unwrap())
    });
    assert!(configs.iter().all(|config| config.is_same(&configs[0])));
    assert_eq!(configs[0].to_value(), json!({"final": true}));
    assert_eq!(folds.load(Ordering::Relaxed), 1);
}

#[test]
fn a_predicate_judges_each_file_that_gets_as_far() {
    let asked = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&asked);
    let even = Pattern::predicate(move |file| {
        log.lock().unwrap().push(file.path().display().to_string());
        file.relative().contains('2')
    });
    let entry = Entry::new().with_files([Pattern::all(["*.js".into(), even])]);
    let array = ConfigArray::builder("/p").build(entry).unwrap();
    let statuses = ["1.js", "2.js", "2.md"].map(|file| array.status(file));
    assert_eq!(statuses, [Status::Unconfigured, Status::Matched, Status::Unconfigured]);
    assert_eq!(*asked.lock().unwrap(), ["/p/1.js", "/p/2.js"]);
}

#[test]
fn a_global_predicate_tells_like_named_folders_apart() {
    let vendored = Pattern::predicate(|path| path.is_folder() && path.relative() == "a/lib");
    let array = ConfigArray::builder("/p").build(Entry::new().with_ignores([vendored])).unwrap();
    let ignored =
        ["b/lib/x", "a/lib/x", "c/lib/x", "a/lib"].map(|file| array.is_file_ignored(file));
    assert_eq!(ignored, [false, true, false, false]);
}

#[test]
fn a_folder_may_have_hundreds_of_name_tests() {
    check(
        json!([{"files": ["{1..300}.js"]}]),
        &[
            ("x.js", "unconfigured"),
            ("1.js", "matched"),
            ("300.js", "matched"),
            ("301.js", "unconfigured"),
        ],
    );
}

#[test]
fn an_array_lists_its_files_and_global_ignores() {
    let array = array(json!([
        {"files": ["a", ["b", "c"]], "ignores": ["local"]},
        {"name": "global", "basePath": "src", "ignores": ["d"]},
    ]));
    assert_eq!(Vec::from_iter(array.files().map(Pattern::to_string)), ["a", "[b, c]"]);
    let global: Vec<_> = array.ignores().map(|entry| (entry.name(), entry.base_path())).collect();
    assert_eq!(global, [(Some("global"), Some("/p/app/src".as_ref()))]);
}
