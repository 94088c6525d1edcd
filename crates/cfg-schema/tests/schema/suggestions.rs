//! Suggestions as changes of text, and values that come from no file.

use cfg_schema::Schema;
use cfg_tree::{Diagnostic, Key, Node, Object, Source};
use serde_json::json;

fn validate(members: impl IntoIterator<Item = (Key, Node)>) -> Vec<Diagnostic> {
    let level = json!({"anyOf": [{"type": "integer"}, {"enum": ["warning", "don't"]}]});
    let schema = json!({"properties": {"level": level}, "additionalProperties": false});
    Schema::new(&schema.into()).unwrap().validate(&Object::from_iter(members).into())
}

/// The members of a text of lines such as `key: 'value'`.
fn members(text: &str) -> Vec<(Key, Node)> {
    let source = Source::new("a.yaml", text);
    let word = |written: &str| {
        let start = written.as_ptr().addr() - text.as_ptr().addr();
        (written.trim_matches(['"', '\'']).to_owned(), source.origin(start..start + written.len()))
    };
    let member = |line: &str| {
        let (key, value) = line.split_once(": ").unwrap();
        let ((key, key_origin), (value, origin)) = (word(key), word(value));
        (Key::from(&*key).at(key_origin), Node::from(value).at(origin))
    };
    text.lines().map(member).collect()
}

#[test]
fn a_suggested_key_or_value_is_a_replacement_in_the_right_quotes() {
    for (written, expected) in [
        ("levl: warning", "level: warning"),
        ("\"levl\": warning", "\"level\": warning"),
        ("level: 'warnin'", "level: 'warning'"),
        ("level: 'dont'", "level: \"don't\""),
    ] {
        let replacement = validate(members(written))[0].replacement().unwrap();
        let mut text = written.to_owned();
        text.replace_range(replacement.origin.range(), &replacement.text);
        assert_eq!(text, expected);
    }
}

#[test]
fn no_replacement_writes_a_key_twice() {
    let error = &validate(members("level: warning\nlevl: warning"))[0];
    assert_eq!(error.help(), Some("did you mean `level`, which is set too?"));
    assert!(error.replacement().is_none());
}

#[test]
fn an_error_about_a_variable_names_it() {
    let value = Node::from("warnin").at(Source::named("$ACME_X", "warnin").origin(0..6));
    for key in ["level", "levl"] {
        let error = &validate([(Key::from(key), value.clone())])[0];
        assert_eq!(error.origin().unwrap().source().name(), Some("$ACME_X"));
        assert!(error.help().unwrap().starts_with("did you mean") && error.replacement().is_none());
    }
}
