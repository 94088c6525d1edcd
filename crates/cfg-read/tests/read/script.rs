use std::time::Duration;

use cfg_read::{Reader, ReaderBuilder};
use cfg_tree::Diagnostic;

use crate::brief;

fn evaluate(builder: ReaderBuilder, name: &str, code: &str) -> Result<String, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    std::fs::write(&file, code).unwrap();
    let document = builder.allow_scripts(true).build().snapshot().read(&file)?.unwrap();
    Ok(document.root()?.to_string())
}

#[test]
#[ignore = "needs Node.js"]
fn the_default_export_is_the_value() {
    for (name, code) in [
        (
            "a.cjs",
            "console.log('{'); console.error('x'.repeat(1e6)); module.exports = {z: 1, a: [null]}",
        ),
        ("a.mjs", "setInterval(() => {}, 9); export default await {z: 1, a: [null]}"),
        ("a.js", "exports.__esModule = true; exports.default = {z: 1, a: [null]}"),
        ("-e it's #1 100% `é` $x.cjs", "module.exports = {z: 1, a: [null]}"),
    ] {
        assert_eq!(
            evaluate(Reader::builder(), name, code).unwrap(),
            r#"{"z":1,"a":[null]}"#,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs Node.js"]
fn failures_say_why() {
    for (name, code, expected, words) in [
        ("a.cjs", "\n  throw new Error('boom')", "script@2:3", "boom"),
        ("a b.mjs", "\n\nnull.x", "script@3:1", "TypeError"),
        ("a.cjs", "\nlet = = 1", "script@2:1", "SyntaxError"),
        ("a.cjs", "throw null", "script@1:1", "null"),
        ("a.cjs", "process.exit(0)", "script@1:1", "ended before"),
        ("a.mjs", "export const a = 1", "script@1:1", "default export is undefined"),
        ("a.cjs", "exports.a = {'b/c': [() => 1]}", "script@1:1", "`/a/b~1c/0` is a function"),
        ("a.cjs", "exports.a = /x/", "script@1:1", "`/a` is an instance of RegExp"),
        ("a.cjs", "exports.a = NaN", "script@1:1", "`/a` is NaN"),
        ("a.cjs", "exports.a = exports", "script@1:1", "`/a` is a circular"),
        ("a.cjs", "for (let i = 0; i < 128; i++) exports.a = [exports.a ?? 1]", "limit@1:1", "128"),
    ] {
        let error = evaluate(Reader::builder(), name, code).unwrap_err();
        assert_eq!(brief(&error), expected, "{code}: {error}");
        assert!(error.message().contains(words), "{code}: {error}");
    }
}

#[test]
#[ignore = "needs Node.js"]
fn a_script_that_hangs_is_ended() {
    let builder = Reader::builder().max_script_time(Duration::from_millis(200));
    let error = evaluate(builder, "a.cjs", "for (;;);").unwrap_err();
    assert!(error.message().contains("limit of 200ms"), "{error}");
}
