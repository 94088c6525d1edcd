//! Windows paths, as strings, on any host.

use cfg_array::{ConfigArray, Entry, Pattern, Status};
use serde_json::json;

#[track_caller]
fn check(base: &str, matched: &[&str], external: &[&str]) {
    let array = ConfigArray::builder(base).build(json!([{"files": ["src/*.js"]}])).unwrap();
    for (paths, status) in [(matched, Status::Matched), (external, Status::External)] {
        for path in paths {
            assert_eq!(array.status(path), status, "{path} from {base}");
        }
    }
}

#[test]
fn a_drive_base() {
    for base in [r"C:\work\app", "c:/work/app/", r"\\?\C:\work\app"] {
        check(
            base,
            &[
                r"C:\work\app\src\a.js",
                "c:/WORK/App/src/a.js",
                r"\\?\C:\work\app\src\a.js",
                r"\work\app\src\a.js",
                r"src\a.js",
                r"C:src\a.js",
                r"..\app\.\src/a.js",
            ],
            &[
                r"D:\work\app\src\a.js",
                r"D:src\a.js",
                r"C:\work\apple\src\a.js",
                r"\src\a.js",
                r"..\a.js",
            ],
        );
    }
    check(r"C:\", &[r"C:\src\a.js", r"..\src\a.js"], &[r"\\host\share\src\a.js"]);
}

#[test]
fn a_network_base() {
    check(
        r"\\host\share\app",
        &[
            r"\\host\share\app\src\a.js",
            "//HOST/share/app/src/a.js",
            r"\\?\UNC\host\share\app\src\a.js",
            r"\app\src\a.js",
            r"..\..\..\app\src\a.js",
        ],
        &[r"\\host\other\app\src\a.js", r"C:\app\src\a.js", r"\\host", r"\\"],
    );
}

#[test]
fn base_folders_disregard_case_but_globs_do_not() {
    let entries = json!([{"basePath": r"Src\lib", "files": ["*.js"]}, {"ignores": ["dist/"]}]);
    let array = ConfigArray::builder(r"C:\app").build(entries).unwrap();
    assert_eq!(array.status(r"C:\app\src\LIB\a.js"), Status::Matched);
    assert_eq!(array.status(r"C:\app\src\lib\a.JS"), Status::Unconfigured);
    assert!(array.is_folder_ignored(r"C:\app\dist\"));
    assert!(!array.is_folder_ignored(r"C:\app\Dist"));
    assert_eq!(array.entries()[0].base_path().unwrap().to_str(), Some(r"C:\app\Src\lib"));
}

#[test]
fn a_predicate_sees_both_forms() {
    let exact = Pattern::predicate(|file| {
        file.path().to_str() == Some(r"C:\app\src\a.js") && file.relative() == "src/a.js"
    });
    let array = ConfigArray::builder("C:/app").build(Entry::new().with_files([exact])).unwrap();
    assert_eq!(array.status(r"src\a.js"), Status::Matched);
}
