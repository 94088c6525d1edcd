use serde_json::{Value, json};

use crate::{Repository, config_with_base};

fn flat(text: &str, base: &str) -> Value {
    let json = config_with_base(text, base).config().tree().to_string();
    serde_json::from_str(&json.replace(r"\\", "/")).unwrap()
}

#[test]
fn a_target_keeps_what_normalising_would_lose() {
    let text = r"{compilerOptions: {paths: {a: ['./ui/', '.\\ui\\', '${configDir}/ui/', './x/../*/../y']}}}";
    let targets = json!(["/p/ui/", "/p/ui/", "/p/ui", "/p/*/../y"]);
    assert_eq!(flat(text, "{}")["compilerOptions"]["paths"]["a"], targets);
}

#[test]
fn a_blank_pattern_counts_only_from_another_folder() {
    assert_eq!(
        flat("{include: ['', 'a'], exclude: ['']}", "{}"),
        json!({"include": ["/p/a"], "exclude": []})
    );
    assert_eq!(flat("{extends: '../base'}", "{exclude: ['']}"), json!({"exclude": ["/"]}));
}

#[test]
fn a_refused_pattern_stays_refused() {
    assert_eq!(flat("{include: ['./a/**/../b']}", "{}"), json!({"include": ["/p/a/**/../b"]}));
}

#[test]
fn an_empty_list_of_files_is_said_as_the_compiler_allows() {
    let base = "{files: ['dev.ts']}";
    for (own, expected) in [
        ("include: ['src']", json!({"include": ["/p/src"]})),
        ("", json!({"include": [], "references": []})),
        ("references: [{path: 'a'}]", json!({"files": [], "references": [{"path": "/p/a"}]})),
    ] {
        assert_eq!(flat(&format!("{{extends: '../base', files: [], {own}}}"), base), expected);
    }
}

#[test]
fn a_jsconfig_keeps_the_null_that_unsets_an_implied_option() {
    let repository =
        Repository::new(&[("/jsconfig.json", "{compilerOptions: {allowJs: null}}")], "/a.js");
    let config = repository.tsconfigs.load("/jsconfig.json").unwrap();
    assert!(config.config().pointer("/compilerOptions/allowJs").unwrap().is_null());
    assert_eq!(repository.sources("/jsconfig.json"), "");
}

#[test]
fn other_tools_sections_merge_one_level_deep() {
    for tool in ["angularCompilerOptions", "ts-node", "vueCompilerOptions"] {
        let base = format!("{{'{tool}': {{a: 1, b: {{c: 1}}, l: [1]}}}}");
        let own = |section| format!("{{extends: '../base', '{tool}': {section}}}");
        let merged = json!({"a": 1, "b": {"d": 2}, "l": [2]});
        assert_eq!(flat(&own("{b: {d: 2}, l: [2]}"), &base)[tool], merged);
        assert_eq!(flat(&own("7"), &base)[tool], 7);
    }
}

#[test]
fn the_compilers_version_chooses_among_a_packages_files() {
    let repository = Repository::new(
        &[
            ("/tsconfig.json", "{extends: 'k/base.json'}"),
            ("/node_modules/k/package.json", r#"{"typesVersions": {">=6": {"*": ["new/*"]}}}"#),
            ("/node_modules/k/base.json", "{which: 'old'}"),
            ("/node_modules/k/new/base.json", "{which: 'new'}"),
        ],
        "",
    );
    for (builder, expected) in
        [(cfg_tsconfig::tsconfig(), "new"), (cfg_tsconfig::tsconfig_for_version(5, 9, 0), "old")]
    {
        let loader = builder.reader(|reader| reader.file_system(repository.disk.clone())).build();
        assert_eq!(loader.unwrap().load("/tsconfig.json").unwrap().to_value()["which"], expected);
    }
}
