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

#[test]
fn a_no_break_space_within_text_is_text() {
    let cases = [
        ("a: Room~#5", r#"{"a":"Room~#5"}"#),
        ("- Tip:~y\n- -~z\n- 10~000", r#"["Tip:~y","-~z","10~000"]"#),
        ("a: |\n  x\n  ~y\nb: 'x\n  ~y'", r#"{"a":"x\n~y\n","b":"x ~y"}"#),
        ("a: x~# y", r#"{"a":"x~# y"} syntax@1:4"#),
        ("Nom~: x", r#"{"Nom~":"x"} syntax@1:1"#),
        // Each of these is valid too, but nobody means what it says.
        ("a:\n~~b: 1", r#"{"a":{"b":1}}"#),
        ("a:\n  b:~1\nc:\n  -~x", r#"{"a":{"b":1},"c":["x"]}"#),
        ("a: true~\nb: ~[1]", r#"{"a":true,"b":[1]}"#),
    ];
    for (text, expected) in cases {
        let no_break = |text: &str| text.replace('~', "\u{a0}");
        check_outcomes("a.yaml", &[(&no_break(text), &no_break(expected))]);
    }
}

#[test]
fn a_pair_of_escapes_is_one_character_in_double_quotes_only() {
    check_outcomes(
        "a.yaml",
        &[
            (r#"{"\uD83D\uDE00": "\\\ud83d\ude00"}"#, r#"{"😀":"\\😀"}"#),
            (r"['\ud83d\ude00', \ud83d\ude00]", r#"["\\ud83d\\ude00","\\ud83d\\ude00"]"#),
            (r#"["\ud83d\ude00", .nan]"#, "syntax@1:18"),
            (r#"["\ud83d"]"#, "syntax@1:2"),
        ],
    );
}

#[test]
fn a_tag_is_checked_against_its_value() {
    check_outcomes(
        "a.yaml",
        &[
            ("[!!int 0x1E, !!float 1, !!float 1e1, !!null '']", "[30,1,10.0,null]"),
            ("[!!timestamp 2001-02-03, !!binary aGk=]", r#"["2001-02-03","aGk="]"#),
            ("[!!set {a}, !!omap [b: 1]]", r#"[{"a":null},[{"b":1}]]"#),
        ],
    );
    for text in ["!!int 1.0", "!!int 1e3", "!!float 0x1", "!!bool yes", "!!str []", "!!seq x"] {
        check_errors("a.yaml", &[(text, "syntax@1:1", "its tag")]);
    }
}

#[test]
fn a_file_with_no_value_sets_nothing() {
    for text in ["", "\n", "# a\n", "# a\n---\n", "%YAML 1.2\n---\n...\n"] {
        let document = Reader::new().parse("a.yaml", text).unwrap();
        assert!(document.is_empty(), "{text:?}");
        assert_eq!(document.object().unwrap().to_string(), "{}", "{text:?}");
    }
    check_errors("a.yaml", &[("~", "not-object@1:1", "null")]);
}

#[test]
fn a_name_with_no_known_extension_may_hold_yaml() {
    check_outcomes(
        ".toolrc",
        &[
            ("// a\n{a: 'b\\x41'}", r#"{"a":"bA"}"#),
            ("# a\nsemi: false\nlist:\n- x", r#"{"semi":false,"list":["x"]}"#),
            ("---\na: 1", r#"{"a":1}"#),
            ("\"a b\": x, y", r#"{"a b":"x, y"}"#),
            ("# a\n{\"b\": 1}", r#"{"b":1}"#),
            ("# a\n", "{}"),
            ("", "{}"),
        ],
    );
    check_errors(
        ".toolrc",
        &[
            ("{\"a\": tru }", "syntax@1:7", "needs quotes"),
            ("{a: 1 b}", "syntax@1:7", "need a comma"),
            ("# a\n{\"b\": tru}", "syntax@1:1", "`//`"),
            ("// a: b\n{c", "syntax@2:1", "never closed"),
            ("\"a\": 1,\n\"b\": 2", "syntax@1:4", "braces pair up"),
            ("\"a\": \"x\",\n\"b\": 2\n}", "syntax@1:4", "braces pair up"),
            ("\"a\": 1}", "syntax@1:4", "braces pair up"),
            ("x = {a: 1}", "syntax@1:1", "expected a value"),
            ("a: 1\n b: 2", "syntax@2:3", "check the indentation"),
        ],
    );
    check_errors("a.jsonc", &[("a: 1", "syntax@1:1", "expected a value")]);
}
