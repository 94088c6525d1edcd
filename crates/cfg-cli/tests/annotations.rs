//! `check --format github`.

use std::fs;
use std::path::Path;
use std::process::Command;

fn check(top: &Path, folder: &str, arguments: &[&str]) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cfgx"));
    command.args(["check", "--format", "github"]).args(arguments);
    let output =
        command.current_dir(top.join(folder)).env("GITHUB_WORKSPACE", top).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

#[cfg(unix)]
#[test]
fn neither_a_path_nor_a_message_starts_a_command() {
    let scratch = tempfile::tempdir().unwrap();
    let (top, folder) = (scratch.path().canonicalize().unwrap(), "a,b%\n::notice::c");
    fs::create_dir(top.join(folder)).unwrap();
    let text = r#"{"compilerOptions": {"x\r\n::notice::%0A": 1}}"#;
    fs::write(top.join(folder).join("tsconfig.json"), text).unwrap();

    for arguments in [&[][..], &["tsconfig.json"]] {
        let (status, stdout, stderr) = check(&top, folder, arguments);
        let start = "::warning title=cfgx tsconfig,file=a%2Cb%25%0A%3A%3Anotice%3A%3Ac/tsconfig.json,\
                     line=1,col=22::";
        assert!(stdout.starts_with(start) && stdout.contains("x%0D%0A::notice::%250A"), "{stdout}");
        assert_eq!((status, stdout.lines().count(), stderr.lines().count()), (Some(0), 1, 1));
    }
    assert_eq!(check(&top, folder, &["--deny-warnings"]).0, Some(1));
}

#[test]
fn a_failure_of_the_command_itself_is_an_annotation_too() {
    let top = tempfile::tempdir().unwrap();
    fs::write(top.path().join("spec.json"), "{ ##[error]").unwrap();
    for arguments in [&[][..], &["--spec", "spec.json"]] {
        let (status, stdout, stderr) = check(top.path(), ".", arguments);
        assert_eq!((status, stdout.lines().count(), &*stderr), (Some(1), 1, ""));
        assert!(stdout.starts_with("::error "), "{stdout}");
    }
}
