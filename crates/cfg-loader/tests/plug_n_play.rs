//! Loads in a Yarn Plug'n'Play install: archives, virtual paths and the global cache.
#![cfg(all(feature = "pnp", feature = "paths", feature = "rig", unix))]

use std::io::{Cursor, Write};
use std::path::Path;

use cfg_loader::{Code, Loader, LoaderBuilder, MemoryFileSystem, PathMethod};
use serde_json::{Value, json};
use zip::write::SimpleFileOptions;

const RIG: &str = "/cache/rig.zip";
const RIG_CONFIG: &str = "/cache/rig.zip/node_modules/a-rig/profiles/default/tool.json";

fn archive(package: &str, files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files.iter().chain(&[("package.json", "{}")]) {
        let options = SimpleFileOptions::default();
        zip.start_file(format!("node_modules/{package}/{name}"), options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn rig(config: &str) -> Vec<u8> {
    archive("a-rig", &[("profiles/default/tool.json", config)])
}

/// A project that has the rig at `rig_folder`, and gives it this version of `core`.
fn install(disk: &MemoryFileSystem, project: &str, rig_folder: &str, core: u8) {
    let package = |name: Value, reference: Value, at: String, uses: Value| json!([name, [[reference, {"packageLocation": at, "packageDependencies": uses}]]]);
    let core_folder = format!("../cache/core{core}.zip/node_modules/core/");
    let table = json!({
        "enableTopLevelFallback": false,
        "dependencyTreeRoots": [],
        "fallbackPool": [],
        "fallbackExclusionList": [],
        "packageRegistryData": [
            package(json!(null), json!(null), "./".into(), json!([["a-rig", "1"]])),
            package(json!("a-rig"), json!("1"), format!("{rig_folder}/rig.zip/node_modules/a-rig/"), json!([["core", "1"]])),
            package(json!("core"), json!("1"), core_folder, json!([])),
        ],
    });
    disk.write(format!("{project}/.pnp.cjs"), format!("const RAW_RUNTIME_STATE = '{table}';"));
    disk.write(format!("{project}/config/rig.json"), r#"{"rigPackageName": "a-rig"}"#);
    let base = json!({"core": core}).to_string();
    disk.write(format!("/cache/core{core}.zip"), archive("core", &[("base.json", &base)]));
}

fn app() -> (MemoryFileSystem, LoaderBuilder) {
    let disk = MemoryFileSystem::new();
    disk.write(RIG, rig(r#"{"extends": "core/base.json"}"#));
    install(&disk, "/app", "../cache", 1);
    let builder = Loader::builder().reader(|reader| reader.file_system(disk.clone()));
    (disk, builder.project_file("tool.json").path("$.plugin", PathMethod::ResolvePackage))
}

fn value(loader: &Loader, project: &str) -> Value {
    loader.load_project(project).unwrap().to_value()
}

#[test]
fn a_rig_in_the_global_cache_has_each_projects_dependencies() {
    let (disk, builder) = app();
    disk.write(RIG, rig(r#"{"plugin": "core"}"#));
    install(&disk, "/other", "../cache", 2);
    let loader = builder.build().unwrap();
    assert_eq!(value(&loader, "/app"), json!({"plugin": "/cache/core1.zip/node_modules/core"}));
    assert_eq!(value(&loader, "/other"), json!({"plugin": "/cache/core2.zip/node_modules/core"}));
}

#[test]
fn a_given_file_in_the_global_cache_has_its_projects_dependencies() {
    let file = format!("{RIG}/node_modules/a-rig/profiles/default/tool.json");
    let project = cfg_loader::Project::new("/app").config_file(file);
    let config = app().1.build().unwrap().load_project(project).unwrap();
    assert_eq!(config.to_value(), json!({"core": 1}));
}

#[test]
fn a_virtual_package_has_its_peers_and_is_read_from_where_it_lies() {
    let (disk, builder) = app();
    install(&disk, "/app", "./.yarn/__virtual__/a-rig-virtual-01/2/cache", 3);
    let config = builder.build().unwrap().load_project("/app").unwrap();
    assert_eq!(config.to_value(), json!({"core": 3}));
    assert_eq!(config.entry().real_file(), Some(Path::new(RIG_CONFIG)));
    assert!(config.dependencies().files().contains(&Path::new(RIG)));
}

#[test]
fn a_folder_that_is_only_named_like_yarns_is_read_as_it_is() {
    let (disk, builder) = app();
    disk.write("/own/__virtual__/a/0/tool.json", r#"{"extends": "../../../b.zip/base"}"#);
    disk.write("/own/tool.json", r#"{"wrong": true}"#);
    disk.write("/own/b.zip/base.json", r#"{"a": 1}"#);
    assert_eq!(value(&builder.build().unwrap(), "/own/__virtual__/a/0"), json!({"a": 1}));
}

#[test]
fn a_changed_manifest_archive_or_overlay_is_seen() {
    let (disk, builder) = app();
    let loader = builder.build().unwrap();
    let dependencies = || loader.load_project("/app").unwrap().dependencies().clone();

    let before = dependencies();
    install(&disk, "/app", "../cache", 2);
    assert!(loader.invalidate("/app/.pnp.cjs").affect(&before));
    assert_eq!(value(&loader, "/app"), json!({"core": 2}));

    let before = dependencies();
    assert!(!loader.invalidate("/cache/core1.zip").affect(&before));
    disk.write(RIG, rig(r#"{"new": 1}"#));
    assert!(loader.invalidate(RIG).affect(&before));
    assert_eq!(value(&loader, "/app"), json!({"new": 1}));

    let before = dependencies();
    assert!(loader.set_overlay(RIG_CONFIG, r#"{"unsaved": 1}"#).affect(&before));
    assert_eq!(value(&loader, "/app"), json!({"unsaved": 1}));
    loader.remove_overlay(RIG_CONFIG);
    assert_eq!(value(&loader, "/app"), json!({"new": 1}));
}

#[test]
fn an_install_that_appears_is_seen() {
    let (disk, builder) = app();
    disk.remove("/app/.pnp.cjs");
    let loader = builder.build().unwrap();
    let error = loader.load_project("/app").unwrap_err();
    install(&disk, "/app", "../cache", 1);
    assert!(loader.invalidate("/app/.pnp.cjs").affect(error.dependencies()));
    assert_eq!(value(&loader, "/app"), json!({"core": 1}));
}

#[test]
fn the_manifest_comes_before_a_leftover_node_modules() {
    let (disk, builder) = app();
    disk.write("/app/node_modules/a-rig/package.json", "{}");
    disk.write("/app/node_modules/a-rig/profiles/default/tool.json", r#"{"stale": true}"#);
    assert_eq!(value(&builder.build().unwrap(), "/app"), json!({"core": 1}));
}

#[test]
fn a_path_tells_whether_it_is_in_an_archive() {
    let loader = app().1.build().unwrap();
    let files = loader.snapshot();
    for inside in [RIG_CONFIG, "/cache/rig.zip/new/a.json", "/app/__virtual__/x/1/cache/rig.zip/a"]
    {
        assert_eq!(files.archive_of(inside.as_ref()), Some(Path::new(RIG)), "{inside}");
    }
    for outside in [RIG, "/app/config/rig.json", "/app/new.json"] {
        assert_eq!(files.archive_of(outside.as_ref()), None, "{outside}");
    }
    let names = files.entries("/cache/rig.zip/node_modules/a-rig".as_ref()).unwrap().unwrap();
    assert_eq!(names.iter().map(|it| it.name()).collect::<Vec<_>>(), ["package.json", "profiles"]);
}

#[test]
fn a_damaged_archive_is_an_error_and_never_another_value() {
    let whole = rig(r#"{"name": "as packed"}"#);
    let cut = (0..whole.len()).step_by(7).map(|length| whole[..length].to_vec());
    let flipped = (0..whole.len()).map(|at| {
        let mut bytes = whole.clone();
        bytes[at] ^= 0xff;
        bytes
    });
    let (disk, builder) = app();
    let loader = builder.build().unwrap();
    for bytes in cut.chain(flipped) {
        disk.write(RIG, bytes);
        loader.invalidate(RIG);
        if let Ok(config) = loader.load_project("/app") {
            assert_eq!(config.to_value(), json!({"name": "as packed"}));
        }
    }
    disk.write(RIG, "no archive");
    loader.invalidate(RIG);
    let error = loader.load_project("/app").unwrap_err();
    let first = &error.errors()[0];
    assert!(first.message().contains("the archive `rig.zip` is broken"), "{error}");
    assert_eq!(first.origin().unwrap().text(), r#""a-rig""#);
}

#[test]
fn a_member_is_held_to_the_size_limit() {
    let (disk, builder) = app();
    let loader = builder.reader(|reader| reader.max_file_size(1000)).build().unwrap();
    let mut bytes = rig(&format!("{{{}}}", " ".repeat(69_998)));
    disk.write(RIG, &bytes);
    assert_eq!(loader.load_project("/app").unwrap_err().errors()[0].code(), Code::Limit);

    // The same member, claiming to be small.
    while let Some(at) = bytes.windows(4).position(|each| each == 70_000_u32.to_le_bytes()) {
        bytes[at..at + 4].copy_from_slice(&10_u32.to_le_bytes());
    }
    disk.write(RIG, bytes);
    loader.invalidate(RIG);
    let error = loader.load_project("/app").unwrap_err();
    assert!(error.to_string().contains("is broken"), "{error}");
}
