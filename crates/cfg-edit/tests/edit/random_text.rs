//! Random values, and files that hold them in the many ways that people type. Each comment has a
//! number of its own.

use fastrand::Rng;
use serde_json::{Map, Value, json};

pub(crate) const KEYS: [&str; 6] = ["a", "b", "é", "c d", "e/f", "7"];
const STRINGS: [&str; 12] =
    ["x", "", "it's", "\"", "a: b", "# no", "// no", "], }", "true", "1.0", "two\nlines\n", "\\😀"];

pub(crate) fn value(random: &mut Rng, depth: usize) -> Value {
    match random.usize(..if depth == 0 { 4 } else { 8 }) {
        0 => json!(random.i32(-9..99)),
        1 => json!(random.bool()),
        2 | 3 => json!(random.choice(STRINGS)),
        4 => (0..random.usize(..4)).map(|_| value(random, depth - 1)).collect(),
        5 => (0..random.usize(..3)).map(|_| Value::from(object(random, depth - 1))).collect(),
        _ => object(random, depth - 1).into(),
    }
}

pub(crate) fn object(random: &mut Rng, depth: usize) -> Map<String, Value> {
    let keys: Vec<_> = KEYS.into_iter().filter(|_| random.usize(..5) < 2).collect();
    keys.into_iter().map(|key| (key.to_owned(), value(random, depth))).collect()
}

pub(crate) struct Typist<'a> {
    random: &'a mut Rng,
    extension: &'a str,
    comments: usize,
}

impl<'a> Typist<'a> {
    pub(crate) fn file(random: &'a mut Rng, extension: &'a str, root: &Value) -> String {
        let mut typist = Self { random, extension, comments: 0 };
        let text = match extension {
            "json" => typist.bracketed(root, Some("")) + "\n",
            "yaml" if root == &json!({}) => typist.comment() + "\n",
            "yaml" => typist.block(root, "")[1..].to_owned() + "\n",
            _ => typist.sections(root, ""),
        };
        let text = if typist.random.usize(..6) == 0 { text.trim_end() } else { &text };
        if typist.random.usize(..4) == 0 { text.replace('\n', "\r\n") } else { text.to_owned() }
    }

    /// Perhaps a comment, to end a line with.
    fn comment(&mut self) -> String {
        if self.random.usize(..3) > 0 {
            return String::new();
        }
        self.comments += 1;
        format!(
            " {} <{}> it's [a], b",
            if self.extension == "json" { "//" } else { "#" },
            self.comments
        )
    }

    /// The end of a line, and perhaps a blank line or one with only a comment.
    fn line_break(&mut self, indent: &str) -> String {
        let end = self.comment();
        let extra = if self.random.usize(..6) == 0 {
            format!("\n{}", self.comment())
        } else {
            String::new()
        };
        format!("{end}{extra}\n{indent}")
    }

    fn key(&mut self, key: &str) -> String {
        if matches!(key, "a" | "b") && self.random.bool() {
            key.into()
        } else {
            json!(key).to_string()
        }
    }

    fn bracketed(&mut self, value: &Value, indent: Option<&str>) -> String {
        let is_toml = self.extension == "toml";
        let is_tall = self.random.bool() && !(is_toml && value.is_object());
        let inner = indent.filter(|_| is_tall).map(|indent| format!("{indent}  "));
        let (open, close, items): (_, _, Vec<_>) = match value {
            Value::Array(list) => {
                ('[', ']', list.iter().map(|it| self.bracketed(it, inner.as_deref())).collect())
            }
            Value::Object(object) => {
                let colon = if is_toml { " = " } else { ": " };
                let member = |(key, it): (&String, _)| {
                    self.key(key) + colon + &self.bracketed(it, inner.as_deref())
                };
                ('{', '}', object.iter().map(member).collect())
            }
            Value::String(text) if !text.contains(['\'', '\n', '\\']) && self.random.bool() => {
                return format!("'{text}'");
            }
            _ => return value.to_string(),
        };
        let Some(inner) = inner else { return format!("{open}{}{close}", items.join(", ")) };
        let mut text = open.to_string();
        for (index, item) in items.iter().enumerate() {
            let comma = if index + 1 < items.len() || self.random.bool() { "," } else { "" };
            text += &format!("{}{item}{comma}", self.line_break(&inner));
        }
        format!("{text}{}{close}", self.line_break(&inner[2..]))
    }

    /// A YAML collection that has entries, from the line break before the first.
    fn block(&mut self, value: &Value, indent: &str) -> String {
        let entries: Vec<_> = match value {
            Value::Object(object) => {
                object.iter().map(|(key, it)| (self.key(key) + ":", it)).collect()
            }
            _ => value.as_array().unwrap().iter().map(|it| ("-".to_owned(), it)).collect(),
        };
        let mut text = format!("\n{indent}");
        for (index, (head, value)) in entries.into_iter().enumerate() {
            if index > 0 {
                text += &self.line_break(indent);
            }
            let inner = format!("{indent}  ");
            let has_entries = value.as_array().is_some_and(|it| !it.is_empty())
                || value.as_object().is_some_and(|it| !it.is_empty());
            text += &head;
            text += &match self.random.usize(..4) {
                0 | 1 if has_entries && head == "-" => {
                    format!(" {}", self.block(value, &inner).trim_start())
                }
                0 if has_entries && value.is_array() => self.comment() + &self.block(value, indent),
                0..3 if has_entries => self.comment() + &self.block(value, &inner),
                _ if value == "x" => " x".to_owned(),
                _ => format!(" {}", self.bracketed(value, Some(&inner))),
            };
        }
        text
    }

    fn sections(&mut self, table: &Value, name: &str) -> String {
        let (mut lines, mut sections) = (String::new(), String::new());
        for (key, value) in table.as_object().unwrap() {
            let key = self.key(key);
            let name = format!("{name}{key}");
            match (value, self.random.usize(..4)) {
                (Value::Object(object), 0) if !object.is_empty() => {
                    for (inner, value) in object {
                        let (inner, value) = (self.key(inner), self.bracketed(value, Some("")));
                        lines += &format!("{key}.{inner} = {value}{}", self.line_break(""));
                    }
                }
                (Value::Object(_), 1 | 2) => {
                    let (end, body) =
                        (self.line_break(""), self.sections(value, &format!("{name}.")));
                    let is_implied = body.starts_with("\n[") && self.random.bool();
                    sections += &if is_implied { body } else { format!("\n[{name}]{end}{body}") };
                }
                (Value::Array(list), 1..)
                    if !list.is_empty() && list.iter().all(Value::is_object) =>
                {
                    for table in list {
                        sections +=
                            &format!("\n[[{name}]]\n{}", self.sections(table, &format!("{name}.")));
                    }
                }
                _ => {
                    let value = self.bracketed(value, Some(""));
                    lines += &format!("{key} = {value}{}", self.line_break(""));
                }
            }
        }
        lines + &sections
    }
}
