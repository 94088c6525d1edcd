//! Specifiers under classic Node.js settings and under TypeScript's.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_resolve::{Disk, Exports, Manifest, Resolver, find_package, real_package_folder};

struct Files(BTreeMap<PathBuf, String>);

impl Files {
    /// The package `p`, which lies in `/app/node_modules` and has `manifest`, and a few others.
    fn around(manifest: &str) -> Self {
        let names = [
            "a.json",
            "b.json",
            "bare",
            "d.json",
            "d/a.json",
            "d/index.json",
            "d/tsconfig.json",
            "index.json",
            "tsconfig.json",
        ];
        let mut files: BTreeMap<_, _> = (names.iter())
            .flat_map(|name| ["/app", "/app/node_modules/p"].map(|at| Path::new(at).join(name)))
            .chain(
                ["/node_modules/p/outer.json", "/node_modules/@s/q/index.json"].map(PathBuf::from),
            )
            .map(|path| (path, "{}".to_owned()))
            .collect();
        files.insert("/app/node_modules/p/package.json".into(), manifest.to_owned());
        Self(files)
    }
}

impl Disk for Files {
    fn is_file(&self, path: &Path) -> bool {
        self.0.contains_key(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.0.keys().any(|file| file != path && file.starts_with(path))
    }

    fn real_path(&self, path: &Path) -> Option<Cow<'_, Path>> {
        Some(path.to_owned().into())
    }

    fn manifest(&self, path: &Path) -> io::Result<Option<Arc<Manifest>>> {
        Ok(self.0.get(path).map(|text| Manifest::parse(text).into()))
    }
}

fn typescript() -> Resolver {
    Resolver::new()
        .dot_starts_path(false)
        .extension_only(true)
        .entry_field("tsconfig")
        .index("tsconfig")
        .exports(Exports::First)
        .conditions(["node", "require", "types"])
        .own_package(true)
}

/// Each case is the manifest of `p`, a specifier, and its file from `p`, or `""` for none.
#[track_caller]
fn check(resolver: &Resolver, folder: &str, cases: &[(&str, &str, &str)]) {
    for (manifest, specifier, file) in cases {
        let found = resolver.resolve(&Files::around(manifest), specifier, folder.as_ref());
        let expected = (!file.is_empty()).then(|| Path::new("/app/node_modules/p").join(file));
        assert_eq!(found.ok(), expected, "{specifier} with {manifest}");
    }
}

#[test]
fn the_classic_lookup() {
    check(
        &Resolver::new(),
        "/app",
        &[
            ("{}", "./a", "/app/a.json"),
            ("{}", "./a/", "/app/a.json"),
            ("{}", r".\d\a.json", "/app/d/a.json"),
            ("{}", "./node_modules/p", ""),
            ("{}", "p", "index.json"),
            ("{}", "p/bare", "bare"),
            ("{}", "p/d", "d.json"),
            ("{}", "p/d/", "d/index.json"),
            ("{}", "p/outer", "/node_modules/p/outer.json"),
            ("{}", "@s/q", "/node_modules/@s/q/index.json"),
            ("\u{feff}{\"main\": \"a\"}", "p", "a.json"),
            (r#"{"main": "d/"}"#, "p", "d.json"),
            (r#"{"main": "."}"#, "p", "index.json"),
            (r#"{"main": ""}"#, "p", "index.json"),
            (r#"{"main": "gone"}"#, "p", "index.json"),
            (r#"{"exports": {"./*": "./b.json"}}"#, "p/a", "a.json"),
            (r#"{"exports": {"./*": "./b.json"}}"#, "p/outer", "b.json"),
            (r#"{"exports": {"./x": "./b.json"}}"#, "p/outer", "/node_modules/p/outer.json"),
            (r#"{"exports": {"./*": "./b.json"}}"#, "p/x", "b.json"),
        ],
    );
}

#[test]
fn typescript_without_exports() {
    check(
        &typescript(),
        "/app",
        &[
            (r#"{"main": "a.json"}"#, "p", "tsconfig.json"),
            (r#"{"tsconfig": "d"}"#, "p", "d.json"),
            (r#"{"tsconfig": "d/"}"#, "p", "d/tsconfig.json"),
            (r#"{"exports": ""}"#, "p/a", "a.json"),
            (r#"{"exports": null}"#, "p/a.js", "a.json"),
            ("{}", "p/bare", ""),
            ("{}", ".", "/app/tsconfig.json"),
        ],
    );
}

#[test]
fn typescript_with_exports() {
    for (exports, specifier, file) in [
        (r#""./a.json""#, "p", "a.json"),
        (r#""./a.json""#, "p/a.json", ""),
        (r#"{"import": "./a.json", "types": "./b.json", "default": "./d.json"}"#, "p", "b.json"),
        (r#"["./bare", "./gone.json", false, "./b.json"]"#, "p", "b.json"),
        (r#"{"node": null, "default": "./a.json"}"#, "p", ""),
        (r#"{"./*": "./*.json", "./d/*": "./b.json"}"#, "p/a", "a.json"),
        (r#"{"./*": "./*.json", "./d/*": "./b.json"}"#, "p/d/a", "b.json"),
        (r#"{"./*": "./*.json", "./d/*": null}"#, "p/d/a", ""),
        (r#"{"./*": "./a.json", "./*.json": "./b.json"}"#, "p/x.json", "b.json"),
        (r#"{"./*": "./a.json"}"#, "p/d/../x", ""),
        (r#"{"./*/*": "./a.json"}"#, "p/x/*", ""),
        (r#"{"./x/": "./d/"}"#, "p/x/a.json", "d/a.json"),
        (r#"{"./x/": "./d"}"#, "p/x/.json", ""),
        (r#"{"./x": "./a"}"#, "p/x", ""),
        (r#"{"./x": "./../../a.json"}"#, "p/x", ""),
        (r#"{"./x": "./a.json", "default": "./b.json"}"#, "p/x", ""),
    ] {
        check(&typescript(), "/app", &[(&format!(r#"{{"exports": {exports}}}"#), specifier, file)]);
    }
}

#[test]
fn a_package_sees_its_own_name_and_imports() {
    let manifest = r##"{"name": "me", "exports": {"./x": "./a.json"},
        "imports": {"#d/*": "./d/*.json", "#q": "@s/q/index.json", "#loop": "#loop"}}"##;
    check(
        &typescript(),
        "/app/node_modules/p/d",
        &[
            (manifest, "me/x", "a.json"),
            (manifest, "me/a.json", ""),
            (manifest, "#d/a", "d/a.json"),
            (manifest, "#q", "/node_modules/@s/q/index.json"),
            (manifest, "#loop", ""),
        ],
    );
    check(&Resolver::new(), "/app/node_modules/p/d", &[(manifest, "me/x", "")]);
}

#[test]
fn failures_say_why() {
    let deep = format!(r#"{{"exports": {}"#, "[".repeat(100_000));
    for (manifest, specifier, words) in [
        ("{", "p", "package.json` is broken"),
        ("[]", "p", "does not hold an object"),
        (&deep, "p", "is broken"),
        (r#"{"exports": {}}"#, "p/a", "`exports` leads to no such file"),
        ("{}", "./node_modules", "it is a folder"),
    ] {
        let error = typescript().resolve(&Files::around(manifest), specifier, "/app".as_ref());
        let error = error.unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let error = Resolver::new().resolve(&Files::around("{}"), "./x", "/app".as_ref()).unwrap_err();
    assert_eq!(error.tried(), ["/app/x", "/app/x.json"].map(Path::new));
}

#[test]
fn the_compilers_version_chooses_among_files() {
    let by_table = r#"{"typesVersions": {">=5.1": {"*": ["d/*"]}, "*": {"a": ["b"]}}}"#;
    let by_condition =
        r#"{"exports": {"./a": {"types@>=5.1": "./d/a.json", "types": "./b.json"}}}"#;
    for (minor, file) in [(0, "b.json"), (1, "d/a.json")] {
        let resolver = typescript().typescript_version(5, minor, 4);
        check(&resolver, "/app", &[(by_table, "p/a", file), (by_condition, "p/a", file)]);
    }
    check(&typescript(), "/app", &[(by_table, "p/a", "a.json"), (by_condition, "p/a", "b.json")]);
    // JavaScript puts a key that is a whole number first.
    let numbered = r#"{"typesVersions": {"*": {"a": ["b"]}, "6": {"a": ["d"]}}}"#;
    check(&typescript().typescript_version(6, 0, 0), "/app", &[(numbered, "p/a", "d.json")]);
}

#[test]
fn a_manifest_is_read_as_tolerantly_as_the_tool_reads_it() {
    let commented = r#"{"main": "a", /* why */ "tsconfig": "a",}"#;
    let tolerant = typescript().tolerant_manifests(true);
    check(
        &tolerant,
        "/app",
        &[(commented, "p", "a.json"), ("{tsconfig: 'a'}", "p", "tsconfig.json")],
    );
    check(&typescript(), "/app", &[(commented, "p", "")]);
    check(&Resolver::new(), "/app", &[(commented, "p", "index.json")]);
    let error = tolerant.resolve(&Files::around("{"), "p/gone", "/app".as_ref()).unwrap_err();
    assert!(error.to_string().contains("package.json` is broken"), "{error}");
}

#[test]
fn a_module_is_found_as_require_finds_it() {
    let resolver = Resolver::new()
        .extensions(["js", "json"])
        .exports(Exports::First)
        .dot_starts_path(false)
        .folder_paths(true);
    let cases = [
        ("{}", "./d", "/app/d.json"),
        ("{}", "./d/", "/app/d/index.json"),
        (r#"{"main": "b"}"#, "./node_modules/p", "b.json"),
        (r#"{"main": "b", "exports": "./a.json"}"#, "p", "a.json"),
    ];
    check(&resolver, "/app", &cases);
    let mut files = Files::around("{}");
    files.0.insert("/app/a.js".into(), String::new());
    assert_eq!(resolver.resolve(&files, "./a", "/app".as_ref()).unwrap(), Path::new("/app/a.js"));
}

#[test]
fn imports_that_loop_or_grow_end() {
    for imports in [r##"{"#a": ["#a", "#a", "#a"]}"##, r##"{"#*": "#********"}"##] {
        let files = Files::around(&format!(r#"{{"imports": {imports}}}"#));
        assert!(typescript().resolve(&files, "#a", "/app/node_modules/p".as_ref()).is_err());
    }
}

#[test]
fn a_file_that_is_exported_under_another_name_is_suggested() {
    for (exports, specifier, suggestion) in [
        (r#""./a.json""#, "p/a.json", Some("p")),
        (r#"{"./x": {"types": "./a.json"}}"#, "p/a", Some("p/x")),
        (r#"{"./x/*": "./d/*.json"}"#, "p/d/a.json", Some("p/x/a")),
        (r#"{"./x/*": "./d/*.json", "./x/a": null}"#, "p/d/a.json", None),
        (r#"{"./x": {"import": "./a.json"}}"#, "p/a", None),
    ] {
        let files = Files::around(&format!(r#"{{"exports": {exports}}}"#));
        let error = typescript().resolve(&files, specifier, "/app".as_ref()).unwrap_err();
        assert_eq!(error.suggestion(), suggestion, "{exports}");
    }
}

#[test]
fn a_package_folder_needs_a_manifest_and_a_plain_name() {
    let files = Files::around(r#"{"name": "me"}"#);
    let folder = Path::new("/app/node_modules/p");
    assert_eq!(find_package(&files, "p", "/app/d".as_ref()).unwrap(), folder);
    assert_eq!(real_package_folder(&files, "me", &folder.join("d")).unwrap(), folder);
    for (name, words) in [
        ("@s/q", "not installed"),
        ("p/d", "not the name"),
        ("..", "not the name"),
        ("", "not the name"),
    ] {
        assert!(
            find_package(&files, name, folder).unwrap_err().to_string().contains(words),
            "{name}"
        );
    }
}
