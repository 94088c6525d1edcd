use cfg_read::Reader;

use crate::{check_errors, check_outcomes};

#[test]
fn values_and_key_order() {
    check_outcomes(
        "a.TOML",
        &[
            ("", "{}"),
            ("z.y = 1\na = 2\nz.b = 3", r#"{"z":{"y":1,"b":3},"a":2}"#),
            ("[z.y]\n[a]\n[z]\nb = 1", r#"{"z":{"y":{},"b":1},"a":{}}"#),
            ("[[z]]\n[a]\n[[z]]\n[z.b]", r#"{"z":[{},{"b":{}}],"a":{}}"#),
            ("a = [1_000, 0xff, 0o7, 0b11, -1_0.5e1, +1]", r#"{"a":[1000,255,7,3,-105.0,1]}"#),
            (
                "a = [1979-05-27 07:32:00Z, 07:32:00]",
                r#"{"a":["1979-05-27 07:32:00Z","07:32:00"]}"#,
            ),
            (r#"a = ["\U0001F600", 'C:\new']"#, r#"{"a":["😀","C:\\new"]}"#),
            (r#"a = "C:\new""#, r#"{"a":"C:\new"} lost-backslash@1:8"#),
            (r#"a = """C:\new""""#, r#"{"a":"C:\new"} lost-backslash@1:10"#),
            ("a\u{a0}=\u{a0}'''x\n\u{a0}y'''", "{\"a\":\"x\\n\u{a0}y\"}"),
        ],
    );
}

#[test]
fn errors_name_their_causes() {
    check_errors(
        "a.toml",
        &[
            ("a = 1\na = 2", "syntax@2:1", "duplicate key"),
            ("a = “x”", "syntax@1:5", "curly quote"),
            ("a = \"x”", "syntax@1:8", "curly quote"),
            (r#"a = "C:\dev""#, "syntax@1:9", "Windows path"),
            ("a = nan", "syntax@1:5", "finite"),
            ("a = 99999999999999999999", "syntax@1:5", "64 bits"),
            ("\n```toml\na = 1\n```", "syntax@2:1", "code fence"),
            ("<<<<<<< HEAD\n", "syntax@1:1", "merge conflict"),
        ],
    );
}

#[test]
fn a_table_is_placed_at_its_header() {
    let document = Reader::new().parse("a.toml", "'é'.b = 1\n[t]\n[[r]]\n[[r]]").unwrap();
    for (pointer, place) in [("/é/b", (1, 9)), ("/t", (2, 1)), ("/r/0", (3, 1)), ("/r/1", (4, 1))]
    {
        let origin = document.root().unwrap().pointer(pointer).unwrap().origin().unwrap();
        assert_eq!((origin.line(), origin.column()), place, "{pointer}");
    }
}

#[test]
fn the_version_is_1_1() {
    let text = "a = {\n  b = \"\\e\\x41\", # c\n  t = 07:32,\n}";
    check_outcomes("a.toml", &[(text, r#"{"a":{"b":"\u001bA","t":"07:32"}}"#)]);
}
