//! Just enough of a JSON parser to give the tests trees with true origins.

use cfg_tree::{Key, Node, Object, Origin, Source};
use serde_json::Value;

/// The tree of valid JSON, in a file named `f.json`.
pub(crate) fn tree(text: &str) -> Node {
    tree_of(&Source::new("f.json", text))
}

pub(crate) fn tree_of(source: &Source) -> Node {
    Parser { source, offset: 0 }.value()
}

/// An origin's text and column, as `text@column`.
pub(crate) fn shown(origin: Option<&Origin>) -> String {
    origin.map_or("nowhere".to_owned(), |origin| format!("{}@{}", origin.text(), origin.column()))
}

struct Parser<'a> {
    source: &'a Source,
    offset: usize,
}

impl Parser<'_> {
    fn value(&mut self) -> Node {
        let first = self.peek();
        let start = self.offset;
        let node = match first {
            b'[' => self.children(b']', Self::value).into(),
            b'{' => Object::from_iter(self.children(b'}', Self::member)).into(),
            _ => {
                let rest = &self.source.text()[start..];
                let mut values = serde_json::Deserializer::from_str(rest).into_iter::<Value>();
                let scalar = values.next().unwrap().unwrap();
                self.offset += values.byte_offset();
                Node::from(scalar)
            }
        };
        node.at(self.source.origin(start..self.offset))
    }

    fn member(&mut self) -> (Key, Node) {
        let name = self.value();
        (Key::from(name.as_str().unwrap()).at(name.origin().cloned()), self.value())
    }

    fn children<T>(&mut self, close: u8, read: fn(&mut Self) -> T) -> Vec<T> {
        let mut children = Vec::new();
        self.offset += 1;
        while self.peek() != close {
            children.push(read(self));
        }
        self.offset += 1;
        children
    }

    fn peek(&mut self) -> u8 {
        let bytes = self.source.text().as_bytes();
        while b" \n,:".contains(&bytes[self.offset]) {
            self.offset += 1;
        }
        bytes[self.offset]
    }
}
