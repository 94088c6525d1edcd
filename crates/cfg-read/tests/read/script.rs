use std::fs;
use std::time::Duration;

use cfg_read::{Reader, ReaderBuilder};
use cfg_tree::Diagnostic;

use crate::brief;

fn evaluate(builder: ReaderBuilder, name: &str, code: &str) -> Result<String, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    fs::write(&file, code).unwrap();
    let document = builder.allow_scripts(true).build().snapshot().read(&file)?.unwrap();
    Ok(document.root()?.to_string())
}

#[test]
#[ignore = "needs Node.js"]
fn a_url_is_its_text() {
    let code = "export default {plugins: [new URL('b.js', 'file:///a/')]}";
    let value = evaluate(Reader::builder(), "a.mjs", code).unwrap();
    assert_eq!(value, r#"{"plugins":["file:///a/b.js"]}"#);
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

#[test]
#[ignore = "needs Node.js"]
fn a_script_sees_what_it_would_if_a_tool_imported_it() {
    for (name, code) in [
        ("a.mjs", "export default [typeof require, typeof __dirname, typeof module, typeof fs].every(it => it == 'undefined')"),
        ("a.cjs", "module.exports = typeof report == 'undefined' && typeof path == 'undefined'"),
        ("a.cjs", "module.exports = require.main !== module && !process.argv.includes(__filename)"),
        ("a.cjs", "module.exports = process.argv.length == 2 && process.execArgv.length == 0"),
        ("a.cjs", "module.exports = require('fs').existsSync(process.argv[1])"),
        ("a.cjs", "process.chdir('/'); process.exit = JSON.stringify = null; module.exports = true"),
        ("a.cjs", "Object.prototype.toJSON = () => 1; module.exports = true"),
        ("a.cjs", "module.exports = Promise.resolve(true)"),
        (
            "a.mjs",
            "import {Worker, isMainThread, parentPort} from 'node:worker_threads';
             export default isMainThread
               ? await new Promise(done => new Worker(new URL(import.meta.url)).on('message', done))
               : parentPort.postMessage(true)",
        ),
        (
            "a.cjs",
            "if (process.send) process.send(true);
             else module.exports = new Promise(done => require('child_process').fork(__filename).on('message', done))",
        ),
    ] {
        assert_eq!(evaluate(Reader::builder(), name, code).unwrap(), "true", "{code}");
    }
    let code = "let reads = 0;
        module.exports = [{get a() { return ++reads }}, require('vm').runInNewContext('({b: 2})')]";
    assert_eq!(evaluate(Reader::builder(), "a.cjs", code).unwrap(), r#"[{"a":1},{"b":2}]"#);
}

#[test]
#[ignore = "needs Node.js"]
fn typescript_runs_if_node_can_run_it() {
    let asked =
        std::process::Command::new("node").args(["-p", "!!process.features.typescript"]).output();
    let can_run_it = asked.unwrap().stdout.starts_with(b"true");
    for (name, code) in [
        ("a.mts", "const a: number = 1; export default {a}"),
        ("a.ts", "const a: number = 1; export default {a}"),
        ("a.cts", "const a: number = 1; module.exports = {a}"),
    ] {
        let outcome = evaluate(Reader::builder(), name, code);
        if can_run_it {
            assert_eq!(outcome.unwrap(), r#"{"a":1}"#);
        } else {
            assert!(outcome.unwrap_err().to_string().contains("cannot run TypeScript"), "{name}");
        }
    }
}

#[test]
fn typescript_that_is_only_data_needs_no_node_where_scripts_are_allowed() {
    assert_eq!(evaluate(Reader::builder(), "a.ts", "{a: 1}").unwrap(), r#"{"a":1}"#);
}

#[test]
#[ignore = "needs Node.js"]
fn a_change_to_an_import_has_the_script_evaluated_again() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    let reader = Reader::builder().allow_scripts(true).build();
    let write = |name: &str, text: &str| {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), text).unwrap();
        reader.invalidate(root.join(name))
    };
    let read = || {
        let files = reader.snapshot();
        let document = files.read(&root.join("app/a.mjs")).map(Option::unwrap);
        (document.map(|document| document.root().unwrap().clone()), files.into_dependencies())
    };
    write("app/a.mjs", "export {default} from './b%20.mjs?query'");
    let (first, mut dependencies) = read();
    assert!(first.is_err());
    for (name, text, expected) in [
        ("app/b .mjs", "import c from './c.cjs'; export default c", None),
        ("app/c.cjs", "module.exports = require('./d')", None),
        ("app/d.json", "1", Some("1")),
        ("app/d.json", "2", Some("2")),
        // It comes before `d.json`.
        ("app/d.js", "module.exports = require('p/x')", None),
        ("node_modules/p/package.json", "{}", None),
        ("node_modules/p/x.js", "module.exports = 3", Some("3")),
        (
            "node_modules/p/package.json",
            r#"{"exports": {"./x": "./package.json"}}"#,
            Some(r#"{"exports":{"./x":"./package.json"}}"#),
        ),
        ("app/node_modules/p/x.js", "module.exports = 4", Some("4")),
    ] {
        assert!(write(name, text).affect(&dependencies), "{name}");
        let value;
        (value, dependencies) = read();
        assert_eq!(value.ok().map(|value| value.to_string()).as_deref(), expected, "{name}");
    }
    write("app/d.js", "module.exports = {}");
    let (before, dependencies) = read();
    assert!(dependencies.files().contains(&&*root.join("app/c.cjs")));
    assert!(!write("app/other.js", "").affect(&dependencies));
    assert!(read().0.unwrap().is_same(&before.unwrap()));
}

#[test]
fn a_script_that_is_not_utf8_is_not_run() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.cjs");
    let utf16 = cfg_tree::Encoding::Utf16Le.encode("\u{feff}exports.a = 1");
    for (bytes, expected) in
        [(&b"exports.a = 'caf\xe9'"[..], "encoding@1:17"), (&utf16, "encoding@1:1")]
    {
        fs::write(&file, bytes).unwrap();
        let reader = Reader::builder().allow_scripts(true).build();
        assert_eq!(brief(&reader.snapshot().read(&file).unwrap_err()), expected);
    }
}
