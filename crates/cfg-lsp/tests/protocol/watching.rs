//! Changes on disk.

use serde_json::{Value, json};

use crate::client::{Client, modern, server};

const NONE: [&str; 0] = [];
const CHILD: &str = r#"{"extends": "../base.json"}"#;

fn globs(client: &mut Client) -> Vec<Value> {
    client.settle();
    assert!(client.watchers.len() <= 1, "an old registration was left");
    client.watchers.values().flatten().map(|watcher| watcher["globPattern"].clone()).collect()
}

#[test]
fn absent_dependencies_are_watched_and_followed() {
    let mut client = Client::start(server(), modern(), &[]);
    client.open_with("app.json", r#"{"extends": "./presets/[v1].json"}"#);
    assert_eq!(client.faults(), ["app.json 0:12-33 extends-not-found"]);
    let watched = globs(&mut client);
    assert!(watched.contains(&json!("**/presets")), "{watched:?}");

    client.write("presets/[v1].json", "{}");
    client.report_change("presets");
    assert_eq!(client.faults(), NONE);
    assert!(globs(&mut client).contains(&json!("**/?v1?.json")));

    std::fs::remove_dir_all(client.path("presets")).unwrap();
    client.report_change("presets");
    assert_eq!(client.faults().len(), 1);
    client.close("app.json");
    assert_eq!(globs(&mut client), NONE);
}

#[test]
fn a_dependency_outside_the_workspace_is_watched_in_its_folder() {
    for relative in [true, false] {
        let mut client = Client::connect(server(), &[("deep/web/app.json", CHILD)]);
        let watching = json!({"dynamicRegistration": true, "relativePatternSupport": relative});
        client.initialize("deep/web", json!({"workspace": {"didChangeWatchedFiles": watching}}));
        client.open("deep/web/app.json");
        let watched = globs(&mut client);
        let is_the_parent = |glob: &Value| match glob.as_str() {
            Some(glob) => !relative && glob.ends_with("/deep/base.json"),
            None => client.name(&glob["baseUri"]) == "deep" && glob["pattern"] == "base.json",
        };
        assert!(watched.iter().any(is_the_parent), "{watched:?}");
    }
}

#[test]
fn a_search_for_a_package_does_not_have_the_whole_disk_watched() {
    let mut client = Client::start(server(), modern(), &[]);
    client.open_with("app.json", r#"{"extends": "preset/base.json"}"#);
    let watched = globs(&mut client);
    assert!(watched.contains(&json!("**/node_modules")), "{watched:?}");
    assert!(watched.iter().all(|glob| glob["baseUri"] != "file:///"), "{watched:?}");
}

#[test]
fn what_was_not_watched_for_a_while_is_read_again() {
    let files = [("a/app.json", CHILD), ("base.json", "{}"), ("app.json", "{}")];
    let mut client = Client::start(server(), modern(), &files);
    client.open("app.json");
    client.open("a/app.json");
    client.settle();
    client.close("a/app.json");
    client.settle();
    client.write("base.json", "[]");
    client.open("a/app.json");
    assert_eq!(client.faults().len(), 2);
}

#[test]
fn with_no_watchers_saving_and_opening_look_at_the_disk() {
    let files = [("a/app.json", CHILD), ("b/app.json", CHILD), ("base.json", "{}")];
    let mut client = Client::start(server(), json!({}), &files);
    client.open("a/app.json");
    assert_eq!(globs(&mut client), NONE);
    client.write("base.json", "[]");
    client.open("b/app.json");
    assert_eq!(client.faults()[0], "b/app.json 0:12-26 not-object");

    client.write("base.json", "{}");
    client
        .notify("textDocument/didSave", json!({"textDocument": {"uri": client.uri("a/app.json")}}));
    assert_eq!(client.faults(), NONE);
}

#[test]
fn a_parent_that_was_just_typed_is_watched_with_no_further_message() {
    let mut client = Client::start(server(), modern(), &[]);
    client.open_with("app.json", "{}");
    client.settle();
    client.edit("app.json", r#"{"extends": "./typed.json"}"#);
    assert_eq!(client.receive()["method"], "textDocument/publishDiagnostics");
    assert!(client.receive()["params"].to_string().contains("**/typed.json"));
}
