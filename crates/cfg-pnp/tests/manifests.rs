//! What a manifest answers, and how a broken one is reported.

use std::path::{Path, PathBuf};

use cfg_pnp::{depends_on_earlier_lookups, find_package};
use cfg_read::{MemoryFileSystem, Reader};
use serde_json::{Value, json};

/// `app` uses `kit` and, under another name, `core`. `kit` uses `core`. Both lie outside `/repo`.
fn table() -> Value {
    let package = |name: Value, reference: Value, at: &str, uses: Value| json!([name, [[reference, {"packageLocation": at, "packageDependencies": uses}]]]);
    let app_uses = json!([["kit", "1"], ["alias", ["core", "1"]], ["peer", null], ["gone", "1"]]);
    json!({
        "enableTopLevelFallback": false,
        "ignorePatternData": "^app/examples",
        "dependencyTreeRoots": [],
        "fallbackPool": [],
        "fallbackExclusionList": [],
        "packageRegistryData": [
            package(json!(null), json!(null), "./", json!([])),
            package(json!("app"), json!("1"), "./app/", app_uses),
            package(json!("kit"), json!("1"), "../store/kit/", json!([["core", "1"]])),
            package(json!("core"), json!("1"), "../store/core/", json!([])),
            package(json!("gone"), json!("1"), "../store/gone/", json!([])),
        ],
    })
}

fn disk(data: &str) -> MemoryFileSystem {
    let disk = MemoryFileSystem::new();
    disk.write("/repo/.pnp.cjs", format!("// generated\nconst RAW_RUNTIME_STATE =\n'{data}';"));
    for folder in ["/repo/app/examples", "/store/kit", "/store/core", "/other"] {
        disk.write(Path::new(folder).join("package.json"), "{}");
    }
    disk
}

fn find(disk: &MemoryFileSystem, name: &str, folder: &str) -> Result<Option<PathBuf>, String> {
    let reader = Reader::builder().file_system(disk.clone()).build();
    find_package(&reader.snapshot(), name, folder.as_ref()).map_err(|error| error.to_string())
}

#[test]
fn a_package_sees_just_its_dependencies() {
    let disk = disk(&table().to_string());
    disk.link("/link", "/repo/app");
    assert_eq!(find(&disk, "kit", "/link"), Ok(Some("/store/kit".into())));
    assert_eq!(find(&disk, "alias", "/repo/app"), Ok(Some("/store/core".into())));
    assert_eq!(find(&disk, "kit", "/other"), Ok(None));
    assert_eq!(find(&disk, "kit", "/repo/app/examples"), Ok(None));
    for (name, words) in [
        ("core", "`core` is not among the dependencies of `app`"),
        ("peer", "nothing provides `app` with its peer `peer`"),
        ("gone", "gone` is missing"),
    ] {
        let error = find(&disk, name, "/repo/app").unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_package_outside_the_project_follows_the_manifest_that_led_to_it() {
    let reader = Reader::builder().file_system(disk(&table().to_string())).build();
    let files = reader.snapshot();
    assert_eq!(find_package(&files, "core", "/store/kit".as_ref()).unwrap(), None);
    let kit = find_package(&files, "kit", "/repo/app".as_ref()).unwrap().unwrap();
    assert!(!depends_on_earlier_lookups(&files));
    assert_eq!(find_package(&files, "core", &kit).unwrap(), Some("/store/core".into()));
    assert!(depends_on_earlier_lookups(&files));
}

#[test]
fn a_package_that_pnpm_linked_needs_no_look_for_a_manifest() {
    let disk = MemoryFileSystem::new();
    disk.write("/store/kit/package.json", "{}");
    disk.write("/app/config/tool.json", "{}");
    disk.link("/app/node_modules/kit", "/store/kit");
    let reader = Reader::builder().file_system(disk).build();
    let files = reader.snapshot();
    assert_eq!(find_package(&files, "kit", "/app/config".as_ref()).unwrap(), None);
    assert_eq!(files.into_dependencies().absent(), [Path::new("/app/config/node_modules/kit")]);
}

#[test]
fn a_broken_manifest_is_named_with_its_fault() {
    let without = |index: usize| {
        let mut table = table();
        table["packageRegistryData"].as_array_mut().unwrap().remove(index);
        table.to_string()
    };
    let mut bad_pattern = table();
    bad_pattern["ignorePatternData"] = json!("(");
    for (data, words) in [
        ("{\\\n\\\n  oops".to_owned(), "at line 5 column 3"),
        (String::new(), "it is empty"),
        ("{}".to_owned(), "missing field"),
        (without(0), "no top-level package"),
        (without(3), "`core@1`, which it does not list"),
        (bad_pattern.to_string(), "at line 3"),
    ] {
        let error = find(&disk(&data), "kit", "/repo/app").unwrap_err();
        assert!(error.contains(".pnp.cjs` is broken") && error.contains(words), "{error}");
    }
    let disk = disk("");
    disk.write("/repo/.pnp.cjs", "module.exports = {};");
    assert!(find(&disk, "kit", "/repo/app").unwrap_err().contains("has no `.pnp.data.json`"));
}
