//! The command's manners: streams, exit statuses and odd inputs.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn cfgx(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cfgx"));
    command.current_dir(folder).args(arguments.split(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(folder: &TempDir, arguments: &str, input: &[u8]) -> (Option<i32>, String, String) {
    let mut child = cfgx(folder, arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn wrong_usage_is_status_2_and_a_bad_spec_is_1_with_no_records() {
    let folder = folder(&[("a.json", "{}"), ("spec.json", "{nope: 1}")]);
    for (arguments, status) in [
        ("show", 2),
        ("show --format json a.json a.json", 2),
        ("show --set nothing a.json", 2),
        ("show --preset heft --spec spec.json a.json", 2),
        ("check --jobs 0 a.json", 2),
        ("show --format jsonl --spec spec.json a.json", 1),
        ("show --format jsonl --schema gone.json a.json", 1),
        ("show --paths-from gone.txt", 1),
    ] {
        let (code, stdout, stderr) = run(&folder, arguments, b"");
        assert_eq!((code, &*stdout), (Some(status), ""), "{arguments}");
        assert!(stderr.starts_with("error"), "{stderr}");
    }
}

#[test]
fn format_json_is_the_plain_config() {
    let folder = folder(&[("a.json", "{a: 1}")]);
    let (code, stdout, _) = run(&folder, "show --format json --paths-from -", b"a.json");
    assert_eq!((code, &*stdout), (Some(0), "{\n  \"a\": 1\n}\n"));
}

#[test]
fn people_see_some_of_a_flood_and_records_have_all() {
    let folder = folder(&[("a.json", &format!("{{{}}}", "a: 1,\n".repeat(101)))]);
    let (_, _, stderr) = run(&folder, "show a.json", b"");
    assert_eq!(stderr.matches("warning[").count(), 60);
    assert!(stderr.contains("`a.json` has 40 more warnings"), "{stderr}");
    let (_, record, _) = run(&folder, "show --format jsonl a.json", b"");
    assert_eq!(record.matches("duplicate-key").count(), 100);
}

#[test]
fn a_spec_reads_the_variables_of_the_process() {
    let folder = folder(&[("spec.json", "{envPrefix: 'ACME'}"), ("a.json", "{lineWidth: 1}")]);
    let mut explain = cfgx(&folder, "explain --format json --spec spec.json a.json");
    let output = explain.env("ACME_LINE_WIDTH", "2").output().unwrap();
    let entry = &serde_json::from_slice::<Value>(&output.stdout).unwrap()[0];
    assert_eq!((&entry["value"], &entry["source"]), (&2.into(), &"$ACME_LINE_WIDTH".into()));
    assert!(entry.get("file").is_none());
}

#[test]
fn a_list_of_paths_may_be_saved_in_any_usual_way() {
    let folder = folder(&[("é.json", "{}")]);
    let text = "\u{feff}é.json\r\n\r\ngone.json\r\n";
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for list in [text.as_bytes(), &wide] {
        let (code, stdout, _) = run(&folder, "check --format jsonl --paths-from -", list);
        let expected = "{\"input\":\"é.json\",\"status\":\"ok\"}\n{\"input\":\"gone.json\",\"status\":\"missing\"}\n";
        assert_eq!((code, &*stdout), (Some(1), expected));
    }
    let (_, _, stderr) = run(&folder, "check --paths-from -", b"a\n\xe9.json");
    assert!(stderr.starts_with("error[encoding]") && stderr.contains("-:2:1"), "{stderr}");
    let (_, _, stderr) = run(&folder, "check --paths-from -", b"base.json\0tool.json\0");
    assert!(stderr.contains("it has NUL characters"), "{stderr}");
}

#[test]
fn a_broken_base_is_reported_once_at_any_job_count() {
    let folder = folder(&[("base.json", "{a: }")]);
    let mut list = String::new();
    for index in 0..300 {
        std::fs::write(folder.path().join(format!("{index}.json")), "{extends: './base'}").unwrap();
        list += &format!("{index}.json\n");
    }
    let alone = run(&folder, "check --jobs 1 --paths-from -", list.as_bytes());
    assert_eq!(alone.1, "300 checked: 0 ok, 0 missing, 300 invalid\n");
    assert!(
        alone.2.matches("error[").count() == 1 && alone.2.contains("affects 300 inputs"),
        "{}",
        alone.2
    );
    assert_eq!(run(&folder, "check --jobs 5 --paths-from -", list.as_bytes()), alone);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let hostile = r#"{"k\u001b\u009b": "\u202e\u007f", "k\u001b\u009b": "\u001b[2J\u009b"}"#;
    let folder = folder(&[("a.json", hostile)]);
    for arguments in ["show", "show --format jsonl", "explain", "explain --format json"] {
        let (code, stdout, stderr) = run(&folder, &format!("{arguments} a.json"), b"");
        assert_eq!(code, Some(0));
        assert!(
            !(stdout + &stderr).contains(['\x1b', '\u{9b}', '\u{202e}', '\x7f']),
            "{arguments}"
        );
    }
    let shown: Value = serde_json::from_str(&run(&folder, "show a.json", b"").1).unwrap();
    assert_eq!(shown, serde_json::from_str::<Value>(hostile).unwrap());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let big = format!("{{l: [{}]}}", "1,".repeat(50_000));
    let folder = folder(&[("a.json", &big)]);
    for arguments in ["show a.json a.json a.json", "explain a.json"] {
        let mut child = cfgx(&folder, arguments).spawn().unwrap();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{arguments}");
    }
}

#[test]
fn it_has_a_version_examples_and_completions() {
    let folder = folder(&[]);
    assert_eq!(run(&folder, "--version", b"").1, format!("cfgx {}\n", env!("CARGO_PKG_VERSION")));
    for command in ["show", "check", "explain", "files", "match"] {
        assert!(
            run(&folder, &format!("{command} --help"), b"")
                .1
                .contains(&format!("\n  cfgx {command} "))
        );
    }
    assert!(run(&folder, "completions bash", b"").1.contains("--paths-from"));
}

#[test]
fn a_script_without_node_says_so() {
    let folder = folder(&[("a.cjs", "module.exports = {};")]);
    let output =
        cfgx(&folder, "show --allow-js a.cjs").env("PATH", folder.path()).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(stderr.starts_with("error[script]") && stderr.contains("not on the PATH"), "{stderr}");
}
