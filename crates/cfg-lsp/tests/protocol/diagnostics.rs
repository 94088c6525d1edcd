//! Diagnostics, and their fixes.

use std::sync::{Arc, Mutex};

use cfg_loader::Loader;
use cfg_tsconfig::tsconfig;
use serde_json::{Value, json};

use crate::client::{Client, modern, server, serving, span};

const NONE: [&str; 0] = [];
const CHILD: &str = r#"{"extends": "./base.json"}"#;
const MISSPELLED: &str = "{\"compilerOptions\": {\r\n/* 😀é */ \"targt\": \"es2020\"}}";

#[test]
fn a_fault_shows_where_it_is_and_on_each_open_link_to_it() {
    let files = [
        ("app.json", r#"{"extends": "./mid.json"}"#),
        ("mid.json", "{\n\"extends\": \"./base.json\"}"),
        ("base.json", MISSPELLED),
    ];
    let mut client = Client::start(serving(tsconfig()), modern(), &files);
    client.open("app.json");
    assert_eq!(client.faults(), ["app.json 0:12-24 tsconfig", "base.json 1:10-17 tsconfig"]);
    let on_the_link = &client.shown["app.json"][0];
    assert!(on_the_link["message"].as_str().unwrap().starts_with("in base.json:2: "));
    let related = &on_the_link["relatedInformation"][0]["location"];
    assert_eq!(client.place(related), "base.json 1:10-17");

    client.open("mid.json");
    assert_eq!(client.faults()[2], "mid.json 1:11-24 tsconfig");
    client.close("app.json");
    assert_eq!(client.faults(), NONE);
}

#[test]
fn unsaved_text_counts_until_it_is_closed() {
    let files = [("app.json", CHILD), ("base.json", "{}")];
    let mut client = Client::start(server(), modern(), &files);
    client.open_with("base.json", "[]");
    assert_eq!(client.faults(), NONE, "nothing says that it is a config");
    client.open("app.json");
    assert_eq!(client.faults(), ["app.json 0:12-25 not-object", "base.json 0:0-2 not-object"]);
    client.close("base.json");
    assert_eq!(client.faults(), NONE);
}

#[test]
fn a_parent_may_exist_only_in_the_editor() {
    let mut client = Client::start(server(), modern(), &[]);
    client.open_with("[id]/a b/app.json", r#"{"extends": "./new/base.json"}"#);
    let missing = ["[id]/a b/app.json 0:12-29 extends-not-found"];
    assert_eq!(client.faults(), missing);
    client.open_with("[id]/a b/new/base.json", "{}");
    assert_eq!(client.faults(), NONE);
    client.close("[id]/a b/new/base.json");
    assert_eq!(client.faults(), missing);
}

#[test]
fn a_fault_that_many_inherit_shows_once() {
    let mut client = Client::start(serving(tsconfig()), modern(), &[("base.json", MISSPELLED)]);
    for child in ["a/app.json", "b/app.json"] {
        client.open_with(child, r#"{"extends": "../base.json"}"#);
    }
    assert_eq!(client.faults().len(), 3);
    client.close("a/app.json");
    assert_eq!(client.faults(), ["b/app.json 0:12-26 tsconfig", "base.json 1:10-17 tsconfig"]);
}

#[test]
fn columns_are_in_the_first_encoding_that_the_client_offers() {
    for (offered, chosen, columns) in [
        (json!(null), "utf-16", "10-17"),
        (json!(["utf-8", "utf-16"]), "utf-8", "13-20"),
        (json!(["ebcdic", "utf-32"]), "utf-32", "9-16"),
    ] {
        let mut client = Client::connect(serving(tsconfig()), &[]);
        let capabilities =
            client.initialize("", json!({"general": {"positionEncodings": offered}}));
        assert_eq!(capabilities["positionEncoding"], chosen);
        client.open_with("app.json", &MISSPELLED.replace("targt", "targe"));
        assert_eq!(client.faults(), [format!("app.json 1:{columns} tsconfig")]);
        client.edit(
            "app.json",
            &MISSPELLED.replace("targt\"", "lib\"  ").replace("\"es2020\"", "[]"),
        );
        let start = columns.split('-').next().unwrap().parse().unwrap();
        assert_eq!(client.ask("hover", "app.json", 1, start)["range"]["start"]["character"], start);
    }
}

#[test]
fn a_fault_of_a_whole_object_underlines_its_first_line() {
    let loader = Loader::builder().schema(json!({"required": ["name"]}));
    let mut client = Client::start(serving(loader), modern(), &[]);
    client.open_with("app.json", "{\n  \"a\": 1\n}");
    assert_eq!(client.faults(), ["app.json 0:0-1 schema"]);
}

#[test]
fn a_fault_in_no_file_shows_at_the_start() {
    let schema = json!({"properties": {"port": {"type": "integer"}}});
    let loader = Loader::builder()
        .schema(schema)
        .flags(["port=x".parse::<cfg_loader::Assignment>().unwrap()]);
    let mut client = Client::start(serving(loader), modern(), &[]);
    client.open_with("app.json", "{}");
    assert_eq!(client.faults(), ["app.json 0:0-0 schema"]);
    assert!(client.shown["app.json"][0]["message"].as_str().unwrap().starts_with("in --set port"));
}

#[test]
fn a_warning_is_a_warning() {
    let mut client = Client::start(server(), modern(), &[]);
    client.open_with("app.json", r#"{"a": 1, "a": 2}"#);
    client.settle();
    assert_eq!(client.shown["app.json"][0]["severity"], 2);
}

fn with_a_fallback() -> Client {
    let loader = Loader::builder().schema(json!({"required": ["name"]})).build().unwrap();
    let server = cfg_lsp::Server::new(loader.clone(), |_| false)
        .fallback(move |file, _| Some(loader.partial().load_file(file).into()));
    Client::start(server, modern(), &[])
}

#[test]
fn a_fallback_gives_way_to_an_heir() {
    let mut client = with_a_fallback();
    client.open_with("base.json", "{}");
    assert_eq!(client.faults(), ["base.json 0:0-2 schema"]);
    client.open_with("own.json", r#"{"extends": "./base.json", "name": "a"}"#);
    assert_eq!(client.faults(), NONE);
    client.edit("own.json", r#"{"name": "a"}"#);
    assert_eq!(client.faults(), ["base.json 0:0-2 schema"]);
}

#[test]
fn fallbacks_in_a_cycle_still_show_it() {
    let mut client = with_a_fallback();
    client.open_with("a.json", r#"{"extends": "./b.json", "name": 1}"#);
    client.open_with("b.json", r#"{"extends": "./a.json", "name": 1}"#);
    client.settle();
    assert!(
        ["a.json", "b.json"].iter().all(|file| client.shown[*file][0]["code"] == "extends-cycle")
    );
}

#[test]
fn an_edit_reloads_only_the_configs_that_depend_on_the_file() {
    let loads = Arc::new(Mutex::new(Vec::new()));
    let noted = Arc::clone(&loads);
    let loader = Loader::builder().validate(move |config, _| {
        noted.lock().unwrap().push(config.pointer("/name").unwrap().to_string());
    });
    let mut client = Client::start(serving(loader), modern(), &[("base.json", "{}")]);
    client.open_with("a/app.json", r#"{"name": 1, "extends": "../base.json"}"#);
    client.open_with("b/app.json", r#"{"name": 2}"#);
    client.open("base.json");
    client.settle();
    loads.lock().unwrap().clear();

    client.edit("base.json", r#"{"a": 1}"#);
    client.report_change("other/base.json");
    client.ask("hover", "a/app.json", 0, 2);
    client.ask("hover", "b/app.json", 0, 2);
    assert_eq!(*loads.lock().unwrap(), ["1"]);
}

#[cfg(unix)]
#[test]
fn a_file_that_is_open_through_a_link_gets_its_diagnostics_there() {
    let files = [("app.json", CHILD), ("base.json", "{}")];
    let mut client = Client::start(server(), modern(), &files);
    std::os::unix::fs::symlink("base.json", client.path("link.json")).unwrap();
    client.open("app.json");
    client.open_with("link.json", "[]");
    let through_the_link = ["app.json 0:12-25 not-object", "link.json 0:0-2 not-object"];
    assert_eq!(client.faults(), through_the_link);
    client.open("base.json");
    client.close("base.json");
    assert_eq!(client.faults(), through_the_link);
}

fn fixes(client: &mut Client, file: &str, line: u32, character: u32, only: Value) -> Vec<String> {
    let at = json!({"line": line, "character": character});
    let params = json!({
        "textDocument": {"uri": client.uri(file)},
        "range": {"start": at, "end": at},
        "context": {"diagnostics": [], "only": only},
    });
    let actions = client.request("textDocument/codeAction", params)["result"].take();
    let describe = |action: &Value| {
        let edit = &action["edit"]["changes"][client.uri(file)][0];
        format!("{} {}", span(&edit["range"]), edit["newText"].as_str().unwrap())
    };
    actions.as_array().unwrap().iter().map(describe).collect()
}

#[test]
fn a_suggestion_is_a_quick_fix() {
    let files = [("app.json", CHILD), ("base.json", MISSPELLED)];
    let mut client = Client::start(serving(tsconfig()), modern(), &files);
    client.open("app.json");
    client.open("base.json");
    assert_eq!(fixes(&mut client, "base.json", 1, 12, json!(null)), [r#"1:10-17 "target""#]);
    assert_eq!(fixes(&mut client, "base.json", 1, 12, json!(["refactor"])), NONE);
    assert_eq!(fixes(&mut client, "base.json", 0, 0, json!(null)), NONE);
    assert_eq!(fixes(&mut client, "app.json", 0, 14, json!(null)), NONE);

    client.edit("app.json", r#"{"extends": './bsae.json'}"#);
    let found = fixes(&mut client, "app.json", 0, 14, json!(["quickfix"]));
    assert_eq!(found, ["0:12-25 './base.json'"]);
}

#[test]
fn a_fix_is_spelled_in_the_format_of_its_file() {
    let schema = json!({"properties": {"level": {"enum": ["warning", "error"]}}});
    let mut client = Client::start(serving(Loader::builder().schema(schema)), modern(), &[]);
    client.open_with("app.yaml", "level: eror\n");
    client.open_with("app.toml", "level = 'eror'\n");
    assert_eq!(fixes(&mut client, "app.yaml", 0, 8, json!(null)), ["0:7-11 error"]);
    assert_eq!(fixes(&mut client, "app.toml", 0, 9, json!(null)), ["0:8-14 'error'"]);
}

#[test]
fn a_byte_order_mark_counts_only_if_the_client_sends_it() {
    let marked = "\u{feff}{\"compilerOptions\": {\"targt\": 1}}";
    let files = [("app.json", CHILD), ("base.json", marked)];
    let mut client = Client::start(serving(tsconfig()), modern(), &files);
    client.open("app.json");
    client.open("base.json");
    assert_eq!(fixes(&mut client, "base.json", 0, 25, json!(null)), [r#"0:22-29 "target""#]);
    assert_eq!(span(&client.ask("hover", "base.json", 0, 19)["range"]), "0:2-19");
    client.close("base.json");
    assert_eq!(client.faults()[1], "base.json 0:21-28 tsconfig");
}
