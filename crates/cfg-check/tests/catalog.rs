//! Which loader a file belongs to, and the schemas of installed tools.

use std::path::Path;

use cfg_check::{Catalog, Findings, InputKind, Note, Preset};
use cfg_loader::{Code, Loader, MemoryFileSystem, Reader};
use serde_json::json;

const HEFT_SCHEMA: &str = "/r/node_modules/@rushstack/heft/lib-commonjs/schemas/heft.schema.json";
const ONLY_A: &str = r#"{"properties": {"a": {}}, "additionalProperties": false}"#;

fn reader(files: &[(&str, &str)]) -> Reader {
    let disk = MemoryFileSystem::new();
    for (path, text) in files {
        disk.write(path, text);
    }
    Reader::builder().file_system(disk).build()
}

fn catalog(files: &[(&str, &str)]) -> Catalog {
    Catalog::new(reader(files)).unwrap()
}

fn load(catalog: &Catalog, file: &str) -> Findings {
    catalog.load(&catalog.inputs_of(file)[0])
}

fn codes(findings: &Findings) -> Vec<Code> {
    findings.errors.iter().map(|error| error.code()).collect()
}

#[test]
fn a_path_tells_its_preset_and_input() {
    use InputKind::{File, Profile, Project};
    let catalog = catalog(&[("/rig/package.json", "{}")]);
    for (file, preset, path, kind) in [
        ("/a/tsconfig.app.json", Preset::Tsconfig, "/a/tsconfig.app.json", File),
        ("/a/jsconfig.json", Preset::Tsconfig, "/a/jsconfig.json", File),
        ("/a/package.json", Preset::Prettier, "/a/package.json", File),
        ("/a/config/typescript.json", Preset::HeftTypescript, "/a", Project),
        ("config/rush-project.json", Preset::RushProject, ".", Project),
        ("/rig/profiles/web/config/heft.json", Preset::Heft, "/rig/profiles/web", Profile),
        ("/a/profiles/web/config/heft.json", Preset::Heft, "/a/profiles/web", Project),
    ] {
        let inputs = catalog.inputs_of(file);
        let found: Vec<_> = inputs.iter().map(|it| (it.preset(), it.path(), it.kind())).collect();
        assert_eq!(found, [(Some(preset), Path::new(path), kind)]);
    }
    assert_eq!(catalog.inputs_of("/a/config/rig.json").len(), 3);
    for file in ["/a/heft.json", "/a/myconfig/heft.json", "/a/tsconfig.tsbuildinfo", "/a/b.ts", "/"]
    {
        assert_eq!(catalog.inputs_of(file), [], "{file}");
    }
}

#[test]
fn a_schema_counts_from_when_it_is_installed_and_follows_its_edits() {
    let catalog = catalog(&[
        ("/r/app/config/heft.json", r#"{"b": 1}"#),
        ("/r/node_modules/@rushstack/heft/package.json", "{}"),
    ]);
    let check = || load(&catalog, "/r/app/config/heft.json");
    let before = check();
    assert_eq!(
        (codes(&before), &before.notes[..]),
        (vec![], &[Note::NoSchema("@rushstack/heft".into())][..])
    );

    let referenced = HEFT_SCHEMA.replace("heft.schema", "part");
    catalog.reader().set_overlay(&referenced, ONLY_A);
    let installed = catalog.reader().set_overlay(HEFT_SCHEMA, r#"{"$ref": "part.json"}"#);
    assert!(installed.affect(&before.dependencies));
    let strict = check();
    assert_eq!((codes(&strict), strict.notes.len()), (vec![Code::Schema], 0));

    assert!(catalog.reader().set_overlay(&referenced, "{}").affect(&strict.dependencies));
    assert_eq!(codes(&check()), []);
}

#[test]
fn the_plugins_schema_is_found_through_a_rig_and_through_that_rigs_own_rig() {
    for holder in ["outer-rig", "outer-rig/node_modules/inner-rig"] {
        let plugin =
            format!("/r/node_modules/{holder}/node_modules/@rushstack/heft-typescript-plugin");
        let task = json!({"taskPlugin": {"pluginPackage": "@rushstack/heft-typescript-plugin"}});
        let heft = json!({"phasesByName": {"build": {"tasksByName": {"compile": task}}}});
        let catalog = catalog(&[
            ("/r/config/rig.json", r#"{"rigPackageName": "outer-rig"}"#),
            ("/r/config/typescript.json", r#"{"b": 1}"#),
            ("/r/node_modules/outer-rig/package.json", "{}"),
            (
                "/r/node_modules/outer-rig/profiles/default/config/heft.json",
                r#"{"extends": "inner-rig/heft.json"}"#,
            ),
            ("/r/node_modules/outer-rig/node_modules/inner-rig/package.json", "{}"),
            ("/r/node_modules/outer-rig/node_modules/inner-rig/heft.json", &heft.to_string()),
            (&format!("{plugin}/package.json"), "{}"),
            (&format!("{plugin}/lib/schemas/typescript.schema.json"), ONLY_A),
        ]);
        assert_eq!(codes(&load(&catalog, "/r/config/typescript.json")), [Code::Schema], "{holder}");
    }
}

#[test]
fn the_rush_that_a_repository_pins_comes_before_a_projects_own() {
    let pinned =
        "/r/common/temp/install-run/@microsoft+rush@5.1.0/node_modules/@microsoft/rush-lib";
    let catalog = catalog(&[
        ("/r/rush.json", r#"{"rushVersion": "5.1.0"}"#),
        ("/r/a/config/rush-project.json", r#"{"b": 1}"#),
        ("/r/a/node_modules/@microsoft/rush-lib/package.json", "{}"),
        ("/r/a/node_modules/@microsoft/rush-lib/lib/schemas/rush-project.schema.json", "{}"),
        (&format!("{pinned}/lib/schemas/rush-project.schema.json"), ONLY_A),
    ]);
    assert_eq!(codes(&load(&catalog, "/r/a/config/rush-project.json")), [Code::Schema]);
}

#[test]
fn a_profile_and_a_config_with_a_lost_parent_may_lack_what_the_schema_requires() {
    let catalog = catalog(&[
        ("/r/node_modules/@rushstack/heft/package.json", "{}"),
        (HEFT_SCHEMA, r#"{"required": ["a"]}"#),
        ("/r/rig/package.json", "{}"),
        ("/r/rig/profiles/default/config/heft.json", "{}"),
        ("/r/lost/config/heft.json", r#"{"extends": "./gone.json"}"#),
        ("/r/whole/config/heft.json", "{}"),
    ]);
    let codes_in = |folder| codes(&load(&catalog, &format!("/r/{folder}/config/heft.json")));
    assert_eq!(codes_in("rig/profiles/default"), []);
    assert_eq!(codes_in("lost"), [Code::ExtendsNotFound]);
    assert_eq!(codes_in("whole"), [Code::Schema]);
}

#[test]
fn a_profile_may_name_the_heft_that_only_its_projects_have() {
    let text =
        r#"{"heftPlugins": [{"pluginPackage": "@rushstack/heft"}, {"pluginPackage": "gone"}]}"#;
    let file = "/rig/profiles/default/config/heft.json";
    let errors = load(&catalog(&[("/rig/package.json", "{}"), (file, text)]), file).errors;
    assert!(matches!(&errors[..], [error] if error.message().contains("`gone`")), "{errors:?}");
}

#[test]
fn a_broken_rig_is_reported_by_one_input() {
    let catalog = catalog(&[("/r/config/rig.json", r#"{"rigPackage": "x"}"#)]);
    let inputs = catalog.inputs_of("/r/config/rig.json");
    let found: Vec<_> = inputs.iter().map(|input| codes(&catalog.load(input))).collect();
    assert_eq!(found, [vec![Code::Rig], vec![], vec![]]);
}

#[test]
fn a_file_of_a_cascade_is_loaded_with_the_outer_ones() {
    let files = [("/r/.acmerc", r#"{"root": true, "a": 1}"#), ("/r/b/.acmerc", r#"{"b": 2}"#)];
    let builder = Loader::builder().search_places([".acmerc"]).root_key("root");
    let catalog = Catalog::from(builder.build_with(reader(&files)).unwrap());
    assert_eq!(load(&catalog, "/r/b/.acmerc").config.unwrap().to_value(), json!({"a": 1, "b": 2}));
    assert_eq!(catalog.inputs_of("/r/tsconfig.json"), []);
}

#[test]
fn rush_appends_two_lists_of_an_operation_and_replaces_the_rest() {
    let operation = |word: &str| {
        json!({
            "operationName": "build", "outputFolderNames": [word], "dependsOnEnvVars": [word],
            "dependsOnAdditionalFiles": [word], "sharding": {word: 1},
        })
    };
    let parent = json!({
        "incrementalBuildIgnoredGlobs": ["old"],
        "operationSettings": [operation("old"), {"operationName": "test"}],
    });
    let child = json!({
        "extends": "./base.json",
        "incrementalBuildIgnoredGlobs": ["new"],
        "operationSettings": [{"operationName": "lint"}, operation("new")],
    });
    let file = "/r/config/rush-project.json";
    let catalog =
        catalog(&[("/r/config/base.json", &parent.to_string()), (file, &child.to_string())]);
    let mut build = operation("new");
    build["outputFolderNames"] = json!(["old", "new"]);
    build["dependsOnEnvVars"] = json!(["old", "new"]);
    assert_eq!(
        load(&catalog, file).config.unwrap().to_value(),
        json!({
            "incrementalBuildIgnoredGlobs": ["new"],
            "operationSettings": [build, {"operationName": "test"}, {"operationName": "lint"}],
        })
    );

    let twice = json!({"operationSettings": [operation("a"), operation("b")]});
    catalog.reader().set_overlay(file, &twice.to_string());
    assert_eq!(load(&catalog, file).warnings[0].code(), Code::DuplicateKey);
}
