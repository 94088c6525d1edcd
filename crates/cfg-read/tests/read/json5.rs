use crate::{check_errors, check_outcomes};

#[test]
fn the_grammar_is_json5() {
    check_outcomes(
        "a.json",
        &[
            ("// a\n{b: 'x', /* c */ $_1: [1,],}", r#"{"b":"x","$_1":[1]}"#),
            (
                "{null: 1, true_x: 2, NaN: 3, Infinity1: 4}",
                r#"{"null":1,"true_x":2,"NaN":3,"Infinity1":4}"#,
            ),
            (r"{\u0061b\u0063: 1, क्ष: 2, a‿b/**/: 3}", r#"{"abc":1,"क्ष":2,"a‿b":3}"#),
            ("[+1, .5, 5., 1e2, -0x1F, 0X0]", "[1,0.5,5.0,100.0,-31,0]"),
            (
                "[18446744073709551615, -9223372036854775808]",
                "[18446744073709551615,-9223372036854775808]",
            ),
            ("0x100000000000000000000000000000000", "3.402823669209385e+38"),
            ("['a\\\nb', '\\x41\\u00e9\\ud83d\\ude00\\'\"']", r#"["ab","Aé😀'\""]"#),
            ("{\u{a0}a\u{feff}:\u{2028}1\u{b}}", r#"{"a":1}"#),
            (r#"{"__proto__": 1, "": 2}"#, r#"{"__proto__":1,"":2}"#),
            ("{a: 1, b: 2, a: 3}", r#"{"a":3,"b":2} duplicate-key@1:14"#),
        ],
    );
}

#[test]
fn errors_name_their_causes() {
    check_errors(
        "a.json",
        &[
            ("", "syntax", "is empty"),
            ("// a", "syntax", "but for comments"),
            (" [1]", "not-object@1:2", "an array"),
            ("{a: 1\n b: 2}", "syntax@2:2", "missing comma"),
            ("{a: [1,,]}", "syntax@1:8", "expected a value"),
            ("{a: [1}", "syntax@1:7", "`,` or `]`"),
            ("{a: {b: 1}", "syntax@1:1", "never closed"),
            ("{} {}", "syntax@1:4", "more text"),
            ("{out-dir: 1}", "syntax@1:2", r#"write `"out-dir"`"#),
            ("{1a: 1}", "syntax@1:2", "needs quotes"),
            (r"{\u0031: 1}", "syntax@1:2", "needs quotes"),
            ("{a\u{200b}: 1}", "syntax@1:3", "U+200B"),
            ("{a: 01}", "syntax@1:6", "plain number"),
            ("{a: NaN}", "syntax@1:5", "finite"),
            ("{a: -Infinity}", "syntax@1:5", "finite"),
            ("{a: 1e999}", "syntax@1:5", "finite"),
            ("{a: True }", "syntax@1:5", "write `true`"),
            ("{a: ./lib}", "syntax@1:5", "needs quotes"),
            ("{a: 'x\ny'}", "syntax@1:5", "not closed"),
            (r#"{a: "C:\"}"#, "syntax@1:5", "Windows path"),
            (r#"{a: "C:\users"}"#, "syntax@1:8", "Windows path"),
            ("{é: “x”}", "syntax@1:5", "curly quote"),
            ("{\n# a\n}", "syntax@2:1", "`//`"),
            ("{} /* a", "syntax@1:4", "`*/`"),
            ("{// a\u{2028}b: 1\n}", "syntax@1:2", "line separator"),
            ("{\n<<<<<<< HEAD\n}", "syntax@2:1", "merge conflict"),
        ],
    );
}

#[test]
fn a_lost_backslash_is_a_warning() {
    check_outcomes(
        "a.json",
        &[
            (r"'C:\dev'", r#""C:dev" lost-backslash@1:4"#),
            (r"'C:\new'", r#""C:\new" lost-backslash@1:4"#),
            (r"'..\\a\b'", r#""..\\a\b" lost-backslash@1:7"#),
            (r"'\\host\temp'", r#""\\host\temp" lost-backslash@1:8"#),
            (r"{'\d+': 1}", r#"{"d+":1} lost-backslash@1:3"#),
            (r"'C:\\caf\u00e9'", r#""C:\\café""#),
            (r"'a\n\/\\d\t'", r#""a\n/\\d\t""#),
        ],
    );
}

#[test]
fn a_typescript_file_is_a_script_unless_it_is_only_data() {
    check_outcomes("a.ts", &[("{a: 1}", r#"{"a":1}"#), ("export default {a: 1}", "script@1:1")]);
}

#[test]
fn huge_arrays_keep_every_element() {
    let array = serde_json::json!(Vec::from_iter(0..300_000));
    let text = format!("[1,{array},[2,{array}]]");
    assert!(crate::outcome("a.json", &text) == text);
}
