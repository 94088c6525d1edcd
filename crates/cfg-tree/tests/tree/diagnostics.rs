//! Diagnostics as text, as records and as fixes.

use cfg_tree::{Code, Diagnostic, Source, nearest};
use serde_json::json;

fn error() -> Diagnostic {
    Diagnostic::error(Code::Custom, "bad")
}

#[test]
fn a_diagnostic_keeps_its_first_place_and_displays_safely() {
    let source = Source::new("a\x1b.json", "x\ny");
    let error = Diagnostic::error(Code::Custom, "bad \x07")
        .at(&source.origin(2..3))
        .at(&source.origin(0..1));
    assert_eq!(error.to_string(), r"a\u001b.json:2:1: bad \u0007");
    assert_eq!(
        json!(error),
        json!({
            "code": "custom", "severity": "error", "message": "bad \x07", "file": "a\x1b.json",
            "line": 2, "column": 1, "endLine": 2, "endColumn": 2,
        }),
    );
}

#[test]
fn a_whole_file_has_no_lines_and_is_named_once() {
    let warning = Diagnostic::warning(Code::Io, "gone").in_file("a").with_note("n").with_help("h");
    assert_eq!(warning.to_string(), "a: gone\n  note: n\n  help: h");
    assert_eq!(
        json!(warning),
        json!({
            "code": "io", "severity": "warning", "message": "gone", "file": "a",
            "help": "h", "notes": ["n"],
        }),
    );
    assert_eq!(Diagnostic::error(Code::Io, "`a` is gone").in_file("a").to_string(), "`a` is gone");
}

#[test]
fn a_named_source_stands_in_place_of_a_file() {
    let error = error().at(&Source::named("$PORT", "x").origin(0..1)).in_file("a.json");
    assert_eq!((error.to_string().as_str(), error.file()), ("$PORT: bad", None));
    assert_eq!(
        json!(error),
        json!({"code": "custom", "severity": "error", "message": "bad", "source": "$PORT"}),
    );
}

#[test]
fn a_suggestion_is_a_replacement_only_where_that_is_right() {
    for (written, word, expected) in [
        (r#""eror""#, "error", Some(r#""error""#)),
        ("'eror'", "error", Some("'error'")),
        ("'cant'", "can't", Some(r#""can't""#)),
        (r#""ab/cd""#, r"ab\cd", Some(r#""ab\\cd""#)),
        ("eror", "error", Some("error")),
        ("no-consle", "no-console", Some("no-console")),
        ("./bsae.yaml", "./base.yaml", Some("./base.yaml")),
        ("noconsole", "no-console", Some(r#""no-console""#)),
        ("ture", "true", Some(r#""true""#)),
        ("v1.5", "1.5", Some(r#""1.5""#)),
        (r#""error""#, "error", None),
        (r#""$lst.inheritanceType""#, "list", None),
        (r#""${LEVEL}""#, "error", None),
        (r#""er\u006fr""#, "error", None),
        (r#""""eror""""#, "error", None),
        ("[error]", "error", None),
        ("*error", "error", None),
        ("|\n error", "error", None),
        ("\"", "a", None),
        ("", "a", None),
    ] {
        let origin = Source::new("f", written).origin(0..written.len());
        let fix = error().with_suggestion(Some(word)).at(&origin).replacement();
        assert_eq!(fix.as_ref().map(|fix| fix.text.as_str()), expected, "{written}");
        assert!(fix.is_none_or(|fix| fix.origin == origin));
    }
    let variable = Source::named("$LEVEL", "eror").origin(0..4);
    assert_eq!(error().at(&variable).with_suggestion(Some("error")).replacement(), None);
}

#[test]
fn a_given_replacement_wins_and_may_be_elsewhere() {
    let source = Source::new("f", "eror x");
    let error = error().at(&source.origin(0..4)).with_replacement(&source.origin(5..5), ",");
    let fix = error.with_suggestion(Some("error")).replacement().unwrap();
    assert_eq!((fix.origin.range(), fix.text.as_str()), (5..5, ","));
}

#[test]
fn the_nearest_name_ignores_case_and_must_be_close() {
    assert_eq!(nearest("OUTDIR", ["outFile", "outDir"]), Some("outDir"));
    assert_eq!(nearest("rulse", ["roles", "rules"]), Some("rules"));
    assert_eq!(nearest("a", ["b"]), None);
    assert_eq!(nearest("", ["a"]), None);
}
