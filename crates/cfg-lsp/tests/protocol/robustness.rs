//! Clients that misbehave, or go away.

use serde_json::{Value, json};

use crate::client::{Client, modern, server};

fn with_a_config() -> Client {
    let mut client = Client::start(server(), modern(), &[]);
    client.open_with("app.json", r#"{"😀": 1}"#);
    client
}

fn assert_works(client: &mut Client) {
    assert!(client.ask("hover", "app.json", 0, 1).is_object());
}

#[test]
fn a_malformed_body_is_refused() {
    let mut client = with_a_config();
    let deep = "[".repeat(100_000);
    for (body, id, code) in [
        (&b"{\"id\": 1,"[..], json!(null), -32700),
        (b"", json!(null), -32700),
        (b"\"\xff\"", json!(null), -32700),
        (deep.as_bytes(), json!(null), -32700),
        (br#"["exit"]"#, json!(null), -32600),
        (br#"{"id": 7}"#, json!(7), -32600),
        (br#"{"id": "a", "method": 1}"#, json!("a"), -32600),
        (br#"{"id": {}, "method": "shutdown"}"#, json!(null), -32600),
    ] {
        client.send(body);
        let answer = client.response();
        assert_eq!((&answer["id"], &answer["error"]["code"]), (&id, &json!(code)));
        assert_works(&mut client);
    }
}

#[test]
fn the_message_after_a_malformed_frame_is_found() {
    let mut client = with_a_config();
    let long = format!("Content-Type: x\r\n\r\n{}", "x".repeat(100_000));
    for frame in [
        "Content-Length: many\r\n\r\n{}",
        "Content-Length: -1\r\n\r\n{}",
        "Content-Length: 9999999999999999\r\n\r\n{}",
        &long,
    ] {
        client.send_bytes(frame.as_bytes());
        assert_eq!(client.response()["error"]["code"], -32700);
        assert_works(&mut client);
    }
    client.send_bytes(b"\r\n\xff stray text\n");
    assert_works(&mut client);
}

#[test]
fn unknown_methods_and_wrong_parameters_do_no_harm() {
    let mut client = with_a_config();
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(client.request("textDocument/hover", json!([1]))["error"]["code"], -32602);
    client.notify("no/such", json!({}));
    client.notify("$/cancelRequest", json!({"id": 1}));
    client.notify("textDocument/didChange", json!({"textDocument": 1}));
    client.send(r#"{"jsonrpc": "2.0", "id": 99, "error": {"code": 1, "message": "no"}}"#);
    client.edit("never-opened/app.json", "[");
    client.close("never-opened/app.json");
    assert_works(&mut client);
    assert!(client.shown.is_empty());
    assert!(matches!(&client.log[..], [line] if line.starts_with("`textDocument/didChange`")));
}

#[test]
fn a_position_past_the_end_is_cut_to_fit() {
    let mut client = with_a_config();
    for method in ["hover", "definition"] {
        for (line, character) in [(0, 99), (99, 0), (u32::MAX, u32::MAX)] {
            assert_eq!(client.ask(method, "app.json", line, character), Value::Null);
        }
    }
    assert!(client.ask("hover", "app.json", 0, 3).is_object(), "inside a surrogate pair");
}

#[test]
fn changes_to_ranges_are_applied_in_order() {
    let mut client = with_a_config();
    let change = |from: u32, to: u32, text: &str| {
        let at = |character| json!({"line": 0, "character": character});
        json!({"range": {"start": at(from), "end": at(to)}, "text": text})
    };
    client.change("app.json", json!([change(7, 8, "23"), change(99, 8, "5}")]));
    let hover = client.ask("hover", "app.json", 0, 1);
    assert!(hover["contents"]["value"].as_str().unwrap().contains("\n25\n"), "{hover}");
}

#[test]
fn a_uri_that_is_no_file_is_ignored() {
    let mut client = with_a_config();
    for uri in
        ["untitled:app.json", "git:/app.json?{\"ref\":1}", "file:app.json", "file:///%00/a", ""]
    {
        let document = json!({"uri": uri, "languageId": "json", "version": 1, "text": "["});
        client.notify("textDocument/didOpen", json!({"textDocument": document}));
        client.notify(
            "workspace/didChangeWatchedFiles",
            json!({"changes": [{"uri": uri, "type": 1}]}),
        );
        let params = json!({"textDocument": {"uri": uri}, "position": {"line": 0, "character": 0}});
        assert_eq!(client.request("textDocument/hover", params).get("result"), Some(&Value::Null));
        client.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }
    assert_works(&mut client);
    assert!(client.shown.is_empty() && client.log.is_empty());
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let mut client = Client::connect(server(), &[]);
    client.open_with("app.json", "[");
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert!(client.request("initialize", Value::Null)["result"].is_object());
    assert_eq!(client.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    assert!(client.shown.is_empty());
    client.notify("exit", Value::Null);
    client.leave().unwrap();
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let mut client = with_a_config();
    client.notify("exit", Value::Null);
    assert!(client.leave().is_err());
}

#[test]
fn the_server_ends_when_its_client_goes_away() {
    Client::connect(server(), &[]).leave().unwrap();
    let mut client = with_a_config();
    client.send_bytes(b"Content-Length: 100\r\n\r\n{");
    client.leave().unwrap();
    Client::connect(server(), &[]).stop_listening().unwrap();
}
