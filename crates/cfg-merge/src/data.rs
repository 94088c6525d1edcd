//! What the fold needs of a value, so that trees and plain values share one algorithm and neither
//! pays for a conversion.

use std::collections::BTreeSet;

use cfg_tree::{Key, Kind, Node, Object, Origin};
use serde_json::{Map, Number, Value};

pub(crate) trait Data: Clone + 'static {
    type Key: AsRef<str>;
    type Object: Members<Self>;

    fn empty_object() -> Self;
    fn kind(&self) -> Kind;
    fn flag(&self) -> Option<bool>;
    fn number(&self) -> Option<&Number>;
    fn text(&self) -> Option<&str>;
    fn array(&self) -> Option<&[Self]>;
    fn array_mut(&mut self) -> Option<&mut Vec<Self>>;
    fn object(&self) -> Option<&Self::Object>;
    fn object_mut(&mut self) -> Option<&mut Self::Object>;
    fn origin(&self) -> Option<&Origin>;
    fn key_origin(key: &Self::Key) -> Option<&Origin>;
    /// A merged or appended container counts as written where it was last written.
    fn move_to(&mut self, later: &Self);
    fn to_node(&self) -> Node;
    fn from_node(node: Node) -> Self;
}

pub(crate) trait Members<D: Data> {
    fn members(&self) -> impl ExactSizeIterator<Item = (&D::Key, &D)>;
    fn member(&self, key: &str) -> Option<(&D::Key, &D)>;
    fn value(&self, key: &str) -> Option<&D>;
    fn set(&mut self, key: &D::Key, value: D);
    /// The value of `key`, if it is there. The key then counts as written again.
    fn rewrite_key(&mut self, key: &D::Key) -> Option<&mut D>;
    fn keep(&mut self, keep: impl FnMut(&str, &mut D) -> bool);
    fn remove_all(&mut self, keys: &BTreeSet<&str>) {
        self.keep(|key, _| !keys.contains(key));
    }
}

impl Data for Node {
    type Key = Key;
    type Object = Object;

    fn empty_object() -> Self {
        Object::new().into()
    }
    #[inline]
    fn kind(&self) -> Kind {
        self.kind()
    }
    fn flag(&self) -> Option<bool> {
        self.as_bool()
    }
    fn number(&self) -> Option<&Number> {
        self.as_number()
    }
    fn text(&self) -> Option<&str> {
        self.as_str()
    }
    fn array(&self) -> Option<&[Self]> {
        self.as_array()
    }
    fn array_mut(&mut self) -> Option<&mut Vec<Self>> {
        self.as_array_mut()
    }
    fn object(&self) -> Option<&Object> {
        self.as_object()
    }
    fn object_mut(&mut self) -> Option<&mut Object> {
        self.as_object_mut()
    }
    fn origin(&self) -> Option<&Origin> {
        self.origin()
    }
    fn key_origin(key: &Key) -> Option<&Origin> {
        key.origin()
    }
    fn move_to(&mut self, later: &Self) {
        self.set_origin(later.origin().cloned());
    }
    fn to_node(&self) -> Node {
        self.clone()
    }
    fn from_node(node: Node) -> Self {
        node
    }
}

impl Members<Node> for Object {
    fn members(&self) -> impl ExactSizeIterator<Item = (&Key, &Node)> {
        self.iter()
    }
    fn member(&self, key: &str) -> Option<(&Key, &Node)> {
        self.get_key_value(key)
    }
    fn value(&self, key: &str) -> Option<&Node> {
        self.get(key)
    }
    fn set(&mut self, key: &Key, value: Node) {
        self.insert(key, value);
    }
    fn rewrite_key(&mut self, key: &Key) -> Option<&mut Node> {
        self.rewrite_key(key)
    }
    fn keep(&mut self, mut keep: impl FnMut(&str, &mut Node) -> bool) {
        self.retain(|key, value| keep(key.as_str(), value));
    }
    // One removal only shifts the members after it, which is far cheaper than a pass over all.
    fn remove_all(&mut self, keys: &BTreeSet<&str>) {
        match keys.len() {
            ..=4 => keys.iter().for_each(|key| drop(self.remove(key))),
            _ => self.retain(|key, _| !keys.contains(key.as_str())),
        }
    }
}

impl Data for Value {
    type Key = String;
    type Object = Map<String, Value>;

    fn empty_object() -> Self {
        Map::new().into()
    }
    fn kind(&self) -> Kind {
        match self {
            Value::Null => Kind::Null,
            Value::Bool(_) => Kind::Bool,
            Value::Number(_) => Kind::Number,
            Value::String(_) => Kind::String,
            Value::Array(_) => Kind::Array,
            Value::Object(_) => Kind::Object,
        }
    }
    fn flag(&self) -> Option<bool> {
        self.as_bool()
    }
    fn number(&self) -> Option<&Number> {
        self.as_number()
    }
    fn text(&self) -> Option<&str> {
        self.as_str()
    }
    fn array(&self) -> Option<&[Self]> {
        self.as_array().map(Vec::as_slice)
    }
    fn array_mut(&mut self) -> Option<&mut Vec<Self>> {
        self.as_array_mut()
    }
    fn object(&self) -> Option<&Map<String, Value>> {
        self.as_object()
    }
    fn object_mut(&mut self) -> Option<&mut Map<String, Value>> {
        self.as_object_mut()
    }
    fn origin(&self) -> Option<&Origin> {
        None
    }
    fn key_origin(_: &String) -> Option<&Origin> {
        None
    }
    fn move_to(&mut self, _: &Self) {}
    fn to_node(&self) -> Node {
        self.into()
    }
    fn from_node(node: Node) -> Self {
        node.to_value()
    }
}

impl Members<Value> for Map<String, Value> {
    fn members(&self) -> impl ExactSizeIterator<Item = (&String, &Value)> {
        self.iter()
    }
    fn member(&self, key: &str) -> Option<(&String, &Value)> {
        self.get_key_value(key)
    }
    fn value(&self, key: &str) -> Option<&Value> {
        self.get(key)
    }
    fn set(&mut self, key: &String, value: Value) {
        self.insert(key.clone(), value);
    }
    fn rewrite_key(&mut self, key: &String) -> Option<&mut Value> {
        self.get_mut(key)
    }
    // `Map::remove` would disturb the order under serde_json's `preserve_order`.
    fn keep(&mut self, mut keep: impl FnMut(&str, &mut Value) -> bool) {
        self.retain(|key, value| keep(key, value));
    }
}
