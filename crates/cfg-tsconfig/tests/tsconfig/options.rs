use cfg_tsconfig::{Cause, Module, Target};

use crate::{config, config_with_base, joined};

#[test]
fn each_option_has_the_compilers_value_and_its_cause() {
    for (written, name, value, cause) in [
        ("", "target", r#""es2025""#, "default"),
        ("target: 'es3'", "target", r#""es2025""#, "default"),
        ("target: 'es2099'", "module", r#""es2022""#, "default"),
        ("target: 'ES6'", "target", r#""ES6""#, "written"),
        ("target: 'es5'", "module", r#""commonjs""#, "target"),
        ("target: 'es2021'", "useDefineForClassFields", "false", "target"),
        ("module: 'node18'", "moduleResolution", r#""node16""#, "module"),
        ("module: 'node18'", "moduleDetection", r#""force""#, "module"),
        ("module: 'node18'", "resolveJsonModule", "false", "module"),
        ("module: 'node20'", "resolveJsonModule", "true", "module"),
        (
            "module: 'amd', resolvePackageJsonExports: true",
            "resolvePackageJsonExports",
            "false",
            "module",
        ),
        ("composite: true, declaration: false", "declaration", "true", "composite"),
        ("composite: true, declaration: true", "declaration", "true", "written"),
        ("declarationMap: true", "declarationMap", "false", "declaration"),
        ("verbatimModuleSyntax: true", "preserveConstEnums", "true", "verbatimModuleSyntax"),
        ("checkJs: true", "allowJs", "true", "checkJs"),
        ("checkJs: true, allowJs: false", "allowJs", "false", "written"),
        ("", "strictNullChecks", "true", "default"),
        ("strict: 'no'", "strictNullChecks", "true", "default"),
        ("strict: false", "strictNullChecks", "false", "strict"),
        ("strict: false", "alwaysStrict", "true", "default"),
        ("", "experimentalDecorators", "false", "default"),
    ] {
        let config = config(&format!("{{compilerOptions: {{{written}}}}}"));
        let setting = config.options().get(name).unwrap();
        let found = match setting.cause {
            Cause::Written(_) => "written",
            Cause::Implied { option, .. } => option,
            _ => "default",
        };
        assert_eq!((&*setting.value.to_string(), found), (value, cause), "{name} of {written}");
    }
}

#[test]
fn typed_options_know_where_they_were_decided() {
    let base = "{compilerOptions: {\ntarget: 'ES2020',\noutDir: 'lib'}}";
    let own =
        "{extends: '../base', compilerOptions: {customConditions: ['a', 1], jsxFactory: 'h'}}";
    let config = config_with_base(own, base);
    let options = config.options();
    assert_eq!((options.target().value, options.module().value), (Target::Es2020, Module::Es2020));
    let origin = options.module().origin().unwrap();
    assert_eq!((joined([origin.file()]), origin.line()), ("/base.json".into(), 2));
    assert_eq!(joined([options.path("outDir").unwrap().value]), "/lib");
    assert_eq!(options.list("customConditions").unwrap().value, ["a"]);
    assert_eq!(options.text("jsxFactory").unwrap().value, "h");
    assert!(options.path("jsxFactory").is_none() && options.flag("target").is_none());
    assert!(options.get("jsx").is_none() && options.get("unheardOf").is_none());
}

#[test]
fn the_effective_config_keeps_all_else() {
    let config = config("{include: [], compilerOptions: {composite: true, future: 1}}");
    let effective = config.options().effective_config().to_value();
    assert_eq!(effective["include"], serde_json::json!([]));
    assert_eq!(effective["compilerOptions"]["future"], 1);
    assert_eq!(effective["compilerOptions"]["incremental"], true);
}
