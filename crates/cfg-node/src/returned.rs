//! From a callback's result to a tree that has its origins back.
//!
//! JavaScript sends the value as a flat list, so that keys keep their order and depth costs
//! nothing. A container is a header with its length, and says which part of the callback's
//! arguments it is, or was spread from. For `(child, parent) => ({...parent, ...child})`:
//!
//! ```text
//! [{"members": 2, "from": [0, []]}, "a", "x", "b", {"number": "1.5"}]
//! ```
//!
//! A result that is one string, as a resolver's nearly always is, comes as a `"` and its text.
//!
//! A scalar cannot say where it is from. It takes the origin of an equal one that stands in the
//! same place in the arguments, and failing that, the origin of its container.

use std::collections::HashMap;
use std::vec::IntoIter;

use cfg_loader::{Key, Node, Object, Origin};
use serde::Deserialize;
use serde_json::Number;

use crate::tree::pointer;

/// An argument's position, and the keys that lead into it.
type Provenance = Option<(usize, Vec<String>)>;

#[derive(Deserialize)]
#[serde(untagged)]
enum Token {
    Text(String),
    Flag(bool),
    Null,
    /// As text, which Rust's own parser reads back exactly.
    Number {
        number: String,
    },
    Array {
        elements: usize,
        from: Provenance,
    },
    Object {
        members: usize,
        from: Provenance,
    },
}

/// The value in `tokens`, or `None` for `undefined`. What is new is placed at the first argument.
pub(crate) fn read(tokens: &str, arguments: &[&Node]) -> serde_json::Result<Option<Node>> {
    let tokens = match tokens.strip_prefix('"') {
        Some(text) => vec![Token::Text(text.to_owned())],
        None => serde_json::from_str(tokens)?,
    };
    let origin = arguments.first().and_then(|first| first.origin());
    Ok(Returned { tokens: tokens.into_iter(), arguments }.value(arguments, origin))
}

struct Returned<'a> {
    tokens: IntoIter<Token>,
    arguments: &'a [&'a Node],
}

impl<'a> Returned<'a> {
    /// The next value. `counterparts` are those that stand in its place in the arguments.
    fn value(&mut self, counterparts: &[&'a Node], outer: Option<&'a Origin>) -> Option<Node> {
        let scalar = match self.tokens.next()? {
            Token::Text(text) => text.into(),
            Token::Flag(flag) => flag.into(),
            Token::Null => Node::null(),
            Token::Number { number } => parse_number(&number)?.into(),
            Token::Array { elements, from } => {
                let (counterparts, origin) = self.locate(from, counterparts, outer);
                return Some(self.array(elements, &counterparts, origin)?.at(origin.cloned()));
            }
            Token::Object { members, from } => {
                let (counterparts, origin) = self.locate(from, counterparts, outer);
                return Some(self.object(members, &counterparts, origin)?.at(origin.cloned()));
            }
        };
        Some(match counterparts.iter().find(|each| ***each == scalar) {
            Some(&equal) => equal.clone(),
            None => scalar.at(outer.cloned()),
        })
    }

    /// A container's counterparts, the one that it names first, and its origin.
    fn locate(
        &self,
        from: Provenance,
        counterparts: &[&'a Node],
        outer: Option<&'a Origin>,
    ) -> (Vec<&'a Node>, Option<&'a Origin>) {
        let named = from.and_then(|(at, keys)| self.arguments.get(at)?.pointer(&pointer(&keys)));
        let others = counterparts.iter().filter(|each| !named.is_some_and(|it| it.is_same(each)));
        (named.into_iter().chain(others.copied()).collect(), named.and_then(Node::origin).or(outer))
    }

    /// Elements move, so a string's counterpart may be at any index.
    fn array(
        &mut self,
        length: usize,
        counterparts: &[&'a Node],
        origin: Option<&'a Origin>,
    ) -> Option<Node> {
        let lists: Vec<&[Node]> = counterparts.iter().filter_map(|each| each.as_array()).collect();
        let known = lists.iter().rev().flat_map(|list| list.iter());
        let strings: HashMap<&str, &Node> =
            known.filter_map(|each| Some((each.as_str()?, each))).collect();
        let element = |index| {
            let mut same: Vec<&Node> = lists.iter().filter_map(|list| list.get(index)).collect();
            if let Some(Token::Text(text)) = self.tokens.as_slice().first() {
                same.extend(strings.get(text.as_str()));
            }
            self.value(&same, origin)
        };
        (0..length).map(element).collect()
    }

    fn object(
        &mut self,
        length: usize,
        counterparts: &[&'a Node],
        origin: Option<&'a Origin>,
    ) -> Option<Node> {
        let mut object = Object::new();
        for _ in 0..length {
            let Token::Text(name) = self.tokens.next()? else { return None };
            let (keys, values): (Vec<&Key>, Vec<&Node>) = (counterparts.iter())
                .filter_map(|each| each.as_object()?.get_key_value(&name))
                .unzip();
            let value = self.value(&values, origin)?;
            let key = keys.first().map_or_else(|| Key::from(name), |&key| key.clone());
            object.insert(key, value);
        }
        Some(object.into())
    }
}

fn parse_number(text: &str) -> Option<Number> {
    match text.parse::<i64>() {
        Ok(integer) => Some(integer.into()),
        Err(_) => Number::from_f64(text.parse().ok()?),
    }
}
