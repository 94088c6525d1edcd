//! The tree's one value type.

use std::fmt;
use std::sync::Arc;

use serde_json::Number;

use crate::{Object, Origin};

/// A JSON value that knows where it was written.
///
/// Nodes are equal when their values are, whatever their origins and key order. A node displays
/// as JSON, indented under `{:#}`.
#[derive(Clone)]
pub struct Node(Arc<NodeData>);

#[derive(Clone)]
struct NodeData {
    data: Data,
    origin: Option<Origin>,
    original: Option<Node>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Data {
    Null,
    Bool(bool),
    Number(Number),
    String(String),
    Array(Vec<Node>),
    Object(Box<Object>),
}

/// The type of a JSON value. It displays with its article, as in "an array".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool,
    /// An integer or a finite float.
    Number,
    /// Text.
    String,
    /// A list of values.
    Array,
    /// Keys and their values, in order.
    Object,
}

impl Node {
    pub(crate) fn new(data: Data) -> Self {
        Self(Arc::new(NodeData { data, origin: None, original: None }))
    }

    pub(crate) fn data(&self) -> &Data {
        &self.0.data
    }

    /// `null`, with no origin.
    pub fn null() -> Self {
        Self::new(Data::Null)
    }

    /// This value, written at `origin`.
    #[must_use]
    pub fn at(mut self, origin: impl Into<Option<Origin>>) -> Self {
        self.set_origin(origin);
        self
    }

    /// Changes where this value counts as written.
    pub fn set_origin(&mut self, origin: impl Into<Option<Origin>>) {
        Arc::make_mut(&mut self.0).origin = origin.into();
    }

    /// Where it was written. A value made in code has no origin.
    pub fn origin(&self) -> Option<&Origin> {
        self.0.origin.as_ref()
    }

    /// The value as it was written, if path resolution or a hook has changed it since.
    pub fn original(&self) -> Option<&Node> {
        self.0.original.as_ref()
    }

    /// `value` in place of this one: it has the same origin, and remembers the
    /// [`original`](Self::original).
    #[must_use]
    pub fn rewritten(&self, value: impl Into<Node>) -> Self {
        let original = self.original().unwrap_or(self);
        let mut node = value.into();
        if node == *original {
            return original.clone();
        }
        let data = Arc::make_mut(&mut node.0);
        data.origin = self.0.origin.clone();
        data.original = Some(original.clone());
        node
    }

    /// Whether the two are clones of one node, rather than merely equal.
    pub fn is_same(&self, other: &Node) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The value's type.
    pub fn kind(&self) -> Kind {
        match self.data() {
            Data::Null => Kind::Null,
            Data::Bool(_) => Kind::Bool,
            Data::Number(_) => Kind::Number,
            Data::String(_) => Kind::String,
            Data::Array(_) => Kind::Array,
            Data::Object(_) => Kind::Object,
        }
    }

    /// Whether it is `null`.
    pub fn is_null(&self) -> bool {
        matches!(self.data(), Data::Null)
    }

    /// The boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Data::Bool(flag) = self.data() { Some(*flag) } else { None }
    }

    /// The number, if it is one.
    pub fn as_number(&self) -> Option<&Number> {
        if let Data::Number(number) = self.data() { Some(number) } else { None }
    }

    /// The number, if it is an integer that fits.
    pub fn as_i64(&self) -> Option<i64> {
        self.as_number()?.as_i64()
    }

    /// The number, if it is one, to the nearest float.
    pub fn as_f64(&self) -> Option<f64> {
        self.as_number()?.as_f64()
    }

    /// The text, if it is a string.
    pub fn as_str(&self) -> Option<&str> {
        if let Data::String(text) = self.data() { Some(text) } else { None }
    }

    /// The elements, if it is an array.
    pub fn as_array(&self) -> Option<&[Node]> {
        if let Data::Array(elements) = self.data() { Some(elements) } else { None }
    }

    /// The members, if it is an object.
    pub fn as_object(&self) -> Option<&Object> {
        if let Data::Object(object) = self.data() { Some(object) } else { None }
    }

    /// The elements for editing, if it is an array. Other clones do not change.
    pub fn as_array_mut(&mut self) -> Option<&mut Vec<Node>> {
        self.as_array()?;
        if let Data::Array(items) = &mut Arc::make_mut(&mut self.0).data {
            Some(items)
        } else {
            None
        }
    }

    /// The members for editing, if it is an object. Other clones do not change.
    pub fn as_object_mut(&mut self) -> Option<&mut Object> {
        self.as_object()?;
        if let Data::Object(map) = &mut Arc::make_mut(&mut self.0).data { Some(map) } else { None }
    }

    /// The value of `key`, if this is an object that has it.
    pub fn get(&self, key: &str) -> Option<&Node> {
        self.as_object()?.get(key)
    }

    /// The value of `key` for editing. Other clones do not change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        let index = self.as_object()?.index_of(key)?;
        self.as_object_mut()?.get_index_mut(index)
    }
}

impl Default for Node {
    fn default() -> Self {
        Self::null()
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.is_same(other) || self.data() == other.data()
    }
}

impl Eq for Node {}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let json = if f.alternate() {
            serde_json::to_string_pretty(self)
        } else {
            serde_json::to_string(self)
        };
        f.write_str(&json.map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Null => "null",
            Kind::Bool => "a boolean",
            Kind::Number => "a number",
            Kind::String => "a string",
            Kind::Array => "an array",
            Kind::Object => "an object",
        })
    }
}
