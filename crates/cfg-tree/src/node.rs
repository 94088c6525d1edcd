//! The tree's one value type.
//!
//! Most values of a config are scalars that a parser has placed, so those allocate nothing. A node
//! is an origin and 16 bytes. In `[80, "web", "a\n", [], [1]]`, the number and the empty array fit
//! in those bytes, and `"web"` is read from the source text, which its origin holds anyway. Only
//! `"a\n"`, which is not spelled as it reads, and `[1]` are on the heap, shared among clones.
//!
//! A node also has an identity, for [`Node::is_same`]. That of a value on the heap is its address,
//! and that of any other is its place. So a scalar with no origin is put on the heap too.

use std::fmt;
use std::sync::Arc;

use serde_json::Number;

use crate::object::{NO_MEMBERS, trim};
use crate::{Kind, Object, Origin};

/// A JSON value that knows where it was written.
///
/// Nodes are equal when their values are, whatever their origins and key order. A node displays
/// as JSON, indented under `{:#}`.
#[derive(Clone)]
pub struct Node {
    origin: Option<Origin>,
    stored: Stored,
}

#[derive(Clone)]
enum Stored {
    Null,
    Bool(bool),
    Number(Number),
    EmptyArray,
    EmptyObject,
    /// The string that the origin [spells](Origin::unquoted).
    AsWritten,
    String(Arc<String>),
    /// As in `["src"]`, which is common, and so takes one allocation rather than two.
    ArrayOfOne(Arc<Node>),
    Array(Arc<Vec<Node>>),
    Object(Arc<Object>),
    /// One of the first five, in a node with no origin.
    Unplaced(Arc<Stored>),
    Rewritten(Arc<Rewritten>),
}

#[derive(Clone)]
struct Rewritten {
    /// Never rewritten itself. Its origin is not that of the whole, and is never shown.
    value: Node,
    original: Node,
}

/// A node's value, however it is stored.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Data<'a> {
    Null,
    Bool(bool),
    Number(&'a Number),
    String(&'a str),
    Array(&'a [Node]),
    Object(&'a Object),
}

impl Node {
    /// `null`, with no origin.
    pub fn null() -> Self {
        Self::unplaced(Stored::Null)
    }

    /// The string `text`, written at `origin`. For a parser: it is `Node::from(text).at(origin)`,
    /// but allocates nothing if the text there is just that, in quotes or not.
    pub fn string_at(text: &str, origin: Origin) -> Self {
        let stored = if origin.spells(text) {
            Stored::AsWritten
        } else {
            Stored::String(Arc::new(text.to_owned()))
        };
        Self { origin: Some(origin), stored }
    }

    /// `Node::from(number).at(origin)`, for a parser: it allocates nothing.
    #[inline]
    pub fn number_at(number: Number, origin: Origin) -> Self {
        Self { origin: Some(origin), stored: Stored::Number(number) }
    }

    /// `Node::from(flag).at(origin)`, for a parser: it allocates nothing.
    #[inline]
    pub fn bool_at(flag: bool, origin: Origin) -> Self {
        Self { origin: Some(origin), stored: Stored::Bool(flag) }
    }

    /// This value, written at `origin`.
    #[must_use]
    #[inline]
    pub fn at(mut self, origin: impl Into<Option<Origin>>) -> Self {
        self.set_origin(origin);
        self
    }

    /// Changes where this value counts as written.
    pub fn set_origin(&mut self, origin: impl Into<Option<Origin>>) {
        let origin = origin.into();
        if let (Stored::AsWritten, Some(old)) = (&self.stored, &self.origin) {
            self.stored = Stored::String(Arc::new(old.unquoted().to_owned()));
        }
        match (&self.stored, &origin) {
            (Stored::Unplaced(value), Some(_)) => self.stored = Stored::clone(value),
            (Stored::String(text), Some(origin)) if origin.spells(text) => {
                self.stored = Stored::AsWritten;
            }
            (Stored::Array(elements), Some(_)) if elements.is_empty() => {
                self.stored = Stored::EmptyArray;
            }
            (Stored::Object(object), Some(_)) if object.is_empty() => {
                self.stored = Stored::EmptyObject;
            }
            (value, None) if value.address().is_none() => *self = Self::unplaced(value.clone()),
            _ => {}
        }
        self.origin = origin;
    }

    /// Where it was written. A value made in code has no origin.
    #[inline]
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    /// The value as it was written, if path resolution or a hook has changed it since.
    pub fn original(&self) -> Option<&Node> {
        if let Stored::Rewritten(pair) = &self.stored { Some(&pair.original) } else { None }
    }

    /// `value` in place of this one: it has the same origin, and remembers the
    /// [`original`](Self::original).
    #[must_use]
    pub fn rewritten(&self, value: impl Into<Node>) -> Self {
        let original = self.original().unwrap_or(self).clone();
        let mut value = value.into();
        if value == original {
            return original;
        }
        if let Stored::Rewritten(pair) = &value.stored {
            value = pair.value.clone();
        }
        let stored = Stored::Rewritten(Arc::new(Rewritten { value, original }));
        Self { origin: self.origin.clone(), stored }
    }

    /// Whether the two are clones of one node, rather than merely equal. Equal scalars, or empty
    /// containers, that were put at the same place in one [`Source`](crate::Source) may count as
    /// clones.
    pub fn is_same(&self, other: &Node) -> bool {
        let is_same_place = match (&self.origin, &other.origin) {
            (Some(one), Some(other)) => one.is_same(other),
            (one, other) => one.is_none() && other.is_none(),
        };
        is_same_place
            && match (self.stored.address(), other.stored.address()) {
                (None, None) => self.data() == other.data(),
                (one, other) => one == other,
            }
    }

    /// The value's type.
    #[inline]
    pub fn kind(&self) -> Kind {
        match self.value().1 {
            Stored::Null => Kind::Null,
            Stored::Bool(_) => Kind::Bool,
            Stored::Number(_) => Kind::Number,
            Stored::AsWritten | Stored::String(_) => Kind::String,
            Stored::EmptyArray | Stored::ArrayOfOne(_) | Stored::Array(_) => Kind::Array,
            Stored::EmptyObject | Stored::Object(_) => Kind::Object,
            Stored::Unplaced(_) | Stored::Rewritten(_) => unreachable!("`value` unwraps these"),
        }
    }

    /// Whether it is `null`.
    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self.value().1, Stored::Null)
    }

    /// The boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Stored::Bool(flag) = self.value().1 { Some(*flag) } else { None }
    }

    /// The number, if it is one.
    pub fn as_number(&self) -> Option<&Number> {
        if let Stored::Number(number) = self.value().1 { Some(number) } else { None }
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
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        match self.value() {
            (Some(origin), Stored::AsWritten) => Some(origin.unquoted()),
            (_, Stored::String(text)) => Some(text),
            _ => None,
        }
    }

    /// The elements, if it is an array.
    #[inline]
    pub fn as_array(&self) -> Option<&[Node]> {
        match self.value().1 {
            Stored::EmptyArray => Some(&[]),
            Stored::ArrayOfOne(only) => Some(std::slice::from_ref(only)),
            Stored::Array(elements) => Some(elements),
            _ => None,
        }
    }

    /// The members, if it is an object.
    #[inline]
    pub fn as_object(&self) -> Option<&Object> {
        match self.value().1 {
            Stored::EmptyObject => Some(&NO_MEMBERS),
            Stored::Object(object) => Some(object),
            _ => None,
        }
    }

    /// The elements for editing, if it is an array. Other clones do not change.
    pub fn as_array_mut(&mut self) -> Option<&mut Vec<Node>> {
        if !matches!(self.value().1, Stored::Array(_)) {
            *self.stored_mut() = Stored::Array(Arc::new(self.as_array()?.to_vec()));
        }
        if let Stored::Array(elements) = self.stored_mut() {
            Some(Arc::make_mut(elements))
        } else {
            None
        }
    }

    /// The members for editing, if it is an object. Other clones do not change.
    pub fn as_object_mut(&mut self) -> Option<&mut Object> {
        if !matches!(self.value().1, Stored::Object(_)) {
            *self.stored_mut() = Stored::Object(Arc::new(self.as_object()?.clone()));
        }
        if let Stored::Object(object) = self.stored_mut() {
            Some(Arc::make_mut(object))
        } else {
            None
        }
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

    #[inline]
    pub(crate) fn data(&self) -> Data<'_> {
        match self.value() {
            (_, Stored::Null) => Data::Null,
            (_, Stored::Bool(flag)) => Data::Bool(*flag),
            (_, Stored::Number(number)) => Data::Number(number),
            (origin, Stored::AsWritten) => Data::String(origin.map_or("", Origin::unquoted)),
            (_, Stored::String(text)) => Data::String(text),
            (_, Stored::EmptyArray) => Data::Array(&[]),
            (_, Stored::ArrayOfOne(only)) => Data::Array(std::slice::from_ref(only)),
            (_, Stored::Array(elements)) => Data::Array(elements),
            (_, Stored::EmptyObject) => Data::Object(&NO_MEMBERS),
            (_, Stored::Object(object)) => Data::Object(object),
            (_, Stored::Unplaced(_) | Stored::Rewritten(_)) => {
                unreachable!("`value` unwraps these")
            }
        }
    }

    /// The value out of its wrappers, with the origin that spells it if it is `AsWritten`.
    #[inline]
    fn value(&self) -> (Option<&Origin>, &Stored) {
        let node = if let Stored::Rewritten(pair) = &self.stored { &pair.value } else { self };
        let stored = if let Stored::Unplaced(inner) = &node.stored { inner } else { &node.stored };
        (node.origin(), stored)
    }

    fn stored_mut(&mut self) -> &mut Stored {
        match &mut self.stored {
            Stored::Rewritten(pair) => &mut Arc::make_mut(pair).value.stored,
            stored => stored,
        }
    }

    fn unplaced(value: Stored) -> Self {
        Self { origin: None, stored: Stored::Unplaced(Arc::new(value)) }
    }
}

impl Stored {
    /// Where the value is, if it is on the heap.
    fn address(&self) -> Option<usize> {
        Some(match self {
            Stored::String(text) => Arc::as_ptr(text).addr(),
            Stored::ArrayOfOne(only) => Arc::as_ptr(only).addr(),
            Stored::Array(elements) => Arc::as_ptr(elements).addr(),
            Stored::Object(object) => Arc::as_ptr(object).addr(),
            Stored::Unplaced(value) => Arc::as_ptr(value).addr(),
            Stored::Rewritten(pair) => Arc::as_ptr(pair).addr(),
            _ => return None,
        })
    }
}

impl From<bool> for Node {
    fn from(flag: bool) -> Self {
        Self::unplaced(Stored::Bool(flag))
    }
}

impl From<Number> for Node {
    fn from(number: Number) -> Self {
        Self::unplaced(Stored::Number(number))
    }
}

impl From<String> for Node {
    fn from(text: String) -> Self {
        Self { origin: None, stored: Stored::String(Arc::new(text)) }
    }
}

impl From<Vec<Node>> for Node {
    fn from(mut elements: Vec<Node>) -> Self {
        let stored = if elements.len() == 1 {
            Stored::ArrayOfOne(Arc::new(elements.remove(0)))
        } else {
            trim(&mut elements);
            Stored::Array(Arc::new(elements))
        };
        Self { origin: None, stored }
    }
}

impl From<Object> for Node {
    fn from(mut object: Object) -> Self {
        object.trim();
        Self { origin: None, stored: Stored::Object(Arc::new(object)) }
    }
}

impl Default for Node {
    fn default() -> Self {
        Self::null()
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        let address = self.stored.address();
        (address.is_some() && address == other.stored.address()) || self.data() == other.data()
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
