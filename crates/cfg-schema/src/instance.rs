//! Lets jsonschema validate a tree with no conversion.

use std::borrow::Cow;

use cfg_tree::{Key, Kind, Members, Node, Object};
use jsonschema::JsonType;
use jsonschema::json::{self, Json, JsonNumber, NodeIdentity};
use serde_json::{Number, Value};

pub(crate) struct Tree;

/// A borrowed part of a tree.
pub(crate) struct Part<'a, T: ?Sized>(pub(crate) &'a T);

impl<T: ?Sized> Clone for Part<'_, T> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl Json for Tree {
    type Node<'a> = Part<'a, Node>;
    type PreparedKey = String;
    type StringBuffer = ();

    const ACYCLIC: bool = true;

    fn prepare_key(key: &str) -> String {
        key.to_owned()
    }

    fn with_string_node<T>((): &mut (), text: &str, f: impl FnOnce(Part<'_, Node>) -> T) -> T {
        f(Part(&Node::from(text)))
    }
}

impl<'a> json::Node<'a, Tree> for Part<'a, Node> {
    type Object = Part<'a, Object>;
    type Array = Part<'a, [Node]>;
    type Number = Part<'a, Number>;

    fn as_object(&self) -> Option<Self::Object> {
        self.0.as_object().map(Part)
    }

    fn as_array(&self) -> Option<Self::Array> {
        self.0.as_array().map(Part)
    }

    fn as_string(&self) -> Option<Cow<'a, str>> {
        self.0.as_str().map(Cow::Borrowed)
    }

    fn as_number(&self) -> Option<Self::Number> {
        self.0.as_number().map(Part)
    }

    fn as_boolean(&self) -> Option<bool> {
        self.0.as_bool()
    }

    fn is_null(&self) -> bool {
        self.0.is_null()
    }

    fn json_type(&self) -> JsonType {
        match self.0.kind() {
            Kind::Bool => JsonType::Boolean,
            Kind::Number => JsonType::Number,
            Kind::String => JsonType::String,
            Kind::Array => JsonType::Array,
            Kind::Object => JsonType::Object,
            _ => JsonType::Null,
        }
    }

    fn to_value(&self) -> Cow<'a, Value> {
        Cow::Owned(self.0.to_value())
    }

    fn identity(&self) -> Option<NodeIdentity> {
        Some(NodeIdentity::new(std::ptr::from_ref(self.0).addr()))
    }
}

type Member<'a> = (&'a str, Part<'a, Node>);

impl<'a> json::Object<'a, Tree> for Part<'a, Object> {
    type Node = Part<'a, Node>;
    type MemberName = &'a str;
    type MembersIter = std::iter::Map<Members<'a>, fn((&'a Key, &'a Node)) -> Member<'a>>;

    fn len(&self) -> usize {
        self.0.len()
    }

    fn get(&self, key: &String) -> Option<Self::Node> {
        self.0.get(key).map(Part)
    }

    fn members(&self) -> Self::MembersIter {
        self.0.iter().map(|(key, value)| (key.as_str(), Part(value)))
    }
}

impl<'a> json::Array<'a, Tree> for Part<'a, [Node]> {
    type Node = Part<'a, Node>;
    type ElementsIter = std::iter::Map<std::slice::Iter<'a, Node>, fn(&'a Node) -> Self::Node>;

    fn len(&self) -> usize {
        self.0.len()
    }

    fn elements(&self) -> Self::ElementsIter {
        self.0.iter().map(Part)
    }
}

impl JsonNumber for Part<'_, Number> {
    fn as_u64(&self) -> Option<u64> {
        self.0.as_u64()
    }

    fn as_i64(&self) -> Option<i64> {
        self.0.as_i64()
    }

    fn as_f64(&self) -> Option<f64> {
        self.0.as_f64()
    }

    fn as_str(&self) -> Cow<'_, str> {
        Cow::Owned(self.0.to_string())
    }

    fn to_number(&self) -> Cow<'_, Number> {
        Cow::Borrowed(self.0)
    }

    /// Validators in JavaScript cannot tell `1.0` from `1`, even under draft 4.
    fn is_written_as_integer(&self) -> bool {
        self.is_integer()
    }
}
