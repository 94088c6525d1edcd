use crate::check;

#[test]
fn new_text_is_spelled_as_its_neighbours_are() {
    check(
        "c.json",
        &[
            ["{a: 'x'}", "b=it's", r"{a: 'x', b: 'it\'s'}"],
            ["{'a-b': 1, c: 2}", "d=1", "{'a-b': 1, c: 2, d: 1}"],
            [r#"{"a":1}"#, "b={c: [1, 2]}", r#"{"a":1,"b":{"c":[1,2]}}"#],
            [r#"{ "a": 1 }"#, "b.c=2", r#"{ "a": 1, "b": { "c": 2 } }"#],
            [r#"{"a": 'x', "b": "y"}"#, "a=z", r#"{"a": 'z', "b": "y"}"#],
            [
                "{\n\ta: 1,\n}",
                "b={c: [1], d: {}}",
                "{\n\ta: 1,\n\tb: {\n\t\tc: [1],\n\t\td: {},\n\t},\n}",
            ],
            [
                "{\n    a: [\n        1\n    ]\n}",
                "b=[2]",
                "{\n    a: [\n        1\n    ],\n    b: [\n        2\n    ]\n}",
            ],
            ["{}\n", "a.b=1", "{\n  \"a\": {\n    \"b\": 1\n  }\n}\n"],
            ["{\n  a: {},\n  b: []\n}", "a.c=1", "{\n  a: {\n    c: 1\n  },\n  b: []\n}"],
            ["{a: 1}", "a=\"\\u001b\\n\"", r#"{a: "\u001b\n"}"#],
        ],
    );
}

#[test]
fn comments_stay_with_their_lines() {
    check(
        "c.json",
        &[
            ["{\n  a: 1 // one\n  // more\n}", "b=2", "{\n  a: 1, // one\n  b: 2\n  // more\n}"],
            ["{a: 1 /* one */}", "b=2", "{a: 1, /* one */ b: 2}"],
            ["{\n  // none\n}", "a=1", "{\n  // none\n  \"a\": 1\n}"],
            ["{\n  a: 1, // one\n  b: 2 // two\n}", "b", "{\n  a: 1 // one\n}"],
            ["{\n  // all\n  a: 1, // one\n  b: 2 // two\n}", "a", "{\n  // all\n  b: 2 // two\n}"],
            [
                "{l: [\n  1, // one\n  // three\n  3\n]}",
                "l=[1,2,3]",
                "{l: [\n  1, // one\n  2,\n  // three\n  3\n]}",
            ],
            ["{l: [\n  1, // one\n  2, // two\n]}", "l=[2]", "{l: [\n  2, // two\n]}"],
            ["{o: {a: 1 /* one */, b: 2}}", "o={a: 1, b: 3}", "{o: {a: 1 /* one */, b: 3}}"],
        ],
    );
}

#[test]
fn a_removal_leaves_no_stray_comma_or_blank() {
    check(
        "c.json",
        &[
            ["{a: 1, b: 2, c: 3}", "a", "{b: 2, c: 3}"],
            ["{a: 1, b: 2, c: 3}", "b", "{a: 1, c: 3}"],
            ["{ a: 1, b: 2 }", "b", "{ a: 1 }"],
            ["{\n  a: 1,\n}\n", "a", "{}\n"],
            ["{\n  a: 1,\n\n  b: 2,\n\n  c: 3\n}", "b", "{\n  a: 1,\n\n  c: 3\n}"],
            ["{\n  a: 1,\n\n  b: 2\n}", "b", "{\n  a: 1\n}"],
            ["{ a: 1\n, b: 2\n, c: 3\n}", "b", "{ a: 1\n, c: 3\n}"],
            ["{a: 1, b: 2, a: 3}", "a", "{b: 2}"],
            ["{l: [1, ']', 3]}", "l.1", "{l: [1, 3]}"],
        ],
    );
}

#[test]
fn each_line_keeps_its_own_end() {
    check(
        "c.json",
        &[
            [
                "\u{feff}{\n  a: 1,\r\n  b: 2\r\n}\n",
                "c=3",
                "\u{feff}{\n  a: 1,\r\n  b: 2,\r\n  c: 3\r\n}\n",
            ],
            ["{\r  a: 1\r}", "b=2", "{\r  a: 1,\r  b: 2\r}"],
            ["\u{feff}{}", "a=1", "\u{feff}{\n  \"a\": 1\n}"],
        ],
    );
}

#[test]
fn what_is_so_already_changes_nothing() {
    check("c.json", &[["{a: 0x10}", "a=16", "{a: 0x10}"], ["{a: 1}", "b.c", "{a: 1}"]]);
}

#[test]
fn a_long_list_is_written_at_once() {
    let loader = crate::loader_of(cfg_loader::Loader::builder(), &[("c.json", "{l: [0]}")]);
    let list: cfg_loader::Node = (0..20_000).collect();
    let edit = cfg_edit::Editor::new(&loader, "/app/c.json").set("l", &list).unwrap();
    assert_eq!(edit.config().pointer("/l"), Some(&list));
}

#[test]
fn an_rc_file_stays_in_its_syntax() {
    check(
        ".toolrc",
        &[
            ["{\"a\": 1}", "b=x", "{\"a\": 1, \"b\": \"x\"}"],
            ["a: 1\n", "b=x", "a: 1\nb: x\n"],
            ["# none\n", "b=x", "# none\nb: x\n"],
            ["", "b=x", "{\n  \"b\": \"x\"\n}\n"],
        ],
    );
}
