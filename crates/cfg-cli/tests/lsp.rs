//! Which loader `cfgx lsp` gives each file, and its exit statuses. `cfg-lsp` tests the rest.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

fn run(folder: &Path, options: &[&str], messages: &[Value]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cfgx"));
    command.current_dir(folder).arg("lsp").args(options);
    command.stderr(Stdio::piped());
    let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = server.stdin.take().unwrap();
    for body in messages.iter().map(Value::to_string) {
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }
    drop(input);
    server.wait_with_output().unwrap()
}

/// Opens the first `open` files, and gives `file code` for each diagnostic that then shows.
fn faults(options: &[&str], open: usize, files: &[(&str, &str)]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    let prefix = format!("file://{}/", root.display());
    let mut messages = vec![json!({"id": 1, "method": "initialize"})];
    for (index, (name, text)) in files.iter().enumerate() {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), text).unwrap();
        if index < open {
            let uri = format!("{prefix}{name}");
            let document = json!({"uri": uri, "languageId": "", "version": 1, "text": text});
            let params = json!({"textDocument": document});
            messages.push(json!({"method": "textDocument/didOpen", "params": params}));
        }
    }
    messages.extend([json!({"id": 2, "method": "shutdown"}), json!({"method": "exit"})]);
    let output = run(&root, options, &messages);
    assert!(output.status.success());
    assert!(!root.join("ran").exists(), "a script was run");

    let mut shown = BTreeMap::new();
    for frame in String::from_utf8(output.stdout).unwrap().split("Content-Length: ").skip(1) {
        let message: Value = serde_json::from_str(frame.split_once("\r\n\r\n").unwrap().1).unwrap();
        if let Some(diagnostics) = message["params"]["diagnostics"].as_array() {
            let file = message["params"]["uri"].as_str().unwrap().replace(&prefix, "");
            let line = |each: &Value| format!("{file} {}", each["code"].as_str().unwrap());
            shown.insert(file.clone(), diagnostics.iter().map(line).collect::<Vec<_>>());
        }
    }
    shown.into_values().flatten().collect()
}

#[test]
fn a_file_is_loaded_by_its_name_or_its_heirs_or_else_if_it_extends_a_file() {
    let files = [
        ("tsconfig.app.json", r#"{"extends": "./base.json"}"#),
        ("base.json", r#"{"compilerOptions": {"targt": 1}}"#),
        ("own.yaml", "extends: ./gone.yaml"),
        ("data.json", "[1, 2]"),
        ("package.json", r#"{"name": "a"}"#),
        (".eslintrc.json", r#"{"extends": ["eslint:recommended"]}"#),
    ];
    let expected =
        ["base.json tsconfig", "own.yaml extends-not-found", "tsconfig.app.json tsconfig"];
    assert_eq!(faults(&["--stdio"], files.len(), &files), expected);
}

#[test]
fn the_installed_tools_schema_validates_its_config() {
    let files = [
        ("config/heft.json", r#"{"phasesByNam": {}}"#),
        ("package.json", r#"{"name": "a"}"#),
        ("node_modules/@rushstack/heft/package.json", r#"{"name": "@rushstack/heft"}"#),
        (
            "node_modules/@rushstack/heft/lib/schemas/heft.schema.json",
            r#"{"properties": {"phasesByName": {}}, "additionalProperties": false}"#,
        ),
    ];
    assert_eq!(faults(&[], 1, &files), ["config/heft.json schema"]);
}

#[test]
fn a_rigs_fault_shows_once_in_rig_json() {
    let files = [("config/rig.json", r#"{"rigPackageName": "gone-rig"}"#), ("package.json", "{}")];
    assert_eq!(faults(&[], 1, &files), ["config/rig.json rig"]);
}

#[test]
fn a_spec_takes_its_own_files_alone() {
    let files = [
        ("config/tool.json", "[]"),
        ("other.json", "[]"),
        ("tsconfig.json", "[]"),
        ("spec.json", r#"{"projectRelativeFilePath": "config/tool.json"}"#),
    ];
    assert_eq!(faults(&["--spec", "spec.json"], 3, &files), ["config/tool.json not-object"]);
}

#[test]
fn a_spec_that_names_no_file_takes_any() {
    let files = [("other.json", "[]"), ("README.md", "# a"), ("spec.json", "{}")];
    assert_eq!(faults(&["--spec", "spec.json"], 2, &files), ["other.json not-object"]);
}

#[test]
fn no_script_runs_unless_it_is_allowed_and_is_a_config() {
    let script = "require('fs').writeFileSync('ran', ''); module.exports = {};";
    let files = [
        ("prettier.config.cjs", script),
        ("own.json", r#"{"extends": "./a.json"}"#),
        ("a.json", r#"{"extends": "./prettier.config.cjs"}"#),
    ];
    assert_eq!(faults(&[], 2, &files), ["a.json script", "own.json script"]);
    assert!(faults(&["--allow-js"], 1, &[("build.cjs", script)]).is_empty());
}

#[test]
fn exit_without_shutdown_is_status_1_and_a_client_that_leaves_is_0() {
    for (messages, status) in [(&[json!({"method": "exit"})][..], 1), (&[], 0)] {
        let output = run(Path::new("."), &[], messages);
        assert_eq!((output.status.code(), &*output.stdout), (Some(status), &b""[..]));
    }
}
