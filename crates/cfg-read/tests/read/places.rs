//! In random files, the place of each key and leaf holds its text.

use cfg_read::Reader;
use cfg_tree::{Node, Origin};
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
