//! Nodes to and from Rust's and serde_json's values.

use serde_core::{Serialize, Serializer};
use serde_json::{Number, Value};

use crate::node::Data;
use crate::{Node, Object};

impl Node {
    /// The plain value, without origins.
    ///
    /// Keys keep their order only if serde_json's `preserve_order` feature is on. Serializing the
    /// node itself always keeps it.
    pub fn to_value(&self) -> Value {
        match self.data() {
            Data::Null => Value::Null,
            Data::Bool(flag) => Value::Bool(flag),
            Data::Number(number) => Value::Number(number.clone()),
            Data::String(text) => Value::String(text.to_owned()),
            Data::Array(elements) => elements.iter().map(Node::to_value).collect(),
            Data::Object(object) => {
                object.iter().map(|(key, value)| (key.as_str(), value.to_value())).collect()
            }
        }
    }
}

impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.data() {
            Data::Null => serializer.serialize_unit(),
            Data::Bool(flag) => serializer.serialize_bool(flag),
            Data::Number(number) => number.serialize(serializer),
            Data::String(text) => serializer.serialize_str(text),
            Data::Array(elements) => serializer.collect_seq(elements),
            Data::Object(object) => {
                serializer.collect_map(object.iter().map(|(key, value)| (key.as_str(), value)))
            }
        }
    }
}

impl From<&Value> for Node {
    fn from(value: &Value) -> Self {
        match value {
            Value::Null => Node::null(),
            Value::Bool(flag) => (*flag).into(),
            Value::Number(number) => number.clone().into(),
            Value::String(text) => text.as_str().into(),
            Value::Array(elements) => elements.iter().collect(),
            Value::Object(map) => {
                map.iter().map(|(key, value)| (key.as_str(), value)).collect::<Object>().into()
            }
        }
    }
}

impl From<Value> for Node {
    fn from(value: Value) -> Self {
        match value {
            Value::String(text) => text.into(),
            Value::Array(elements) => elements.into_iter().collect(),
            Value::Object(map) => map.into_iter().collect::<Object>().into(),
            scalar => Node::from(&scalar),
        }
    }
}

impl From<&Node> for Node {
    fn from(node: &Node) -> Self {
        node.clone()
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Node {
            fn from(number: $integer) -> Self {
                Number::from(number).into()
            }
        }
    )*};
}

from_integers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

impl From<&str> for Node {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl<T: Into<Node>> FromIterator<T> for Node {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        elements.into_iter().map(Into::into).collect::<Vec<Node>>().into()
    }
}
