//! Small repositories on the real disk.

use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;

use cfg_check::{Catalog, Check, Survey};
use cfg_loader::Reader;
use tempfile::TempDir;

fn repository(files: &[(&str, &str)]) -> TempDir {
    let root = tempfile::tempdir().unwrap();
    for (path, text) in files.iter().chain(&[(".git/HEAD", "")]) {
        write(&root.path().join(path), text);
    }
    root
}

fn write(file: &Path, text: &str) {
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::write(file, text).unwrap();
}

fn check() -> Check {
    Check::new(Catalog::new(Reader::new()).unwrap())
}

/// For each config, its path and then the codes of its errors, warnings and notes.
fn lines(survey: &Survey, root: &TempDir) -> Vec<String> {
    let line = |config: &cfg_check::CheckedConfig| {
        let path = config.input.path().strip_prefix(root.path()).unwrap();
        let mut words = vec![path.to_string_lossy().replace('\\', "/")];
        words.extend(config.errors.iter().chain(&config.warnings).map(|it| it.code().to_string()));
        words.extend(config.notes.iter().map(|note| format!("({})", note.code())));
        words.join(" ")
    };
    survey.configs.iter().map(line).collect()
}

#[track_caller]
fn assert_finds(files: &[(&str, &str)], expected: &[&str]) {
    let root = repository(files);
    assert_eq!(lines(&check().run(&[root.path()]).unwrap(), &root), expected);
}

#[test]
fn it_walks_as_git_does() {
    assert_finds(
        &[
            (".gitignore", "dist/\ntsconfig.*.json\n!tsconfig.kept.json\n{broken\n"),
            (".git/info/exclude", "mine/\n"),
            (".git/tsconfig.json", "{"),
            (".ignore", "a/\n"),
            (".storybook/tsconfig.json", "{}"),
            ("a-b/tsconfig.json", "{}"),
            ("a/node_modules/x/tsconfig.json", "{"),
            ("a/tsconfig.kept.json", "{}"),
            ("a/tsconfig.tmp.json", "{"),
            ("dist/tsconfig.json", "{"),
            ("mine/tsconfig.json", "{"),
        ],
        &[".storybook/tsconfig.json", "a-b/tsconfig.json", "a/tsconfig.kept.json"],
    );
}

#[test]
fn an_ignore_file_counts_with_no_repository_but_not_from_above_one() {
    let root = tempfile::tempdir().unwrap();
    write(&root.path().join(".gitignore"), "tsconfig.json\n");
    for file in ["tsconfig.json", "inner/tsconfig.json", "inner/.git/HEAD"] {
        write(&root.path().join(file), "{}");
    }
    let found = |folder| lines(&check().run(&[root.path().join(folder)]).unwrap(), &root);
    assert_eq!(found("inner"), ["inner/tsconfig.json"]);
    assert!(!found(".").contains(&"tsconfig.json".to_owned()));
}

#[test]
fn overlapping_folders_and_any_number_of_threads_give_one_answer() {
    let root = repository(&[("base.json", "{,}")]);
    for index in 0..60 {
        let file = root.path().join(format!("p/{index}/tsconfig.json"));
        write(&file, r#"{"extends": "../../base.json"}"#);
    }
    let alone = check().jobs(NonZeroUsize::MIN).run(&[root.path()]).unwrap();
    let folders = [root.path().join("p/7"), root.path().join("p")];
    let together = check().jobs(NonZeroUsize::new(6).unwrap()).run(&folders).unwrap();
    assert_eq!(alone.configs.len(), 60);
    assert_eq!(lines(&alone, &root), lines(&together, &root));
}

#[test]
fn a_manifest_is_a_config_only_with_the_section() {
    assert_finds(
        &[
            ("a/package.json", r#"{"prettier": {"semi": false}}"#),
            ("b/package.json", r#"{"devDependencies": {"prettier": "3"}}"#),
            ("c/package.json", "{ not even JSON"),
            ("d/package.json", r#"{"\u0070rettier": {}}"#),
            ("e/prettier.config.mjs", "export default {}"),
        ],
        &["a/package.json", "d/package.json", "e/prettier.config.mjs (script)"],
    );
}

#[test]
fn with_nothing_installed_no_package_is_a_fault() {
    assert_finds(
        &[
            ("a/config/rig.json", r#"{"rigPackageName": "x-rig"}"#),
            ("b/config/heft.json", r#"{"heftPlugins": [{"pluginPackage": "x"}]}"#),
            ("c/.prettierrc", r#""@acme/style""#),
            ("d/tsconfig.json", r#"{"extends": ["x/a.json", "./node_modules/@y/z/b.json"]}"#),
            ("e/config/rig.json", r#"{"rigPackageName": "not a name"}"#),
            ("f/base.json", "{}"),
            ("f/tsconfig.json", r#"{"extends": "base.json"}"#),
        ],
        &[
            "a (not-installed)",
            "b (not-installed)",
            "c/.prettierrc (not-installed)",
            "d/tsconfig.json (not-installed) (not-installed)",
            "e rig (no-schema)",
            "f/tsconfig.json extends-not-found",
        ],
    );
}

#[test]
fn once_something_is_installed_only_a_listed_package_may_be_absent() {
    assert_finds(
        &[
            ("package.json", r#"{"devDependencies": {"listed": "1", "here": "1"}}"#),
            ("node_modules/here/package.json", "{}"),
            (".gitignore", "node_modules\n"),
            ("a/tsconfig.json", r#"{"extends": "listed/base.json"}"#),
            ("b/tsconfig.json", r#"{"extends": "lsited/base.json"}"#),
            ("c/tsconfig.json", r#"{"extends": "here/gone.json"}"#),
            ("d/tsconfig.json", r#"{"extends": "../node_modules/here/gone.json"}"#),
            ("e/tsconfig.json", r#"{"extends": "./node_modules/here/base.json"}"#),
        ],
        &[
            "a/tsconfig.json (not-installed)",
            "b/tsconfig.json extends-not-found",
            "c/tsconfig.json extends-not-found",
            "d/tsconfig.json extends-not-found",
            "e/tsconfig.json extends-not-found",
        ],
    );
}

#[test]
fn a_missing_file_that_git_ignores_is_one_that_a_build_writes() {
    let bare = r#""compilerOptions": {"paths": {"a": ["src/a"]}}"#;
    assert_finds(
        &[
            (".gitignore", ".nuxt\n"),
            ("kit/.gitignore", "/.svelte-kit/\n"),
            (
                "kit/tsconfig.json",
                &format!(r#"{{"extends": "./.svelte-kit/tsconfig.json", {bare}}}"#),
            ),
            ("nuxt/tsconfig.json", r#"{"references": [{"path": "./.nuxt/tsconfig.app.json"}]}"#),
            ("other/tsconfig.json", r#"{"extends": "./.svelte-kit/tsconfig.json"}"#),
            ("package/tsconfig.json", r#"{"extends": ".nuxt/tsconfig.json"}"#),
            ("package/node_modules/.keep", ""),
            ("typo/.nuxt/tsconfig.json", "{}"),
            ("typo/tsconfig.json", r#"{"extends": "./.nuxt/tsconfg.json"}"#),
        ],
        &[
            "kit/tsconfig.json (not-generated)",
            "nuxt/tsconfig.json (not-generated)",
            "other/tsconfig.json extends-not-found",
            "package/tsconfig.json extends-not-found",
            "typo/tsconfig.json extends-not-found",
        ],
    );
}

#[test]
fn a_base_may_leave_base_url_to_its_children() {
    let bare = r#"{"compilerOptions": {"paths": {"a": ["src/a"]}}}"#;
    assert_finds(
        &[
            (
                "a/tsconfig.json",
                r#"{"extends": "../tsconfig.base", "compilerOptions": {"baseUrl": "."}}"#,
            ),
            ("b/tsconfig.json", r#"{"extends": "../tsconfig.base"}"#),
            ("c/tsconfig.json", bare),
            ("tsconfig.base.json", bare),
        ],
        &[
            "a/tsconfig.json",
            "b/tsconfig.json tsconfig",
            "c/tsconfig.json tsconfig",
            "tsconfig.base.json",
        ],
    );
}

#[test]
fn a_missing_folder_is_reported_and_a_bad_pattern_refused() {
    let root = repository(&[("a/tsconfig.json", "{}"), ("a/fixtures/tsconfig.json", "{")]);
    let folders = [root.path().join("gone"), root.path().join("a")];
    let survey = check().exclude("fixtures").run(&folders).unwrap();
    assert_eq!(lines(&survey, &root), ["a/tsconfig.json"]);
    assert_eq!(survey.unreadable[0].path, folders[0]);
    assert!(check().exclude("[z-a]").run(&folders).is_err());
}

#[cfg(target_os = "linux")]
#[test]
fn odd_links_and_names_are_reported_and_the_check_goes_on() {
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::symlink;

    let root = repository(&[("real/tsconfig.json", "{}")]);
    let odd = root.path().join(std::ffi::OsStr::from_bytes(b"z\xff"));
    write(&odd.join("tsconfig.json"), "{}");
    for (link, target) in [
        ("folder", "real"),
        ("jsconfig.json", "real/tsconfig.json"),
        ("stale", "gone"),
        ("tsconfig.json", "gone"),
        ("tsconfig.loop.json", "tsconfig.loop.json"),
    ] {
        symlink(target, root.path().join(link)).unwrap();
    }
    let survey = check().run(&[root.path()]).unwrap();
    let expected = [
        "jsconfig.json",
        "real/tsconfig.json",
        "tsconfig.json io",
        "tsconfig.loop.json io",
        "z\u{fffd}/tsconfig.json io",
    ];
    assert_eq!(lines(&survey, &root), expected);
    assert_eq!(
        (survey.broken_links, survey.not_utf8),
        (vec![root.path().join("stale")], vec![odd])
    );
}
