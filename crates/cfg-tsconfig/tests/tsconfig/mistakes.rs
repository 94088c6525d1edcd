use cfg_tsconfig::cfg_loader::Code;

use crate::{Repository, config, config_with_base};

#[test]
fn each_mistake_is_one_warning_at_its_text_with_its_fix() {
    for (text, at, fix) in [
        (r#"{compilerOptions: {"targt": "es5"}}"#, r#""targt""#, Some(r#""target""#)),
        (r#"{compilerOptions: {"STRICT": true}}"#, r#""STRICT""#, Some(r#""strict""#)),
        ("{compilerOptions: {module: 'esnxt'}}", "'esnxt'", Some("'esnext'")),
        ("{compilerOptions: {lib: ['DOM', 'webwroker']}}", "'webwroker'", Some("'webworker'")),
        ("{compilerOptions: {strict: 'true'}}", "'true'", Some("true")),
        ("{compilerOptions: {types: 'node'}}", "'node'", Some(r#"["node"]"#)),
        ("{compilerOptions: {types: [1]}}", "1", None),
        ("{compilerOptions: {watch: true}}", "watch", None),
        ("{compilerOptions: {exclude: []}}", "exclude", None),
        ("{compilerOptions: {paths: {a: './a'}}}", "'./a'", Some(r#"["./a"]"#)),
        ("{compilerOptions: {paths: {a: ['a']}}}", "'a'", Some(r#""./a""#)),
        ("{compilerOptions: {paths: {a: []}}}", "[]", None),
        ("{compilerOptions: {paths: {'*/*': ['./a']}}}", "'*/*'", None),
        ("{compilerOptions: {paths: {a: ['./*/*']}}}", "'./*/*'", None),
        ("{watchOptions: {watchFile: 'never'}}", "'never'", None),
        ("{typeAcquisition: {enabled: true}}", "enabled", Some("enable")),
        ("{strict: true, target: 'es5'}", "strict", None),
        ("{excludes: []}", "excludes", Some("exclude")),
        ("{include: 'src'}", "'src'", Some(r#"["src"]"#)),
        ("{include: ['src/**']}", "'src/**'", Some(r#""src/**/*""#)),
        ("{exclude: ['**/../a']}", "'**/../a'", None),
        ("{references: [{path: './gone'}]}", "{path: './gone'}", None),
    ] {
        let config = config(text);
        let [warning] = config.warnings() else { panic!("{text}: {:?}", config.warnings()) };
        assert_eq!((warning.code(), warning.origin().unwrap().text()), (Code::Tsconfig, at));
        assert_eq!(warning.replacement().map(|fix| fix.text).as_deref(), fix, "for {text}");
    }
}

#[test]
fn what_the_compiler_takes_has_no_warning() {
    for text in [
        "{compilerOptions: {target: 'ESNext', strict: null, lib: [null], plugins: [{any: 1}]}}",
        "{compilerOptions: {baseUrl: '.', paths: {a: ['a']}}}",
        "{compilerOptions: {paths: {a: ['${configDir}/a', '/a', '.']}}}",
        "{compilerOptions: {}, plugins: [], 'ts-node': {any: 1}, exclude: ['a/**']}",
        "{references: [{path: '../base.json'}, {path: '.'}]}",
    ] {
        assert_eq!(config(text).warnings(), [], "for {text}");
    }
}

#[test]
fn a_parents_pattern_or_target_counts_only_if_it_takes_effect() {
    let base =
        "{include: ['**'], references: [{path: 'gone'}], compilerOptions: {paths: {a: ['a']}}}";
    assert_eq!(config_with_base("{extends: '../base'}", base).warnings().len(), 2);
    let own = "{extends: '../base', include: [], compilerOptions: {baseUrl: '.'}}";
    assert_eq!(config_with_base(own, base).warnings(), []);
}

#[test]
fn each_child_has_a_shared_parents_warning_with_its_own_chain() {
    let child = "{extends: '../base', compilerOptions: {strict: true}}";
    let base = ("/base.json", "{compilerOptions: {strict: 1}}");
    let repository =
        Repository::new(&[base, ("/a/tsconfig.json", child), ("/b/tsconfig.json", child)], "");
    for folder in ["/a", "/b"] {
        let config = repository.tsconfigs.load(folder).unwrap();
        let [warning] = config.warnings() else { panic!("{:?}", config.warnings()) };
        assert!(warning.file().unwrap().ends_with("base.json"));
        assert!(warning.chain()[0].file().starts_with(folder));
    }
}

#[test]
fn a_parents_mistake_is_reported_for_each_child_once_it_appears() {
    let child = r#"{"extends": "../base.json"}"#;
    let base = |name| format!(r#"{{"compilerOptions": {{"{name}": "${{configDir}}/lib"}}}}"#);
    let configs = [("/a/tsconfig.json", child), ("/b/tsconfig.json", child)];
    let tsconfigs = crate::Repository::new(&configs, "").tsconfigs;
    for (name, count) in [("outDir", 0), ("outDri", 1), ("outDir", 0)] {
        tsconfigs.loader().set_overlay("/base.json", &base(name));
        let counts = ["/a", "/b"].map(|config| tsconfigs.load(config).unwrap().warnings().len());
        assert_eq!(counts, [count; 2], "{name}");
    }
}
