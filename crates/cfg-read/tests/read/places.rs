//! In random files, the place of each key and leaf holds its text.

use cfg_read::Reader;
use cfg_tree::{Encoding, Node, Origin};
use fastrand::Rng;

struct Style {
    name: &'static str,
    joint: &'static str,
    comment: &'static str,
    /// Whether the outermost members stand on lines of their own, without braces.
    has_lines: bool,
}

const STYLES: &[Style] = &[
    Style { name: "a.json", joint: ":", comment: "//", has_lines: false },
    #[cfg(feature = "yaml")]
    Style { name: "a.yaml", joint: ":", comment: "#", has_lines: true },
    #[cfg(feature = "toml")]
    Style { name: "a.toml", joint: " =", comment: "#", has_lines: true },
];

struct Writer<'a> {
    style: &'a Style,
    random: Rng,
    text: String,
    /// The line, column and text of each key and leaf, in order.
    written: Vec<(usize, usize, String)>,
}

impl Writer<'_> {
    fn word(&mut self, word: &str) {
        let column = self.text.rsplit('\n').next().unwrap().chars().count() + 1;
        self.written.push((self.text.matches('\n').count() + 1, column, word.to_owned()));
        self.text += word;
    }

    fn members(&mut self, depth: usize, separator: &str) {
        for index in 0..self.random.usize(1..4) {
            self.text += if index > 0 { separator } else { "" };
            let keys = [format!("k{index}"), format!("'é{index}'"), format!("\"😀 {index}\"")];
            let key = self.random.choice(keys).unwrap();
            self.word(&key);
            self.text += self.style.joint;
            self.text += self.random.choice([" ", "   ", "\u{a0}"]).unwrap();
            self.value(depth + 1);
        }
    }

    fn value(&mut self, depth: usize) {
        match self.random.u8(..if depth < 4 { 4 } else { 2 }) {
            2 => {
                self.text += "{ ";
                self.members(depth, ", ");
                self.text += " }";
            }
            3 => {
                self.text += "[";
                for _ in 0..self.random.usize(1..4) {
                    self.value(depth + 1);
                    self.text += self.random.choice([", ", ",\n  "]).unwrap();
                }
                self.text += "]";
            }
            _ => {
                let leaves = ["1", "-2.5", "true", "''", "'名 前'", r#""a\"\té""#, "[]", "{}"];
                let leaf = self.random.choice(leaves).unwrap();
                self.word(leaf);
            }
        }
    }
}

fn places(node: &Node, found: &mut Vec<(usize, usize, String)>) {
    let place = |origin: Option<&Origin>| {
        origin.map(|at| (at.line(), at.column(), at.text().to_owned())).unwrap()
    };
    if node.children().next().is_none() {
        found.push(place(node.origin()));
    }
    node.as_array().into_iter().flatten().for_each(|element| places(element, found));
    for (key, value) in node.as_object().into_iter().flatten() {
        found.push(place(key.origin()));
        places(value, found);
    }
}

#[test]
fn each_place_holds_its_text() {
    for style in STYLES {
        for seed in 0..300 {
            let random = Rng::with_seed(seed);
            let mut writer = Writer { style, random, text: String::new(), written: Vec::new() };
            let (open, comma, close) = if style.has_lines { ("", "", "") } else { ("{", ",", "}") };
            writer.text += open;
            writer.members(0, &format!("{comma} {} ü\n", style.comment));
            writer.text += close;
            let text =
                writer.text.replace('\n', writer.random.choice(["\n", "\r\n", "\r"]).unwrap());
            let document = Reader::new().parse(style.name, &*text).expect(&text);
            let mut found = Vec::new();
            places(document.root().unwrap(), &mut found);
            assert_eq!(found, writer.written, "{} from seed {seed}:\n{text}", style.name);
        }
    }
}

/// Each case is a pointer, and the text of the value there.
#[cfg(any(feature = "yaml", feature = "toml"))]
#[track_caller]
fn check_texts(name: &str, text: &str, cases: &[(&str, &str)]) {
    let document = Reader::new().parse(name, text).unwrap();
    for (pointer, expected) in cases {
        let origin = document.root().unwrap().pointer(pointer).unwrap().origin().unwrap();
        assert_eq!(origin.text(), *expected, "{pointer}");
    }
}

#[cfg(feature = "yaml")]
#[test]
fn a_yaml_value_ends_with_its_own_text() {
    let text = "# c\n---\nstrip: |- # c\n  é \n\n# c\nkeep: >+\n  x\n\nnone: | # c\n\
        plain: &p !!str a\n  b # c\nquoted: &q 'a''b' # 'c'\nlist: &l\n  - 1 # c\n\n# c\n\
        flush:\n- a: *l # c\n- [b: 1, {c}] # c\nflow: !!map {a: [ # c\n  ]} # c\nlast:\n  a: # c\n\n";
    check_texts(
        "a.yaml",
        text,
        &[
            ("", &text[8..text.len() - " # c\n\n".len()]),
            ("/strip", "|- # c\n  é "),
            ("/keep", ">+\n  x\n"),
            ("/none", "|"),
            ("/plain", "&p !!str a\n  b"),
            ("/quoted", "&q 'a''b'"),
            ("/list", "&l\n  - 1"),
            ("/flush", "- a: *l # c\n- [b: 1, {c}]"),
            ("/flush/0", "a: *l"),
            ("/flush/0/a", "&l\n  - 1"),
            ("/flush/1/0", "b: 1"),
            ("/flush/1/1", "{c}"),
            ("/flush/1/1/c", ""),
            ("/flow", "!!map {a: [ # c\n  ]}"),
            ("/last", "a:"),
        ],
    );
    check_texts("a.yaml", "# c\n---\n- 1\n-\n", &[("", "- 1\n-")]);
}

#[cfg(feature = "yaml")]
#[test]
fn a_yaml_value_that_is_left_out_lies_after_its_indicator() {
    let document = Reader::new().parse("a.yaml", "a: # c\nb:\n-\n- {c, d: }\n").unwrap();
    for (pointer, at) in [("/a", 2), ("/b/0", 11), ("/b/1/c", 16), ("/b/1/d", 20)] {
        let origin = document.root().unwrap().pointer(pointer).unwrap().origin().unwrap();
        assert_eq!(origin.range(), at..at, "{pointer}");
    }
}

#[cfg(feature = "toml")]
#[test]
fn a_toml_table_runs_from_its_header_to_its_last_value() {
    let text = "a.b = 1\n[t] # c\nx = [1, {y = 2}]\nz.w = '''\né''' # c\n\n[t.u]\n[[r]]\nv = 1\n[[r]]\n# c\n";
    check_texts(
        "a.toml",
        text,
        &[
            ("", &text[..text.len() - "\n# c\n".len()]),
            ("/a", "a"),
            ("/t", "[t] # c\nx = [1, {y = 2}]\nz.w = '''\né'''"),
            ("/t/x", "[1, {y = 2}]"),
            ("/t/u", "[t.u]"),
            ("/r", "[[r]]\nv = 1\n[[r]]"),
            ("/r/0", "[[r]]\nv = 1"),
        ],
    );
}

#[test]
fn places_are_true_to_the_bytes_on_disk() {
    for style in STYLES {
        let (open, comma, close) = if style.has_lines { ("", "", "") } else { ("{", ",", "}") };
        let joint = style.joint;
        let text =
            format!("\u{feff}{open}a{joint}\u{a0}1{comma}\r\nb{joint}\u{202f}'é\u{a0}'\r\n{close}");
        for encoding in [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be] {
            let bytes = encoding.encode(&text);
            let document = Reader::new().parse(style.name, bytes.clone()).unwrap();
            let source = document.source();
            assert_eq!((source.encoding(), source.bytes()), (encoding, &*bytes));
            assert_eq!(source.text(), text[3..].replace('\r', ""));
            let origin = document.root().unwrap().get("b").unwrap().origin().unwrap();
            assert_eq!(bytes[origin.range_on_disk()], encoding.encode("'é\u{a0}'"));
        }
    }
}

#[cfg(feature = "yaml")]
#[test]
fn a_yaml_collection_ends_at_its_bracket_after_a_trailing_comma() {
    for value in ["{ # c\n  k: 1, # d\n  }", "[1, # d\n  ]", "{k: 1,}", "[k: 1, ]", "{k, }"] {
        let document =
            cfg_read::Reader::new().parse("a.yaml", format!("a: {value} # e\n")).unwrap();
        let written = document.root().unwrap().get("a").unwrap().origin().unwrap().text();
        assert_eq!(written, value);
    }
}
