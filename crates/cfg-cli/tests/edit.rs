//! `set` and `unset`: streams, exit statuses and what is left on disk.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn run(folder: &TempDir, arguments: &str) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cfgx"));
    let output = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn each_edit_names_the_file_that_it_changed() {
    let folder = folder(&[("b.json", "{n: 1}"), ("c.yaml", "extends: ./b.json\n")]);
    for (arguments, said) in [
        ("set --at-origin c.yaml n -2", "changed b.json\n"),
        ("set c.yaml /n -2", "nothing to change\n"),
        ("set c.yaml flag --fast", "changed c.yaml\n"),
        ("unset c.yaml n", "changed c.yaml\n"),
    ] {
        assert_eq!(run(&folder, arguments), (Some(0), said.to_owned(), String::new()));
    }
    assert_eq!(read(&folder, "b.json"), "{n: -2}");
    assert_eq!(read(&folder, "c.yaml"), "extends: ./b.json\nflag: \"--fast\"\nn: null\n");
}

#[test]
fn a_dry_run_prints_a_diff_that_cannot_steer_a_terminal() {
    let text = "{\r\n\ta: 1 // \x1b[2J\r\n}\r\n";
    let folder = folder(&[("c.json", text)]);
    let diff = "--- c.json\n+++ c.json\n@@ -1,3 +1,3 @@\n {\r\n-\ta: 1 // \\u001b[2J\r\n+\ta: 2 // \\u001b[2J\r\n }\r\n";
    assert_eq!(run(&folder, "set c.json a 2 --dry-run"), (Some(0), diff.to_owned(), String::new()));
    assert_eq!(read(&folder, "c.json"), text);
}

#[test]
fn a_refusal_is_status_1_and_writes_nothing() {
    let folder = folder(&[("tsconfig.json", "{}"), ("s.json", "{maxProperties: 0}"), ("c.js", "")]);
    for (arguments, words) in [
        ("set --schema s.json tsconfig.json a 1", "error[schema]"),
        ("set --set a=2 tsconfig.json a 1", "`--set a` sets it"),
        ("set --deny-warnings tsconfig.json compilerOptions.stirct true", "nothing was written"),
        ("set c.js a 1", "error[edit]"),
        ("unset gone.json a", "error[io]"),
    ] {
        let (status, stdout, stderr) = run(&folder, arguments);
        assert_eq!((status, &*stdout), (Some(1), ""), "{arguments}");
        assert!(stderr.contains(words), "{stderr}");
    }
    assert_eq!(read(&folder, "tsconfig.json"), "{}");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_source_file_leads_to_its_config() {
    let folder = folder(&[
        ("tsconfig.json", "{files: ['a.ts']}"),
        ("a.ts", ""),
        (".prettierrc", "semi: true\n"),
    ]);
    assert_eq!(run(&folder, "set --for a.ts compilerOptions.strict true").0, Some(0));
    assert_eq!(run(&folder, "set --preset prettier --for a.ts semi false").0, Some(0));
    assert_eq!(
        read(&folder, "tsconfig.json"),
        "{files: ['a.ts'], compilerOptions: {strict: true}}"
    );
    assert_eq!(read(&folder, ".prettierrc"), "semi: false\n");
}
