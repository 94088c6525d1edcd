//! Typed values that keep their place.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use super::handover::{self, FromNode};
use crate::{Code, Diagnostic, Node, Origin};

/// A `T` that knows where it was written, as a field, an element or a map's key.
///
/// It dereferences to the `T`, and compares, hashes, displays and serializes as the `T` does.
///
/// ```
/// use cfg_tree::{Located, Node, Source};
///
/// let tree = Node::from(0).at(Source::new("a.json", "{port: 0}").origin(7..8));
/// let port: Located<u16> = tree.deserialize()?;
/// assert_eq!(*port, 0);
/// assert_eq!(port.error("the port is 0").to_string(), "a.json:1:8: the port is 0");
/// # Ok::<(), cfg_tree::Diagnostic>(())
/// ```
///
/// It has no origin if it is a default, or is read from another deserializer than a [`Node`].
/// Serde's copy of the values under `#[serde(flatten)]`, `#[serde(tag)]` and `#[serde(untagged)]`
/// is another deserializer, so put the `Located` around such a type.
#[derive(Clone, Debug, Default)]
pub struct Located<T> {
    value: T,
    origin: Option<Arc<dyn OpaqueOrigin>>,
}

/// Hides a source's lazy indexes from Clippy. They never bear on a key's order or hash, but it
/// would warn of a "mutable key type" in each tool that has a map with `Located` keys.
trait OpaqueOrigin: Borrow<Origin> + fmt::Debug + Send + Sync + RefUnwindSafe {}

impl OpaqueOrigin for Origin {}

impl<T> Located<T> {
    /// `value`, written at `origin`.
    pub fn new(value: T, origin: impl Into<Option<Origin>>) -> Self {
        Self { value, origin: origin.into().map(|origin| Arc::new(origin) as _) }
    }

    /// Where it was written.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_deref().map(Borrow::borrow)
    }

    /// The value alone.
    pub fn into_inner(self) -> T {
        self.value
    }

    /// A [`Code::Custom`] error at this value.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Code::Custom, message).at(self.origin())
    }

    /// A [`Code::Custom`] warning at this value.
    pub fn warning(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(Code::Custom, message).at(self.origin())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Located<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        handover::receive(deserializer)
    }
}

impl<'de, T: Deserialize<'de>> FromNode<'de> for Located<T> {
    fn read<D: Deserializer<'de>>(node: Option<Node>, value: D) -> Result<Self, D::Error> {
        Ok(Self::new(T::deserialize(value)?, node.and_then(|node| node.origin().cloned())))
    }
}

impl<T: Serialize> Serialize for Located<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // A newtype, as it is read; JSON, YAML and TOML write only its content.
        serializer.serialize_newtype_struct(handover::NAME, &self.value)
    }
}

impl<T> From<T> for Located<T> {
    fn from(value: T) -> Self {
        Self { value, origin: None }
    }
}

impl<T> Deref for Located<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Located<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

impl<T: AsRef<U>, U: ?Sized> AsRef<U> for Located<T> {
    fn as_ref(&self) -> &U {
        self.value.as_ref()
    }
}

impl<T> Borrow<T> for Located<T> {
    fn borrow(&self) -> &T {
        &self.value
    }
}

impl Borrow<str> for Located<String> {
    fn borrow(&self) -> &str {
        &self.value
    }
}

impl<T: PartialEq> PartialEq for Located<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Located<T> {}

impl<T: PartialOrd> PartialOrd for Located<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl<T: Ord> Ord for Located<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<T: Hash> Hash for Located<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl<T: fmt::Display> fmt::Display for Located<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
