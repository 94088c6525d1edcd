//! What is kept of a broken file, and that each mistake gives one error.

use cfg_read::Reader;

use crate::brief;

/// Each case is a text, and its value followed by the places of its errors.
#[track_caller]
fn check(name: &str, cases: &[(&str, &str)]) {
    let mut wrong = String::new();
    for (text, expected) in cases {
        let found = match Reader::new().parse_partial(name, *text) {
            Ok(document) => (document.errors().iter().map(brief))
                .fold(document.root().unwrap().to_string(), |all, error| all + " " + &error),
            Err(error) => brief(&error),
        };
        let found = found.replace("syntax@", "").replace('"', "");
        if found != *expected {
            wrong += &format!("{text:?} gives {found}, not {expected}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

/// Each text is valid, with this value, once its errors' replacements are made.
#[track_caller]
fn check_fixes(name: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let document = Reader::new().parse_partial(name, *text).unwrap();
        let mut fixed = (*text).to_owned();
        for error in document.errors().iter().rev() {
            let fix = error.replacement().unwrap_or_else(|| panic!("{text:?}: {error}"));
            fixed.replace_range(fix.origin.range(), &fix.text);
        }
        assert_eq!(fixed, *expected);
        Reader::new().parse(name, fixed).unwrap();
    }
}

#[test]
fn json5_keeps_all_members_where_punctuation_is_wrong() {
    check(
        "a.json",
        &[
            ("{a: 1\nb: 2\n'c': [3 4]}", "{a:1,b:2,c:[3,4]} 2:1 3:1 3:9"),
            ("{'a':1'b':[{}{}]}", "{a:1,b:[{},{}]} 1:7 1:14"),
            ("{a: 1; b: 2;}", "{a:1,b:2} 1:6 1:12"),
            ("{,a: [1,,2],,b: 2}", "{a:[1,2],b:2} 1:2 1:9 1:13"),
            ("{'a' 1, 'b' {c: 2}, 'd'=3}", "{a:1,b:{c:2},d:3} 1:6 1:13 1:24"),
            ("{out-dir: 1, b: 2}", "{out-dir:1,b:2} 1:2"),
            ("{\n# don't, then\na: 1}", "{a:1} 2:1"),
            ("{a: 1 # note\n}", "{a:1} 1:7"),
        ],
    );
}

#[test]
fn json5_pairs_brackets_up() {
    check(
        "a.json",
        &[
            ("{a: {b: [1", "{a:{b:[1]}} 1:9"),
            ("{a: {b: 1,\nc: 2}", "{a:{b:1,c:2}} 1:1"),
            ("{a: [1, 2,\n'b': 3}", "{a:[1,2],b:3} 2:4"),
            ("{a: [[1\nb: 3}", "{a:[[1]],b:3} 2:1"),
            ("{a: {b: [1}, c: 2}", "{a:{b:[1]},c:2} 1:11"),
            ("{a: [1}, b: 2}", "{a:[1],b:2} 1:7"),
            ("{a: {b: 1], c: 2}", "{a:{b:1},c:2} 1:10"),
            ("{a: [{b: 1], c: 2}", "{a:[{b:1}],c:2} 1:11"),
            ("{a: [1]], b: 2}", "{a:[1],b:2} 1:8"),
            ("{a: {b: 1}}, c: 2}", "{a:{b:1},c:2} 1:12"),
            ("{a: 1}}", "{a:1} 1:7"),
            ("{a:\n'b': 1}, c: 2}", "{a:{b:1},c:2} 2:4"),
            ("{a: ['b': 1}], c: 2}", "{a:[{b:1}],c:2} 1:9"),
            ("'a': 1, 'b': 2}", "{a:1,b:2} 1:4"),
            ("module.exports = {a: 1};", "{a:1} 1:1"),
        ],
    );
}

#[test]
fn json5_leaves_out_what_is_half_typed() {
    check(
        "a.json",
        &[
            ("{a: 1, b: , c: 3}", "{a:1,c:3} 1:11"),
            ("{a: 1, b: }", "{a:1} 1:11"),
            ("{a: 1, b:", "{a:1} 1:1"),
            ("{a: 1, 'b':\n'c': 3}", "{a:1,c:3} 2:4"),
            ("{a: 1, b:\nc: 3}", "{a:1,c:3} 2:1"),
            ("{a: 1, 'b'\n'c': 3}", "{a:1,c:3} 2:1"),
            ("{a: 1, 'b', c: 3}", "{a:1,c:3} 1:11"),
            ("{a: 1\n'b'\nc: 3}", "{a:1,c:3} 2:1"),
            ("{a: 1,\n'b\nc: 3}", "{a:1,c:3} 2:1"),
            ("{a: 'x,\nc: 3}", "{c:3} 1:5"),
            ("{a: ['x', 'y],\nc: 3}", "{a:[x],c:3} 1:11"),
            ("{a: ['${x}\n],\nc: 3}", "{a:[],c:3} 1:6"),
            ("{\n'a: {\nb: 1\n},\nc: 3}", "{c:3} 2:1"),
            ("{a: 'x, 'b': 2,\nc: 3}", "{c:3} 1:10"),
            ("{a: tru, b: 1px, c: 1., d: -, e: NaN}", "{c:1.0} 1:5 1:14 1:29 1:34"),
            ("{a: http://x,\nc: 3}", "{c:3} 1:5"),
            ("{a: [1, two words, 3]}", "{a:[1,3]} 1:9"),
            (r"{a: 'C:\users', c: 3}", "{c:3} 1:8"),
            ("{a: “x”, c: 3}", "{c:3} 1:5"),
            ("{a: 1, /* b: 2,\nc: 3}", "{a:1} 1:8"),
            ("{\n<<<<<<< ours\na: 1\n=======\nb: 2\n>>>>>>> theirs\n}", "{a:1,b:2} 2:1"),
            ("```json\n{a: 1}\n```", "{a:1} 1:1"),
            ("'a' b", "1:5"),
        ],
    );
}

#[test]
fn json5_offers_sure_fixes() {
    check_fixes(
        "a.json",
        &[
            ("{a: 1 // c\n'b': [2 3]}", "{a: 1, // c\n'b': [2, 3]}"),
            ("{a: 1;, b = True, c-d: 2, 'e' 3}", "{a: 1, b : true, \"c-d\": 2, 'e': 3}"),
        ],
    );
}

#[cfg(feature = "toml")]
#[test]
fn toml_keeps_the_other_members() {
    check(
        "a.toml",
        &[
            ("a = 1\nb = \nc = 3", "{a:1,c:3} 2:5"),
            ("a\nb = tru\nc = 'x\nd = 4", "{d:4} 1:2 2:5 3:7"),
            ("a = \"\"\"x\nb = 2", "{b:2} 2:6"),
            ("a = [1 2, 'x'\n'y']\nb = 2", "{a:[1,2,x,y],b:2} 2:1 1:8"),
            ("a = [1,,tru,3]", "{a:[1,3]} 1:8 1:9"),
            ("a = [1, 2\nb = 3\n[t]\nc = 4", "{a:[1,2],b:3,t:{c:4}} 2:1"),
            ("a = [[1,\n[t]\nc = 4", "{a:[[1]],t:{c:4}} 3:1"),
            ("a = {x = 1\nb = 2", "{a:{x:1},b:2} 2:1"),
            ("  a = {\n    x = 1\n  b = 2\n  c = 3", "{a:{x:1},b:2,c:3} 3:3"),
            ("a = {x = 1 y = 2}", "{a:{x:1,y:2}} 1:14"),
            ("a = {x = , y = 1979-05-27 07:32:00}", "{a:{y:1979-05-27 07:32:00}} 1:10"),
            ("a = [1}\nb = 2", "{a:[1],b:2} 1:7"),
            ("a = 'x',\nb = 2", "{a:x,b:2} 1:8"),
            ("[t\na = 1", "{t:{a:1}} 1:3"),
            ("[t]\na = 1\n[u.]\nb = 2\n[v]\nc = 3", "{t:{a:1},v:{c:3}} 3:4"),
            ("a = 1\na = 2\nb = nan\nc = 3", "{a:1,c:3} 2:1 3:5"),
            ("a\u{a0}=\u{a0}'x\u{a0}y'\nb =", "{a:x\u{a0}y} 2:4"),
        ],
    );
    check_fixes("a.toml", &[("a = ['x' 'y'\nb = 1\n[t\n", "a = ['x', 'y']\nb = 1\n[t]\n")]);
}

#[cfg(feature = "yaml")]
#[test]
fn yaml_keeps_what_comes_before_a_half_typed_member() {
    check(
        "a.yaml",
        &[
            ("a: 1\nb\nc: 3", "{a:1} 3:1"),
            ("a: 1\nb", "{a:1} 2:2"),
            ("a: 1\nb: 'x\nc: 3", "{a:1} 2:4"),
            ("a:\n  x: 1\n  y\nc: 3", "{a:{x:1}} 4:1"),
            ("a:\n  x: 1\n y: 2", "{a:{x:1}} 3:2"),
            ("a: 1\n  b: 2", "{a:1} 2:4"),
            ("a: 1\nb:\n  ha\n  c: 2", "{a:1} 4:4"),
            ("a:\nb:\n  c:\n  - *.js", "{a:null} 4:5"),
            ("a:\n- 1\n- @x", "{a:[1]} 3:3"),
            ("a: |\n  x\nb: c: d", r"{a:x\n} 3:5"),
            ("a: 1\n---\nb: 2", "{a:1} 2:1"),
            ("a: &a .inf\nb: *a\nc: !x 1\nd: 4\ne", "{d:4} 1:4 5:2 3:4"),
        ],
    );
}

#[cfg(feature = "yaml")]
#[test]
fn yaml_keeps_all_members_where_punctuation_is_missing() {
    check(
        "a.yaml",
        &[
            ("a: [1, 2\nb: 3", "{a:[1,2],b:3} 2:2"),
            ("a: {x: [1, # c\nb: 3", "{a:{x:[1]},b:3} 2:1"),
            ("a:\n  - [1\n  - 2", "{a:[[1],2]} 3:6"),
            ("a: ['x' 'y']\nb: {c: 1 d: 2}", "{a:[x,y],b:{c:1,d:2}} 1:9 2:11"),
            ("a: [1}\nb: {c: [1}", "{a:[1],b:{c:[1]}} 1:6 2:10"),
            ("{\"a\": 1\n\"b\": [2", "{a:1,b:[2]} 2:4 2:8"),
        ],
    );
    check_fixes("a.yaml", &[("a: ['x' 'y']\nb: [1\n", "a: ['x', 'y']\nb: [1]\n")]);
}

#[test]
fn a_wrong_encoding_is_one_error_and_a_limit_costs_one_member() {
    let document =
        Reader::new().parse_partial("a.json", &b"{a: '\xe9', \xe9: 1, b: 2}"[..]).unwrap();
    assert_eq!(document.root().unwrap().to_string(), "{\"a\":\"\u{fffd}\",\"b\":2}");
    assert_eq!(Vec::from_iter(document.errors().iter().map(brief)), ["encoding@1:10"]);

    let reader = Reader::builder().max_depth(2).build();
    let document = reader.parse_partial("a.json", "{a: [1, [[2]]], b: 3}").unwrap();
    assert_eq!(document.root().unwrap().to_string(), r#"{"a":[1],"b":3}"#);
    assert_eq!(Vec::from_iter(document.errors().iter().map(brief)), ["limit@1:9"]);
}

#[test]
fn errors_past_fifty_are_counted() {
    let files = [
        ("a.json", format!("[{}]", "x,\n".repeat(5000))),
        #[cfg(feature = "toml")]
        ("a.toml", "x\n".repeat(5000)),
        #[cfg(feature = "yaml")]
        ("a.yaml", "- .nan\n".repeat(5000)),
    ];
    for (name, text) in files {
        let document = Reader::new().parse_partial(name, text).unwrap();
        let [.., last] = document.errors() else { panic!("{name}") };
        assert_eq!((document.errors().len(), last.origin().unwrap().line()), (51, 51), "{name}");
        assert!(last.message().starts_with("4950 more errors"), "{last}");
    }
}
