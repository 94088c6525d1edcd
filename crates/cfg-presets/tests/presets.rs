//! Each preset's own rules. The cases under `fixtures/` compare them with their references.

#![cfg(all(feature = "heft", feature = "spec", feature = "topoconfig", feature = "tsconfig"))]

use cfg_presets::cfg_loader::{Code, Config, LoaderBuilder, MemoryFileSystem, Reader};
use cfg_presets::{Rule, RuleTable};
use serde_json::{Value, json};

/// Loads the last of `files`.
fn load(builder: LoaderBuilder, files: &[(&str, &str)]) -> Config {
    let disk = MemoryFileSystem::new();
    files.iter().for_each(|(path, text)| disk.write(*path, text));
    disk.link("/link", "/real/deep");
    builder
        .reader(|reader| reader.file_system(disk))
        .build()
        .unwrap()
        .load(files[files.len() - 1].0)
        .unwrap()
}

/// The config with `/` for the host's separator.
fn portable(config: &Config) -> Value {
    serde_json::from_str(&config.tree().to_string().replace(r"\\", "/")).unwrap()
}

#[test]
fn heft_merges_objects_and_finds_plugins() {
    let files = [
        ("/node_modules/p/package.json", "{}"),
        ("/base.json", "{heftPlugins: [{pluginPackage: 'p'}], aliasesByName: {a: 1}}"),
        ("/config/heft.json", "{extends: '../base', aliasesByName: {b: 2}}"),
    ];
    assert_eq!(
        portable(&load(cfg_presets::heft(), &files)),
        json!({"heftPlugins": [{"pluginPackage": "/node_modules/p"}], "aliasesByName": {"a": 1, "b": 2}}),
    );
}

#[test]
fn tsconfig_inherits_options_but_not_references() {
    let base = "{compilerOptions: {lib: ['a'], strict: true, outDir: 'o', x: null}, include: ['${configDir}/s'], references: [{path: 'r'}]}";
    let own = "{extends: '../base', compilerOptions: {lib: ['b'], strict: null}, include: null}";
    assert_eq!(
        portable(&load(
            cfg_presets::tsconfig(),
            &[("/base.json", base), ("/p/tsconfig.json", own)]
        )),
        json!({"compilerOptions": {"lib": ["b"], "outDir": "/o"}, "include": ["/p/s"]}),
    );
}

#[test]
fn tsconfig_paths_follow_the_final_base_url_and_keep_their_origin() {
    let base = ("/b/base.json", "{compilerOptions: {paths: {'@/*': ['src/*']}}}");
    for (options, expected) in [("{}", "/b/src/*"), ("{baseUrl: 'u'}", "/p/u/src/*")] {
        let own = format!("{{extends: '../b/base', compilerOptions: {options}}}");
        let config = load(cfg_presets::tsconfig(), &[base, ("/p/tsconfig.json", &own)]);
        assert_eq!(portable(&config)["compilerOptions"]["paths"]["@/*"][0], expected);
        let target = config.explain("/compilerOptions/paths/@~1*/0").unwrap().value;
        assert_eq!(target.original().unwrap().as_str(), Some("src/*"));
        assert!(target.origin().unwrap().file().ends_with("base.json"));
    }
}

#[test]
fn jsconfig_implies_options_unless_it_sets_them() {
    let config = load(
        cfg_presets::tsconfig(),
        &[("/jsconfig.json", "\n{compilerOptions: {noEmit: false}}")],
    );
    assert_eq!(config.pointer("/compilerOptions/noEmit").unwrap().as_bool(), Some(false));
    let implied = config.pointer("/compilerOptions/allowJs").unwrap();
    assert_eq!((implied.as_bool(), implied.origin().unwrap().line()), (Some(true), 2));
}

#[test]
fn rule_patterns_match_steps() {
    let layer = json!({"a": {"b": {"c": 1}}, "a.b": 1, "ab": 1});
    for (pattern, dropped) in [
        ("a.b", &["/a/b"][..]),
        ("a?", &["/ab"]),
        ("a?b", &["/a.b"]),
        ("a*", &["/a.b", "/ab"]),
        ("*.*.c", &["/a/b/c"]),
        ("**c", &["/a/b/c"]),
        (r"^a\.b", &["/a/b", "/a.b"]),
    ] {
        let table =
            RuleTable::new().rule(pattern, Rule::Ignore).unwrap().rule("*", Rule::Merge).unwrap();
        let result = table.rules().fold_values([&layer]).unwrap();
        for pointer in ["/a/b", "/a/b/c", "/a.b", "/ab"] {
            let is_dropped = dropped.iter().any(|each| pointer.starts_with(each));
            assert_eq!(result.pointer(pointer).is_none(), is_dropped, "{pattern} at {pointer}");
        }
    }
}

#[test]
fn rebase_joins_as_node_does_and_compares_real_folders() {
    let table: RuleTable = "{'dirs.*': 'rebase', preset: 'populate'}".parse().unwrap();
    let files = [
        ("/real/shared/b.json", "{dirs: ['x/', '../deep', '/abs', 5]}"),
        ("/real/deep/c.json", "{preset: [{preset: '../shared/b'}], extends: 'data'}"),
        ("/link/c.json", ""),
    ];
    assert_eq!(
        portable(&load(table.loader(), &files)),
        json!({"dirs": ["../shared/x/", "../deep", "../shared/abs", 5], "extends": "data"}),
    );
}

#[test]
fn a_bad_table_or_spec_is_placed() {
    for (table, column) in [("[]", 1), ("{a: 'merg'}", 5), ("{'^(': 'merge'}", 2)] {
        let error = table.parse::<RuleTable>().unwrap_err();
        assert_eq!(
            (error.code(), error.origin().unwrap().column()),
            (Code::Spec, column),
            "{table}"
        );
    }
    for (spec, code, at) in [
        ("{jsonSchemaPth: 's'}", Code::Spec, "jsonSchemaPth"),
        ("{projectRelativeFilePath: '../x'}", Code::Spec, "'../x'"),
        ("{jsonSchemaPath: 's', jsonSchemaObject: true}", Code::Spec, "true"),
        ("{propertyInheritance: {a: {inheritanceType: 'custom'}}}", Code::Spec, "'custom'"),
        ("{propertyInheritance: {a: {}}}", Code::Spec, "{}"),
        (
            "{propertyInheritanceDefaults: {array: {inheritanceType: 'merge'}}}",
            Code::Spec,
            "'merge'",
        ),
        ("{jsonPathMetadata: {'$[': {pathResolutionMethod: 'nodeResolve'}}}", Code::Path, "'$['"),
    ] {
        let document = Reader::new().parse("spec.json", spec).unwrap();
        let error = cfg_presets::spec(document.root().unwrap(), "/").unwrap_err();
        assert_eq!((error.code(), error.origin().unwrap().text()), (code, at), "{spec}");
    }
}
