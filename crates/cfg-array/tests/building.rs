//! Flattening, functions, seeding, and the entries that are refused.

use cfg_array::{Code, ConfigArray, Diagnostic, Entries, Entry, KeyRule, Node, Pattern, Status};
use serde_json::json;

fn named(name: &str) -> Entry {
    Entry::new().with_name(name)
}

fn names(array: &ConfigArray) -> Vec<&str> {
    array.entries().iter().filter_map(Entry::name).collect()
}

#[track_caller]
fn refused(built: Result<ConfigArray, Diagnostic>, message: &str) {
    let error = built.unwrap_err();
    assert_eq!((error.code(), error.message()), (Code::ArrayEntry, message));
}

#[test]
fn data_code_and_functions_flatten_in_order() {
    let entries = Entries::new()
        .then(json!([{"name": "a"}, [[], [{"name": "b"}]]]))
        .then_call(|name: &&str| {
            Ok(Entries::from(named(name)).then_call(|_| Ok(json!([{"name": "d"}]))))
        })
        .then(json!({"name": "e"}));
    let array = ConfigArray::builder("/p").build_with(entries, &"c").unwrap();
    assert_eq!(names(&array), ["a", "b", "c", "d", "e"]);
}

#[test]
fn async_functions_need_the_async_build() {
    let entries = || {
        Entries::from(named("a"))
            .then_await(|name: &String| {
                let name = name.clone();
                async move { Ok(Entries::from(named(&name)).then_await(|_| async { Ok(named("c")) })) }
            })
            .then_call(|_| Ok(named("d")))
    };
    let (builder, context) = (ConfigArray::builder("/p"), "b".to_owned());
    let future: Box<dyn Future<Output = _> + Send> =
        Box::new(builder.build_async(entries(), &context));
    let array = pollster::block_on(Box::into_pin(future)).unwrap();
    assert_eq!(names(&array), ["a", "b", "c", "d"]);
    refused(
        builder.build_with(entries(), &context),
        "entry 1: an async function cannot be called here",
    );
}

#[test]
fn a_function_may_fail() {
    let failure =
        Err::<Entry, _>(Diagnostic::error(Code::Custom, "no").in_file("f").with_help("h"));
    let entries = Entries::from(named("a")).then_await(|()| async { failure });
    let error =
        pollster::block_on(ConfigArray::builder("/p").build_async(entries, &())).unwrap_err();
    assert_eq!(
        (error.code(), error.to_string()),
        (Code::Custom, "f: entry 1: no\n  help: h".into())
    );
}

#[test]
fn nesting_and_functions_can_be_forbidden() {
    let flat = ConfigArray::builder("/p").allow_nested_arrays(false);
    let nested = "entry 1: a nested array is not allowed here";
    let first = || Entries::from(json!([{"name": "a"}]));
    refused(flat.build(json!([{}, [{}]])), nested);
    refused(flat.build(first().then_call(|()| Ok(json!([{}])))), nested);
    refused(flat.build(first().then_call(|()| Ok([named("b"), named("c")]))), nested);
    assert_eq!(names(&flat.build(first().then_call(|()| Ok(named("b")))).unwrap()), ["a", "b"]);

    let inert = ConfigArray::builder("/p").allow_functions(false);
    refused(
        inert.build(first().then_call(|()| Ok(named("b")))),
        "entry 1: a function is not allowed here",
    );
}

#[test]
fn an_array_seeds_another() {
    let entries = json!([{"files": ["*.js"]}, {"basePath": "web", "files": ["*.ts"]}]);
    let first = ConfigArray::builder("/p/app").build(entries).unwrap();
    let entries = Entries::from(&first).then(Entry::new().with_ignores(["x.js"]));
    let second = ConfigArray::builder("/p").build(entries).unwrap();
    let statuses = ["a.js", "app/web/a.ts", "x.js"].map(|file| second.status(file));
    assert_eq!(statuses, [Status::Matched, Status::Matched, Status::Ignored]);
    assert_eq!(first.status("x.js"), Status::Matched);
}

#[test]
fn entries_come_from_anywhere_in_a_tree() {
    let config =
        Node::from(json!({"semi": true, "overrides": [{"files": ["*.md"], "semi": false}]}));
    let array = ConfigArray::builder("/p").build(config.pointer("/overrides").unwrap()).unwrap();
    let value = array.config("a.md").unwrap().unwrap();
    assert!(value.get("semi").unwrap().is_same(config.pointer("/overrides/0/semi").unwrap()));
}

#[test]
fn malformed_entries_are_named() {
    let builder = ConfigArray::builder("/p");
    for (entry, message) in [
        (json!(null), "an entry must be an object, not null"),
        (json!({"name": 1}), "`name` must be a string, not a number"),
        (json!({"basePath": []}), "`basePath` must be a string, not an array"),
        (json!({"files": "*.js"}), "`files` must be an array, not a string"),
        (json!({"files": []}), "`files` is empty"),
        (
            json!({"files": [1]}),
            "an item of `files` must be a string or an array of strings, not a number",
        ),
        (json!({"files": [[[]]]}), "an item of a list in `files` must be a string, not an array"),
        (json!({"ignores": null}), "`ignores` must be an array, not null"),
        (json!({"ignores": [["a"]]}), "an item of `ignores` must be a string, not an array"),
    ] {
        refused(builder.build(json!([[{}, {}], entry])), &format!("entry 2: {message}"));
    }
    for (entry, message) in [
        (named("x").with_files([""; 0]), "`files` is empty"),
        (
            named("x").with_ignores([Pattern::all(["a"])]),
            "`ignores` cannot hold a list of patterns",
        ),
        (named("x").with_value("files", true), "`files` cannot be the key of a value"),
    ] {
        refused(builder.build(entry), &format!("entry 0 (\"x\"): {message}"));
    }
}

#[test]
fn listed_keys_are_checked_in_every_entry() {
    let positive = |value: &Node| match value.deserialize::<u8>()? {
        0 => Err(Diagnostic::error(Code::Custom, "it is 0")),
        _ => Ok(()),
    };
    let builder = ConfigArray::builder("/p")
        .key("indent", KeyRule::new().validate(positive))
        .key("tabs", KeyRule::new().requires("indent"));
    refused(
        builder.build(json!([{"indent": 1}, {"indent": 0}])),
        "entry 1: invalid `indent`: it is 0",
    );
    refused(builder.build(json!([{"tabs": true}])), "entry 0: `tabs` needs `indent` beside it");
    refused(builder.build(json!([{"file": ["a"]}])), "entry 0: unknown key `file`");
    let lenient = builder.allow_unknown_keys(true).build(json!([{"other": 1, "indent": 2}]));
    assert_eq!(lenient.unwrap().entries()[0].values().len(), 2);
}

#[test]
fn a_required_key_may_come_from_any_entry_that_applies() {
    let entries = json!([{"name": "all", "files": ["*.*"]}, {"files": ["*.js"], "parser": "js"}]);
    let builder = ConfigArray::builder("/p").key("parser", KeyRule::new().required(true));
    let array = builder.build(entries).unwrap();
    assert_eq!(array.config("a.js").unwrap().unwrap().to_value(), json!({"parser": "js"}));
    assert_eq!(array.config("Makefile"), Ok(None));
    let error = array.config("a.md").unwrap_err();
    assert_eq!(error.message(), r#"the required key `parser` is missing from entry 0 ("all")"#);
}
