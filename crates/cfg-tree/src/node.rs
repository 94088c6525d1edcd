//! The tree's one value type.
//!
//! Most values of a config are scalars that a parser has placed, so those allocate nothing. A node
//! is an origin and 16 bytes. In `[80, "web", "a\n", [], [1]]`, the number and the empty array fit
//! in those bytes, and `"web"` is read from the source text, which its origin holds anyway. Only
//! `"a\n"`, which is not spelled as it reads, and `[1]` are on the heap, shared among clones.
//!
//! A node also has an identity, for [`Node::is_same`]. That of a value on the heap is its address,
//! and that of any other is its place. So a scalar with no origin is put on the heap too.

mod access;

use std::sync::Arc;

use serde_json::Number;

use crate::object::{NO_MEMBERS, trim};
use crate::source::Spelling;
use crate::{Object, Origin};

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
    /// A string that is read from the source text at the origin.
    AsWritten(Spelling),
    String(Arc<String>),
    /// As in `["src"]`, which is common, and so takes one allocation rather than two.
    ArrayOfOne(Arc<Node>),
    Array(Arc<Vec<Node>>),
    Object(Arc<Object>),
    /// In a node with no origin.
    Unplaced(Arc<Scalar>),
    Rewritten(Arc<Rewritten>),
    /// As a resolved path is, which is common, and so takes one allocation less.
    RewrittenText(Arc<RewrittenText>),
}

enum Scalar {
    Null,
    Bool(bool),
    Number(Number),
}

#[derive(Clone)]
struct Rewritten {
    /// Never rewritten itself. Its origin is not that of the whole, and is never shown.
    value: Node,
    original: Node,
}

struct RewrittenText {
    text: String,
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
        Self::unplaced(Scalar::Null)
    }

    /// The string `text`, written at `origin`. For a parser: it is `Node::from(text).at(origin)`,
    /// but allocates nothing if the text there is just that, in quotes or not.
    pub fn string_at(text: &str, origin: Origin) -> Self {
        let stored = match origin.spelling(text) {
            Some(spelling) => Stored::AsWritten(spelling),
            None => Stored::String(Arc::new(text.to_owned())),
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

    /// This value with every key and value in it at `origin`, as for values that no file wrote.
    #[must_use]
    pub fn all_at(mut self, origin: &Origin) -> Self {
        self.place_all(origin);
        self
    }

    fn place_all(&mut self, origin: &Origin) {
        for position in 0..self.children().count() {
            if let Some(object) = self.as_object_mut() {
                object.place_key(position, origin);
            }
            if let Some(child) = self.child_mut(position) {
                child.place_all(origin);
            }
        }
        self.set_origin(origin.clone());
    }

    /// Changes where this value counts as written.
    pub fn set_origin(&mut self, origin: impl Into<Option<Origin>>) {
        let origin = origin.into();
        let stored = match &origin {
            Some(origin) => self.stored_at(origin),
            None => self.stored_nowhere(),
        };
        if let Some(stored) = stored {
            self.stored = stored;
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
        match &self.stored {
            Stored::Rewritten(pair) => Some(&pair.original),
            Stored::RewrittenText(pair) => Some(&pair.original),
            _ => None,
        }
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
        match &value.stored {
            Stored::Rewritten(pair) => value = pair.value.clone(),
            Stored::RewrittenText(pair) => value = pair.text.clone().into(),
            _ => {}
        }
        let stored = Stored::Rewritten(Arc::new(Rewritten { value, original }));
        Self { origin: self.origin.clone(), stored }
    }

    /// Makes this node [`rewritten`](Self::rewritten) as `text`, in place, which copies less.
    pub fn rewrite(&mut self, text: String) {
        let origin = self.origin.clone();
        if let Some(original) = self.original() {
            *self = original.clone();
        }
        if self.as_str() != Some(&text) {
            let original = std::mem::replace(self, Self { origin, stored: Stored::Null });
            self.stored = Stored::RewrittenText(Arc::new(RewrittenText { text, original }));
        }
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

    /// The elements for editing, if it is an array. Other clones do not change.
    pub fn as_array_mut(&mut self) -> Option<&mut Vec<Node>> {
        self.as_array()?;
        if !matches!(self.stored_mut(), Stored::Array(_)) {
            *self.stored_mut() = Stored::Array(Arc::new(self.as_array()?.to_vec()));
        }
        if let Stored::Array(list) = self.stored_mut() { Some(Arc::make_mut(list)) } else { None }
    }

    /// The members for editing, if it is an object. Other clones do not change.
    pub fn as_object_mut(&mut self) -> Option<&mut Object> {
        self.as_object()?;
        let stored = self.stored_mut();
        if !matches!(stored, Stored::Object(_)) {
            // Only an empty object is stored in another way.
            *stored = Stored::Object(Arc::default());
        }
        if let Stored::Object(object) = stored { Some(Arc::make_mut(object)) } else { None }
    }

    /// Inlined so that each accessor keeps only the arms that it needs.
    #[inline(always)]
    pub(crate) fn data(&self) -> Data<'_> {
        let node = if let Stored::Rewritten(pair) = &self.stored { &pair.value } else { self };
        match &node.stored {
            Stored::Null => Data::Null,
            Stored::Bool(flag) => Data::Bool(*flag),
            Stored::Number(number) => Data::Number(number),
            Stored::AsWritten(spelling) => {
                Data::String(node.origin().map_or("", |origin| origin.spelled(*spelling)))
            }
            Stored::String(text) => Data::String(text),
            Stored::RewrittenText(pair) => Data::String(&pair.text),
            Stored::EmptyArray => Data::Array(&[]),
            Stored::ArrayOfOne(only) => Data::Array(std::slice::from_ref(only)),
            Stored::Array(elements) => Data::Array(elements),
            Stored::EmptyObject => Data::Object(&NO_MEMBERS),
            Stored::Object(object) => Data::Object(object),
            Stored::Unplaced(scalar) => match &**scalar {
                Scalar::Null => Data::Null,
                Scalar::Bool(flag) => Data::Bool(*flag),
                Scalar::Number(number) => Data::Number(number),
            },
            // A rewritten value is never rewritten itself.
            Stored::Rewritten(_) => Data::Null,
        }
    }

    /// How the value is to be stored at `origin`, if otherwise than it is.
    fn stored_at(&self, origin: &Origin) -> Option<Stored> {
        match (&self.stored, self.data()) {
            (Stored::Rewritten(_) | Stored::RewrittenText(_), _) => None,
            (_, Data::Null) => Some(Stored::Null),
            (_, Data::Bool(flag)) => Some(Stored::Bool(flag)),
            (_, Data::Number(number)) => Some(Stored::Number(number.clone())),
            (_, Data::String(text)) => {
                origin.spelling(text).map(Stored::AsWritten).or_else(|| self.stored_nowhere())
            }
            (_, Data::Array([])) => Some(Stored::EmptyArray),
            (_, Data::Object(object)) if object.is_empty() => Some(Stored::EmptyObject),
            (_, Data::Array(_) | Data::Object(_)) => None,
        }
    }

    /// The value on the heap, unless it is there already.
    fn stored_nowhere(&self) -> Option<Stored> {
        if self.stored.address().is_some() {
            return None;
        }
        Some(match self.data() {
            Data::Null => Stored::Unplaced(Arc::new(Scalar::Null)),
            Data::Bool(flag) => Stored::Unplaced(Arc::new(Scalar::Bool(flag))),
            Data::Number(number) => Stored::Unplaced(Arc::new(Scalar::Number(number.clone()))),
            Data::String(text) => Stored::String(Arc::new(text.to_owned())),
            Data::Array(_) => Stored::Array(Arc::default()),
            Data::Object(_) => Stored::Object(Arc::default()),
        })
    }

    fn stored_mut(&mut self) -> &mut Stored {
        match &mut self.stored {
            Stored::Rewritten(pair) => &mut Arc::make_mut(pair).value.stored,
            stored => stored,
        }
    }

    fn unplaced(value: Scalar) -> Self {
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
            Stored::RewrittenText(pair) => Arc::as_ptr(pair).addr(),
            _ => return None,
        })
    }
}

impl From<bool> for Node {
    fn from(flag: bool) -> Self {
        Self::unplaced(Scalar::Bool(flag))
    }
}

impl From<Number> for Node {
    fn from(number: Number) -> Self {
        Self::unplaced(Scalar::Number(number))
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
