use cfg_edit::Editor;
use cfg_loader::{Code, Loader};
use serde_json::json;

use crate::{attempt, check, check_with, loader_of, outcome};

#[test]
fn a_pointer_must_lead_somewhere() {
    check(
        "c.json",
        &[
            ["{a: 1}", "a.b=2", "edit: `/a` is a number, which cannot hold `b`"],
            ["{l: [1]}", "l.2=2", "edit: `/l` is an array of 1, which has no element `2`"],
            ["{l: [1]}", "l.01=2", "edit: `/l` is an array of 1, which has no element `01`"],
            ["{}", "=2", "edit: a pointer must have from 1 to 512 keys"],
            [
                "{}",
                "$schema=x",
                "edit: cannot set `/$schema`: the loader keeps it out of the merged config",
            ],
            [
                "{$schema: 'x'}",
                "$schema",
                "edit: cannot unset `/$schema`: the loader keeps it out of the merged config",
            ],
        ],
    );
}

#[test]
fn a_config_that_cannot_be_read_whole_is_not_edited() {
    for (text, code) in
        [("{a: 1 b: 2}", Code::Syntax), ("{extends: './no.json'}", Code::ExtendsNotFound)]
    {
        let loader = loader_of(Loader::builder(), &[("c.json", text)]);
        let error = attempt(&Editor::new(&loader, "/app/c.json"), "a=2").unwrap_err();
        assert_eq!(error.errors()[0].code(), code);
    }
    let error = attempt(&Editor::new(&loader_of(Loader::builder(), &[]), "/app/c.json"), "a=2");
    assert_eq!(error.unwrap_err().errors()[0].code(), Code::Io);
}

#[test]
fn only_the_users_own_data_is_edited() {
    check("c.js", &[["module.exports = {}", "a=1", "edit: cannot change `c.js`: it is a script"]]);
    let files = [("node_modules/p/b.json", "{n: 1}"), ("c.json", "{extends: 'p/b.json'}")];
    let editor = Editor::new(&loader_of(Loader::builder(), &files), "/app/c.json");
    assert_eq!(outcome(&editor, "n=2"), "{extends: 'p/b.json', n: 2}");
    assert!(outcome(&editor.at_origin(true), "n=2").contains("`node_modules`"));
}

#[test]
fn a_change_that_would_spread_is_refused() {
    check_with(
        cfg_presets::tsconfig,
        &[],
        "tsconfig.json",
        &[[
            "{compilerOptions: {paths: {a: ['./a']}}}",
            "compilerOptions.baseUrl=src",
            "edit: cannot set `/compilerOptions/baseUrl`: that would change `/compilerOptions/paths` too",
        ]],
    );
}

#[test]
fn only_a_new_fault_against_the_schema_is_refused() {
    let schema = json!({"additionalProperties": {"type": "number"}});
    let loader =
        loader_of(Loader::builder().schema(schema), &[("c.json", "{a: 'x', b: 'y', c: 1}")]);
    let editor = Editor::new(&loader, "/app/c.json");
    assert_eq!(attempt(&editor, "a=1").unwrap().remaining_errors().len(), 1);
    assert_eq!(attempt(&editor, "c=2").unwrap().remaining_errors().len(), 2);
    for change in ["c=z", "a=z"] {
        let error = attempt(&editor, change).unwrap_err();
        assert_eq!(error.errors().iter().map(|it| it.code()).collect::<Vec<_>>(), [Code::Schema]);
    }
}
