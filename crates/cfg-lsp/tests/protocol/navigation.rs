//! Hover and definition.

use cfg_loader::{Loader, Rules, Strategy};
use cfg_tsconfig::tsconfig;
use pulldown_cmark::{Event, Parser, Tag};
use serde_json::{Value, json};

use crate::client::{Client, modern, server, serving};

const NONE: [&str; 0] = [];
const FAMILY: [(&str, &str); 3] = [
    ("base.yaml", "level: 1\ntags: [a]\no:\n  p: 1\n"),
    ("mid.toml", "extends = './base.yaml'\nlevel = 2\n"),
    (
        "app.json",
        "{\"extends\": \"./mid.toml\",\n\"level\": 3,\n\"tags\": [\"b\"],\n\"o\": {\"q\":   2}}",
    ),
];

fn opened(server: cfg_lsp::Server, files: &[(&str, &str)]) -> Client {
    let mut client = Client::start(server, json!({}), files);
    files.iter().for_each(|(file, _)| client.open(file));
    client
}

fn hover(client: &mut Client, file: &str, line: u32, character: u32) -> String {
    let hover = client.ask("hover", file, line, character);
    hover["contents"]["value"].as_str().unwrap_or_default().replace(std::path::MAIN_SEPARATOR, "/")
}

fn definition(client: &mut Client, file: &str, line: u32, character: u32) -> Vec<String> {
    let locations = client.ask("definition", file, line, character);
    locations.as_array().into_iter().flatten().map(|location| client.place(location)).collect()
}

#[test]
fn a_setting_shows_its_merged_value_and_history_in_every_file_that_wrote_it() {
    let mut client = opened(server(), &FAMILY);
    let history = "/level in app.json\n\n3\n\n- set at app.json:2\n\
        - overrides 2 at mid.toml:2\n- overrides 1 at base.yaml:1";
    for (file, line, character) in [("app.json", 1, 2), ("app.json", 1, 9), ("base.yaml", 0, 0)] {
        assert_eq!(hover(&mut client, file, line, character), history);
    }
    assert_eq!(client.ask("hover", "app.json", 1, 2)["contents"]["kind"], "plaintext");
}

#[test]
fn definition_goes_down_the_history_one_step_at_a_time() {
    let mut client = opened(server(), &FAMILY);
    assert_eq!(definition(&mut client, "app.json", 1, 2), ["mid.toml 1:8-9"]);
    assert_eq!(definition(&mut client, "mid.toml", 1, 8), ["base.yaml 0:7-8"]);
    assert_eq!(definition(&mut client, "base.yaml", 0, 0), NONE);
    assert_eq!(definition(&mut client, "app.json", 2, 2), ["base.yaml 1:6-9"], "it is appended to");
}

#[test]
fn an_appended_element_is_explained_at_its_merged_index() {
    let mut client = opened(server(), &FAMILY);
    let expected = "/tags/1 in app.json\n\n\"b\"\n\n- set at app.json:3";
    assert_eq!(hover(&mut client, "app.json", 2, 10), expected);
    assert_eq!(definition(&mut client, "app.json", 2, 10), NONE);
}

#[test]
fn an_element_that_is_merged_by_key_is_followed() {
    let rules = Rules::heft().property("tasks", Strategy::merge_by("id"));
    let mut client = opened(
        serving(Loader::builder().rules(rules)),
        &[
            ("base.json", r#"{"tasks": [{"id": 1}, {"id": 2, "run": "a"}]}"#),
            ("app.json", r#"{"tasks": [{"id": 2, "run": "b"}], "extends": "./base.json"}"#),
        ],
    );
    assert!(hover(&mut client, "app.json", 0, 23).starts_with("/tasks/1/run in"));
    assert_eq!(definition(&mut client, "app.json", 0, 23), ["base.json 0:39-42"]);
}

#[test]
fn a_container_shows_its_strategy_and_who_has_a_part_in_it() {
    let mut client = opened(server(), &FAMILY);
    let text = hover(&mut client, "app.json", 3, 1);
    assert!(text.contains("{\n  \"p\": 1,\n  \"q\": 2\n}"), "{text}");
    assert!(text.contains("strategy merge") && text.contains("from base.yaml:4"), "{text}");
    assert_eq!(client.ask("hover", "app.json", 3, 11), Value::Null, "between members");
}

#[test]
fn a_value_that_went_with_its_container_shows_the_container() {
    let mut client = opened(serving(Loader::builder()), &FAMILY);
    let text = hover(&mut client, "base.yaml", 3, 2);
    assert!(text.starts_with("/o in app.json") && text.contains(r#"overrides {"p":1}"#), "{text}");
}

#[test]
fn a_deleted_setting_says_so() {
    let mut client = opened(
        serving(tsconfig()),
        &[
            ("base.json", r#"{"compilerOptions": {"strict": true}}"#),
            ("app.json", r#"{"compilerOptions": {"strict": null}, "extends": "./base.json"}"#),
        ],
    );
    let text = hover(&mut client, "app.json", 0, 23);
    assert!(text.ends_with("- deleted at app.json:1\n- overrides true at base.json:1"), "{text}");
    assert_eq!(definition(&mut client, "app.json", 0, 23), ["base.json 0:31-35"]);
}

#[test]
fn extends_shows_the_layers_and_leads_to_the_parent() {
    let mut client = opened(server(), &FAMILY);
    let layers = "Layers in app.json\n\n- base.yaml:1\n- mid.toml:1, named here\n- app.json:1\n\n\
        Each overrides those above it.";
    for character in [2, 14] {
        assert_eq!(hover(&mut client, "app.json", 0, character), layers);
        assert_eq!(definition(&mut client, "app.json", 0, character), ["mid.toml 0:0-0"]);
    }
    assert_eq!(definition(&mut client, "mid.toml", 0, 14), ["base.yaml 0:0-0"]);
}

#[test]
fn each_name_of_a_shared_parent_leads_to_it() {
    for server in [server(), serving(tsconfig())] {
        let mut client = opened(
            server,
            &[
                ("a.json", "{}"),
                ("b.json", r#"{"extends": "./a.json"}"#),
                ("app.json", r#"{"extends": ["./a.json", "./b.json"]}"#),
            ],
        );
        assert_eq!(definition(&mut client, "app.json", 0, 15), ["a.json 0:0-0"]);
        assert_eq!(definition(&mut client, "b.json", 0, 15), ["a.json 0:0-0"]);
        assert_eq!(definition(&mut client, "app.json", 0, 2), ["a.json 0:0-0", "b.json 0:0-0"]);
    }
}

#[test]
fn a_parent_shows_each_different_outcome_among_its_open_children() {
    let mut client = opened(server(), &[("base.json", r#"{"level": 0}"#)]);
    for child in 0..8 {
        let level = if child < 3 { String::new() } else { format!(r#", "level": {child}"#) };
        client.open_with(
            &format!("{child}/app.json"),
            &format!(r#"{{"extends": "../base.json"{level}}}"#),
        );
    }
    let text = hover(&mut client, "base.json", 0, 2);
    assert!(text.starts_with("/level in 0/app.json and 2 more open configs\n\n0\n"), "{text}");
    assert!(text.contains("/level in 5/app.json\n\n5\n"), "{text}");
    assert!(text.ends_with("It differs in 2 more open configs."), "{text}");
}

#[test]
fn half_typed_text_still_has_answers() {
    let mut client = opened(server(), &FAMILY);
    client.edit("app.json", "{\"extends\": \"./mid.toml\"\n\"level\": 3, \"other\": ");
    assert_eq!(definition(&mut client, "app.json", 1, 2), ["mid.toml 1:8-9"]);
}

#[test]
fn a_huge_value_is_cut() {
    let text = json!({"list": vec!["é"; 50_000], "text": "é".repeat(50_000)}).to_string();
    let mut client = opened(server(), &[("app.json", &text)]);
    for character in [2, text.chars().count() as u32 - 5] {
        let text = hover(&mut client, "app.json", 0, character);
        assert!(text.contains('…') && text.len() < 3_000, "{text}");
    }
}

#[test]
fn config_text_in_a_hover_stays_text() {
    let hostile =
        "`` ``` ![x](http://example.invalid/x) <img src=x> \n```\n# [a](command:b) \u{202e}";
    let parent = "x](y) `![z](w)` _a_.json";
    let base = json!({hostile: "`![x](y)`"}).to_string();
    let mut client = Client::start(server(), modern(), &[(parent, &base)]);
    let [key, extends] = [json!(hostile), json!(format!("./{parent}"))];
    client.open_with("app.json", &format!("{{{key}: {key},\n\"extends\": {extends}}}"));
    for line in [0, 1] {
        let contents = client.ask("hover", "app.json", line, 2)["contents"].take();
        let markdown = contents["value"].as_str().unwrap();
        assert!(contents["kind"] == "markdown" && !markdown.contains('\u{202e}'));
        let mut targets = Vec::new();
        for event in Parser::new(markdown) {
            match event {
                Event::Start(Tag::Link { dest_url, .. }) => {
                    targets.push(client.name(&json!(dest_url.strip_suffix("#L1").unwrap())));
                }
                Event::Start(Tag::Paragraph | Tag::List(_) | Tag::Item | Tag::CodeBlock(_)) => {}
                Event::Text(_) | Event::Code(_) | Event::End(_) => {}
                other => panic!("{other:?} in {markdown}"),
            }
        }
        targets.sort();
        assert_eq!(targets, ["app.json", parent]);
    }
}

#[test]
fn a_config_that_two_open_files_start_is_one_answer() {
    let loader = Loader::builder().build().unwrap();
    let server = cfg_lsp::Server::with_reader(loader.reader().clone(), move |file, _| {
        Some(loader.partial().load_file(file.with_file_name("app.json")).into())
    });
    let mut client = opened(server, &[("app.json", r#"{"a": 1}"#), ("rig.json", "{}")]);
    assert!(hover(&mut client, "app.json", 0, 2).starts_with("/a in app.json\n"));
}
