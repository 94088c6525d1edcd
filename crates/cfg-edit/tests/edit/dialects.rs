//! What a file gains, so that only the one merged value changes.

use cfg_edit::Editor;
use cfg_loader::{Environment, Loader, LoaderBuilder, PathMethod, Rules, Strategy};
use cfg_presets::RuleTable;
use serde_json::json;

use crate::{attempt, check_with, loader_of, outcome};

const BASE: [(&str, &str); 1] = [("b.json", "{n: 1, l: ['a'], o: {x: 1, y: 2}, 'a.b': ['c']}")];

#[test]
fn heft_gains_directives_and_nulls() {
    let bare = "{extends: './b.json'}";
    let with = |members: &str| format!("{{extends: './b.json', {members}}}");
    check_with(
        Loader::builder,
        &BASE,
        "c.json",
        &[
            [bare, "o.x=3", &with("'$o.inheritanceType': 'merge', o: {x: 3}")],
            [bare, "o.x", &with("'$o.inheritanceType': 'merge', o: {x: null}")],
            [bare, "l=['z']", &with("'$l.inheritanceType': 'replace', l: ['z']")],
            [bare, "l=['a', 'z']", &with("l: ['z']")],
            [bare, "l.-=z", &with("l: ['z']")],
            [bare, "n=1", bare],
            [&with("l: ['b']"), "l.1=z", &with("l: ['z']")],
            [&with("l: ['b']"), "l.0=z", &with("'$l.inheritanceType': 'replace', l: ['z', 'b']")],
            [&with("l: ['b']"), "l.0", &with("'$l.inheritanceType': 'replace', l: ['b']")],
            [&with("n: 2, m: 3"), "n", &with("n: null, m: 3")],
            [&with("'$l.inheritanceType': 'append', l: []"), "l=5", &with("l: 5")],
            [bare, "/a.b=['z']", "edit: cannot set `/a.b`: it would load as [\"c\",\"z\"]"],
        ],
    );
    check_with(
        cfg_presets::heft,
        &BASE,
        "c.json",
        &[
            [bare, "o.x=3", &with("o: {x: 3}")],
            [bare, "o={z: 3}", &with("'$o.inheritanceType': 'replace', o: {z: 3}")],
            [&with("o: null"), "o.z=3", &with("'$o.inheritanceType': 'replace', o: {z: 3}")],
        ],
    );
}

#[test]
fn directives_are_written_in_each_syntax() {
    check_with(
        Loader::builder,
        &BASE,
        "c.yaml",
        &[[
            "extends: ./b.json\nl: [b] # why\n",
            "l=['z']",
            "extends: ./b.json\n$l.inheritanceType: replace\nl: [z] # why\n",
        ]],
    );
    let bare = "extends = './b.json'\n";
    check_with(
        Loader::builder,
        &BASE,
        "c.toml",
        &[
            [bare, "o.x=3", "extends = './b.json'\n'$o.inheritanceType' = 'merge'\n\n[o]\nx = 3\n"],
            [bare, "n", "edit: cannot write `/n`: TOML has no `null`"],
        ],
    );
}

#[test]
fn a_tsconfig_copies_what_it_cannot_merge_and_respells_its_paths() {
    let base = "{include: ['src'], compilerOptions: {strict: true, paths: {a: ['./a']}}}";
    let bare = "{extends: './base/b.json'}";
    let with = |members: &str| format!("{{extends: './base/b.json', {members}}}");
    check_with(
        cfg_presets::tsconfig,
        &[("base/b.json", base)],
        "tsconfig.json",
        &[
            [bare, "compilerOptions.outDir=out", &with("compilerOptions: {outDir: 'out'}")],
            [bare, "compilerOptions.strict", &with("compilerOptions: {strict: null}")],
            [bare, "include.-=test", &with("include: ['base/src', 'test']")],
            [bare, "include=['src']", &with("include: ['src']")],
            [
                bare,
                "compilerOptions.paths.b=['./b']",
                &with("compilerOptions: {paths: {a: ['./base/a'], b: ['./b']}}"),
            ],
            [
                bare,
                "compilerOptions={noEmit: true}",
                &with("compilerOptions: {noEmit: true, strict: null, paths: null}"),
            ],
            ["// none\n", "files=['a.ts']", "// none\n{\n  \"files\": [\"a.ts\"]\n}\n"],
        ],
    );
}

#[test]
fn a_rule_table_has_no_directives_and_no_deletion() {
    let table = || "{l: 'merge'}".parse::<RuleTable>().unwrap().loader();
    let bare = "{extends: './b.json'}";
    check_with(
        table,
        &BASE,
        "c.json",
        &[
            [bare, "o.x=3", "{extends: './b.json', o: {x: 3, y: 2}}"],
            [bare, "o.x", "{extends: './b.json', o: {y: 2}}"],
            [bare, "l=['a', 'z']", "{extends: './b.json', l: ['z']}"],
            [
                bare,
                "n",
                "edit: cannot unset `/n`: a parent supplies it, and here `null` does not delete it",
            ],
        ],
    );
    let loader = loader_of(table(), &[("c.json", "{extends: {n: 1}, m: 2}")]);
    let editor = Editor::new(&loader, "/app/c.json").at_origin(true);
    assert_eq!(outcome(&editor, "n=3"), "{extends: {n: 3}, m: 2}");
}

#[test]
fn an_element_that_is_merged_by_key_is_named_and_not_copied() {
    let by_id = || Loader::builder().rules(Rules::heft().arrays(Strategy::merge_by("id")));
    let base = [("b.json", "{l: [{n: 1, id: 'a'}, {n: 2, id: 'b', m: 3}]}")];
    let edited = "{extends: './b.json', l: [{id: 'b', m: 4}]}";
    check_with(by_id, &base, "c.json", &[["{extends: './b.json'}", "l.1.m=4", edited]]);
}

#[test]
fn a_path_at_its_origin_is_relative_to_that_file() {
    let builder = Loader::builder().path("$.out", PathMethod::RelativeToFile);
    let loader =
        loader_of(builder, &[("c.json", "{extends: './x/b.json'}"), ("x/b.json", "{out: 'a'}")]);
    let edit = attempt(&Editor::new(&loader, "/app/c.json").at_origin(true), "out=b").unwrap();
    assert_eq!(edit.text(), "{out: 'b'}");
    assert!(edit.file().ends_with("x/b.json"));
}

#[test]
fn a_section_is_edited_where_it_lies() {
    let tool =
        || Loader::builder().search_places(["package.json#/acme", "pyproject.toml#/tool/acme"]);
    check_with(
        tool,
        &[],
        "package.json",
        &[["{a: 1, acme: {a: 1}}", "a=2", "{a: 1, acme: {a: 2}}"]],
    );
    check_with(
        tool,
        &[],
        "pyproject.toml",
        &[
            ["[tool.acme]\na = 1\n", "t.b=2", "[tool.acme]\na = 1\n\n[tool.acme.t]\nb = 2\n"],
            ["[tool.acme]\na = 1\n\n[z]\n", "a", "[tool.acme]\n\n[z]\n"],
        ],
    );
}

#[test]
fn prettier_has_overrides_and_an_editorconfig() {
    let rc = "semi: true\noverrides:\n  - files: '*.md'\n    options:\n      semi: false\n";
    let files = [(".prettierrc", rc), (".editorconfig", "[*]\nindent_size = 4\n")];
    let editor = Editor::for_source(&loader_of(cfg_presets::prettier(), &files), "/app/a.md");
    assert_eq!(outcome(&editor, "tabWidth=2"), format!("{rc}tabWidth: 2\n"));
    assert_eq!(
        outcome(&editor, "semi=true"),
        "edit: cannot set `/semi`: an override sets it for this source file"
    );
    let editor = editor.at_origin(true);
    assert_eq!(outcome(&editor, "semi=true"), rc.replace("false", "true"));
    assert!(outcome(&editor, "tabWidth=2").contains("it is a default"));
}

#[test]
fn nothing_of_this_run_gets_into_a_file() {
    fn tool() -> LoaderBuilder {
        let environment: Environment = [("A_O__X", "9"), ("TOKEN", "secret")].into_iter().collect();
        let builder =
            Loader::builder().rules(Rules::new()).defaults(json!({"o": {"d": 0}, "p": 80}));
        builder.environment(environment).env_prefix("A").expand_env(true)
    }
    let bare = "{extends: './b.json'}";
    check_with(
        tool,
        &[("b.json", "{o: {x: 1, t: '${TOKEN}'}}")],
        "c.json",
        &[
            [bare, "o.z=3", "{extends: './b.json', o: {x: 1, t: '${TOKEN}', z: 3}}"],
            [bare, "o.x=3", "edit: cannot set `/o/x`: `$A_O__X` sets it, over all files"],
            [bare, "p=80", "{extends: './b.json', p: 80}"],
            [
                bare,
                "p",
                "edit: cannot unset `/p`: it is a default, and no file of the config sets it",
            ],
            ["{p: 1, q: 2}", "p", "{q: 2}"],
        ],
    );
    // The variable hides that `x` would be lost.
    let edited = "{extends: './b.json', o: {x: 1, z: 3}}";
    check_with(tool, &[("b.json", "{o: {x: 1}}")], "c.json", &[[bare, "o.z=3", edited]]);
}
