use cfg_read::Reader;

use crate::{check_errors, check_outcomes};

#[test]
fn scalars_follow_the_core_schema() {
    check_outcomes(
        "a.YML",
        &[
            (
                "[no, on, ~, Null, TRUE, '1', inf, 1_000, 0x, 1.2.3]",
                r#"["no","on",null,null,true,"1","inf","1_000","0x","1.2.3"]"#,
            ),
            (
                "[010, 0o10, 0x1F, -1, +.5, 1e2, 18446744073709551615]",
                "[10,8,31,-1,0.5,100.0,18446744073709551615]",
            ),
            ("a:\nb: {c, d: }\ne:\n-\n- 1", r#"{"a":null,"b":{"c":null,"d":null},"e":[null,1]}"#),
            ("a: |\n  é\n  x\nb: >-\n  y\n  z\n", r#"{"a":"é\nx\n","b":"y z"}"#),
            ("010: a\nnull: b\n&k 1.0: c", r#"{"010":"a","null":"b","1.0":"c"}"#),
            (
                "[!!str 1, !!int '2', ! 3, ! [4], !<tag:yaml.org,2002:str> 5]",
                r#"["1",2,"3",[4],"5"]"#,
            ),
            ("%YAML 1.2\n---\na: 1\n...\n", r#"{"a":1}"#),
        ],
    );
}

#[test]
fn aliases_and_merge_keys() {
    check_outcomes(
        "a.yaml",
        &[
            ("[&a {x: 1}, *a]", r#"[{"x":1},{"x":1}]"#),
            ("[&a k, {*a : 1}]", r#"["k",{"k":1}]"#),
            (
                "{x: 0, <<: [{x: 1, y: 1, z: 1}, {y: 2, w: 2}], z: 3}",
                r#"{"x":0,"y":1,"z":3,"w":2}"#,
            ),
            ("{!!merge <<: {x: 1}, '<<': 2}", r#"{"x":1,"<<":2}"#),
        ],
    );
}

#[test]
fn accidents_are_warnings() {
    check_outcomes(
        "a.yaml",
        &[
            ("a: 1\nb: 2\na: 3", r#"{"a":3,"b":2} duplicate-key@3:1"#),
            ("a: “x”", r#"{"a":"“x”"} syntax@1:4"#),
            ("[“x, y”]", r#"["“x","y”"] syntax@1:2"#),
            ("[“x” it is, «y»]", r#"["“x” it is","«y»"]"#),
            (r#"a: "C:\new""#, r#"{"a":"C:\new"} lost-backslash@1:7"#),
            (r#"['C:\new', "\U0001F600", "note:\ x"]"#, r#"["C:\\new","😀","note: x"]"#),
        ],
    );
}

#[test]
fn no_break_spaces_are_blanks_outside_text() {
    check_outcomes(
        "a.yaml",
        &[
            ("a:\n\u{a0}\u{a0}b:\u{a0}[1,\u{a0}x\u{a0}y]", "{\"a\":{\"b\":[1,\"x\u{a0}y\"]}}"),
            ("a:\u{a0}'\u{a0}'\u{a0}#\u{a0}b", "{\"a\":\"\u{a0}\"}"),
            ("a: |\n\u{a0}\u{a0}x\u{a0}y\n", "{\"a\":\"x\u{a0}y\\n\"}"),
        ],
    );
}

#[test]
fn errors_name_their_causes() {
    check_errors(
        "a.yaml",
        &[
            ("a: 1\n---\nb: 2", "syntax@2:1", "several YAML documents"),
            ("é: *.js", "syntax@1:4", "needs quotes"),
            ("a: @org/x", "syntax@1:4", "needs quotes"),
            ("a: !x/y", "syntax@1:4", "needs quotes"),
            ("a: b: c", "syntax@1:5", "needs quotes"),
            ("a:\n\tb: 1", "syntax@2:2", "indent with spaces"),
            ("a: &a [*a]", "syntax@1:8", "inside the value"),
            ("<<: 1", "syntax@1:5", "needs a mapping"),
            ("? [a]\n: 1", "syntax@1:3", "must be text"),
            ("a: !!int x", "syntax@1:4", "as its tag says"),
            ("a: -.inf", "syntax@1:4", "finite"),
            (r#"a: "C:\dev""#, "syntax@1:4", "Windows path"),
            ("a: 1\n<<<<<<< HEAD\nb: 1\n", "syntax@2:1", "merge conflict"),
        ],
    );
}

#[test]
fn a_place_is_the_start_of_the_value() {
    let text =
        "é😀:\n  ü: 1\nlist:\n  - a: 1\nflush:\n- x\nblock: |\n  é\nname: &n [ß, 2]\nsame: *n";
    let document = Reader::new().parse("a.yaml", text).unwrap();
    for (pointer, place) in [
        ("", (1, 1)),
        ("/é😀", (2, 3)),
        ("/é😀/ü", (2, 6)),
        ("/list", (4, 3)),
        ("/list/0", (4, 5)),
        ("/flush", (6, 1)),
        ("/block", (7, 8)),
        ("/same/1", (9, 14)),
    ] {
        let origin = document.root().unwrap().pointer(pointer).unwrap().origin().unwrap();
        assert_eq!((origin.line(), origin.column()), place, "{pointer}");
    }
}
