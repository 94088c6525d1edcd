//! A node as a field of a serde struct.

use std::fmt;

use serde_core::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Number;

use super::handover::{self, FromNode};
use crate::{Node, Object};

/// Read from a tree, it is that part of the tree, with all its origins. Read from anything else,
/// which includes serde's copy under `flatten`, `tag` and `untagged`, it has none.
impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        handover::receive(deserializer)
    }
}

impl<'de> FromNode<'de> for Node {
    fn read<D: Deserializer<'de>>(node: Option<Node>, value: D) -> Result<Self, D::Error> {
        match node {
            Some(node) => Ok(node),
            None => value.deserialize_any(PlainValue),
        }
    }
}

/// Builds a node with no origin. Unlike `serde_json::Value`, it always keeps the keys' order.
struct PlainValue;

impl PlainValue {
    fn number<E: de::Error>(number: Option<Number>, given: impl fmt::Display) -> Result<Node, E> {
        match number {
            Some(number) => Ok(number.into()),
            None => Err(E::custom(format!("JSON cannot hold the number `{given}`"))),
        }
    }
}

impl<'de> Visitor<'de> for PlainValue {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(Node::null())
    }

    fn visit_none<E>(self) -> Result<Node, E> {
        Ok(Node::null())
    }

    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<Node, D::Error> {
        content.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<Node, D::Error> {
        content.deserialize_any(self)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Node, E> {
        Ok(flag.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Node, E> {
        Ok(number.into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<Node, E> {
        Ok(number.into())
    }

    fn visit_i128<E: de::Error>(self, number: i128) -> Result<Node, E> {
        Self::number(Number::from_i128(number), number)
    }

    fn visit_u128<E: de::Error>(self, number: u128) -> Result<Node, E> {
        Self::number(Number::from_u128(number), number)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Node, E> {
        Self::number(Number::from_f64(number), number)
    }

    fn visit_str<E>(self, text: &str) -> Result<Node, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| elements.next_element::<Node>().transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Node, A::Error> {
        let members = std::iter::from_fn(|| members.next_entry::<String, Node>().transpose());
        members.collect::<Result<Object, _>>().map(Node::from)
    }
}
