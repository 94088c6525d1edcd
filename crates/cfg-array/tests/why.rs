//! Causes, warnings, and the places in both.

use cfg_array::{Cause, Code, ConfigArray, Node, Object, Origin};
use cfg_tree::Source;
use serde_json::{Value, json};

fn array(entries: Value) -> ConfigArray {
    ConfigArray::builder("/p").build(entries).unwrap()
}

fn sentences(causes: &[Cause<'_>]) -> Vec<String> {
    causes.iter().map(Cause::to_string).collect()
}

/// Places each value where its JSON first occurs in the JSON of the whole.
fn located(value: &Value) -> Node {
    fn place(value: &Value, source: &Source) -> Node {
        let node: Node = match value {
            Value::Array(items) => items.iter().map(|item| place(item, source)).collect(),
            Value::Object(map) => {
                Object::from_iter(map.iter().map(|(key, item)| (key.as_str(), place(item, source))))
                    .into()
            }
            scalar => scalar.into(),
        };
        let text = value.to_string();
        let start = source.text().find(&text).unwrap();
        node.at(source.origin(start..start + text.len()))
    }
    place(value, &Source::new("lint.json", value.to_string()))
}

#[test]
fn a_file_is_explained_entry_by_entry() {
    let array = array(json!([
        {"k": 1},
        {"name": "js", "files": ["**/*", "*.md", ["src/**", "**/*.js"]]},
        {"files": ["src/**"]},
        {"files": ["**/*.js"], "ignores": ["src/*"]},
        {"files": ["*.ts"]},
    ]));
    assert_eq!(
        sentences(&array.why("src/a.js")),
        [
            "entry 0 has no `files`, so it only adds to a config",
            "entry 1 (\"js\") matches by `[src/**, **/*.js]`",
            "entry 2 matches by the universal `src/**`, so it only adds to a config",
            "entry 3 leaves the file out by `src/*`",
        ]
    );
    assert!(array.why("../a.js").is_empty());
}

#[test]
fn ignoring_is_explained_from_the_top() {
    let array = array(json!([
        {"files": ["**/*.js"]},
        {"ignores": ["*/", "!src/", "**/gen/", "!**/keep/**", "**/*.min.js"]},
    ]));
    let taken_back = "entry 1 takes back the folder `src/` by `!src/`";
    let ignored = "entry 1 ignores the folder `src/gen/` by `**/gen/`";
    let blocked = "entry 1 cannot take back the folder `src/gen/keep/` by `!**/keep/**`, \
                   since a folder above is ignored";
    assert_eq!(sentences(&array.why("src/gen/keep/a/b.js")), [taken_back, ignored, blocked]);
    assert_eq!(sentences(&array.why_folder("src/gen/x")), [taken_back, ignored]);
    assert_eq!(sentences(&array.why("a.min.js")), ["entry 1 ignores the file by `**/*.min.js`"]);
    assert!(array.why_folder(".").is_empty());
}

#[test]
fn causes_values_warnings_and_errors_have_places() {
    let builder = ConfigArray::builder("/p");
    let entries = json!([{"k": 7}, {"files": ["*.js"]}, {"ignores": ["gen/", "!gen/a"]}]);
    let array = builder.build(located(&entries)).unwrap();
    let places: Vec<_> =
        array.why("a.js").iter().map(|cause| cause.origin().unwrap().text()).collect();
    assert_eq!(places, [r#"{"k":7}"#, r#""*.js""#]);

    let config = array.config("a.js").unwrap().unwrap();
    assert_eq!(config.get("k").unwrap().origin().unwrap().to_string(), "lint.json:1:7");

    let [warning] = &array.warnings()[..] else { panic!("{:?}", array.warnings()) };
    assert_eq!(warning.code(), Code::UnreachablePattern);
    assert_eq!(warning.origin().map(Origin::text), Some(r#""!gen/a""#));
    assert_eq!(warning.labels()[0].origin.text(), r#""gen/""#);

    for (entry, place) in [
        (json!({"files": ["a", 5]}), "5"),
        (json!({"files": []}), "[]"),
        (json!({"ignores": ["{0..10000}"]}), r#""{0..10000}""#),
    ] {
        let error = builder.build(located(&json!([entry]))).unwrap_err();
        assert_eq!(error.origin().map(Origin::text), Some(place));
    }
}

#[test]
fn dead_negations_are_reported() {
    for ignores in [
        "gen/ !gen/a.js",
        "gen/** !gen/a.js",
        "!gen/a.js gen",
        "gen/* !gen/sub/a.js",
        "gen/ !gen/**/*.js",
        "{a,b}/ !{a,b}/x",
        "**/gen/** !**/gen/keep*",
        "**/node_modules/ !**/node_modules/ours/",
        "packages/*/dist/ !packages/*/dist/a.js",
        "v?/ !v?/a.js",
    ] {
        let array = array(json!([{"ignores": Vec::from_iter(ignores.split(' '))}]));
        assert_eq!(array.warnings().len(), 1, "{ignores}");
    }
    let across = array(json!([{"ignores": ["web/"]}, {"basePath": "web", "ignores": ["!a.js"]}]));
    assert_eq!(
        across.warnings()[0].message(),
        "entry 1: `!a.js` has no effect, because `web/` ignores a folder above it"
    );
}

#[test]
fn live_negations_are_not() {
    for ignores in [
        "gen/* !gen/a.js",
        "gen/ !gen/",
        "gen/** !gen/**",
        "gen/** !gen/ !gen/a.js",
        "a/ b/* !{a,b}/x",
        "gen/ **/x !**/gen/x",
        "**/gen/** !src/gen/ !**/gen/keep*",
        "**/* !**/*.js",
    ] {
        let array = array(json!([{"ignores": Vec::from_iter(ignores.split(' '))}]));
        assert_eq!(array.warnings(), [], "{ignores}");
    }
    assert_eq!(array(json!([{"ignores": ["gen/**", "!gen/a.js"], "local": true}])).warnings(), []);
}

#[test]
fn a_long_list_is_checked_pattern_by_pattern() {
    let shapes = ["gen#", "**/gen#", "lib/gen#", "v#-*", "*.v#"];
    let ignores: Vec<String> = (0..10_000)
        .flat_map(|number| {
            let folder = shapes[number % shapes.len()].replace('#', &number.to_string());
            let below = if number % 2 == 0 { "**" } else { "*" };
            [format!("{folder}/{below}"), format!("!{folder}/keep{number}")]
        })
        .collect();
    assert_eq!(array(json!([{"ignores": ignores}])).warnings().len(), 5000);
}

#[test]
fn expanded_entries_keep_their_places_in_causes_and_histories() {
    let entries = json!([{"files": ["*.js"], "extends": [{"files": ["a.*"], "k": 1}], "k": 2}]);
    let builder = ConfigArray::builder("/p").expand_extends(true);
    let array = builder.build(located(&entries)).unwrap();
    assert_eq!(array.why("a.js")[0].origin().unwrap().text(), r#""a.*""#);
    let k = array.lookup("a.js").history().unwrap().unwrap().explain("/k").unwrap();
    assert_eq!([&k.value, &k.overrides[0]].map(|each| each.origin().unwrap().text()), ["2", "1"]);
    assert!(array.lookup("a.md").history().unwrap().is_none());

    let error = builder.build(located(&json!([{"extends": [{}, "p/q"]}]))).unwrap_err();
    assert_eq!(error.origin().map(Origin::text), Some(r#""p/q""#));
}

#[test]
fn a_near_miss_suggests_the_glob_that_would_match() {
    let all = json!({"files": ["**/*.js"]});
    for (entries, expected) in [
        (json!([{"files": ["*.js"]}]), &["**/*.js"][..]),
        (json!([{"files": ["src/*.js", "src/**.js"]}]), &["src/**/*.js", "src/**/*.js"]),
        (json!([{"files": ["src", "src/ui/"]}]), &["src/**", "src/ui/**"]),
        (json!([{"files": ["/src/ui/*", r"src\ui\a.js"]}]), &["src/ui/*", "src/ui/a.js"]),
        (json!([{"basePath": "src", "files": [["ui/**", "*.js"]]}]), &["**/*.js"]),
        (json!([all, {"ignores": ["ui/", "a.js"]}]), &["**/ui/", "**/a.js"]),
        (json!([{"files": ["**/*.js"], "ignores": ["src/"]}]), &["src/**"]),
        // Nothing is near, or nothing is amiss.
        (json!([{"files": ["*.ts", ["test/**", "*.js"]]}]), &[]),
        (json!([{"basePath": "test", "files": ["*.js"]}]), &[]),
        (json!([all, {"files": ["src/*.js"]}]), &[]),
        (json!([{"files": ["*.js", "**/a.js"]}]), &[]),
        (json!([{"files": ["*.js"]}, {"ignores": ["src/"]}]), &[]),
    ] {
        let array = array(entries.clone());
        let misses = array.near_misses("src/ui/a.js");
        let suggestions: Vec<&str> = misses.iter().map(|miss| miss.suggestion.as_str()).collect();
        assert_eq!(suggestions, expected, "{entries}");
    }
}
