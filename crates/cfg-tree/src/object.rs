//! Objects, and keys that know their place.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::iter::FusedIterator;
use std::sync::Arc;

use indexmap::map::Entry;
use indexmap::{Equivalent, IndexMap};

use crate::{Node, Origin};

/// The members of a JSON object, in the order written.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Object(IndexMap<Key, Node, foldhash::fast::RandomState>);

impl Object {
    /// An empty object.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes room for `additional` more members.
    pub fn reserve(&mut self, additional: usize) {
        self.0.reserve(additional);
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it has `key`.
    pub fn contains_key(&self, key: &str) -> bool {
        self.0.contains_key(&Name(key))
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &Key> {
        self.0.keys()
    }

    /// The value of `key`.
    pub fn get(&self, key: &str) -> Option<&Node> {
        self.0.get(&Name(key))
    }

    /// The value of `key`, for editing.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        self.0.get_mut(&Name(key))
    }

    /// The key, with its origin, and its value.
    pub fn get_key_value(&self, key: &str) -> Option<(&Key, &Node)> {
        self.0.get_key_value(&Name(key))
    }

    /// The position of `key` among the members.
    pub fn index_of(&self, key: &str) -> Option<usize> {
        self.0.get_index_of(&Name(key))
    }

    /// The member at a position.
    pub fn get_index(&self, index: usize) -> Option<(&Key, &Node)> {
        self.0.get_index(index)
    }

    /// The value at a position, for editing.
    pub fn get_index_mut(&mut self, index: usize) -> Option<&mut Node> {
        self.0.get_index_mut(index).map(|(_, value)| value)
    }

    /// Sets a member, and returns the one that it displaces. A key that was there keeps its
    /// position and takes the new key's origin.
    pub fn insert(&mut self, key: impl Into<Key>, value: impl Into<Node>) -> Option<(Key, Node)> {
        use indexmap::map::MutableEntryKey;
        let key = key.into();
        match self.0.entry(key.clone()) {
            Entry::Occupied(mut member) => {
                Some((std::mem::replace(member.key_mut(), key), member.insert(value.into())))
            }
            Entry::Vacant(slot) => {
                slot.insert(value.into());
                None
            }
        }
    }

    /// Removes a member and keeps the order of the rest, in linear time. For many, use
    /// [`retain`](Self::retain).
    pub fn remove(&mut self, key: &str) -> Option<Node> {
        self.0.shift_remove(&Name(key))
    }

    /// Keeps, in order, the members for which `keep` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(&Key, &mut Node) -> bool) {
        self.0.retain(|key, value| keep(key, value));
    }

    /// The members, in order.
    pub fn iter(&self) -> Members<'_> {
        Members(self.0.iter())
    }
}

impl<K: Into<Key>, V: Into<Node>> Extend<(K, V)> for Object {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, members: I) {
        let members = members.into_iter();
        self.reserve(members.size_hint().0);
        for (key, value) in members {
            self.insert(key, value);
        }
    }
}

impl<K: Into<Key>, V: Into<Node>> FromIterator<(K, V)> for Object {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(members: I) -> Self {
        let mut object = Self::new();
        object.extend(members);
        object
    }
}

impl<'a> IntoIterator for &'a Object {
    type Item = (&'a Key, &'a Node);
    type IntoIter = Members<'a>;

    fn into_iter(self) -> Members<'a> {
        self.iter()
    }
}

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

/// The iterator of [`Object::iter`].
#[derive(Clone, Debug)]
pub struct Members<'a>(indexmap::map::Iter<'a, Key, Node>);

impl<'a> Iterator for Members<'a> {
    type Item = (&'a Key, &'a Node);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for Members<'_> {}
impl FusedIterator for Members<'_> {}

/// An object's key. Keys are equal when their texts are, whatever their origins.
#[derive(Clone)]
pub struct Key(Arc<KeyData>);

#[derive(Clone)]
struct KeyData {
    name: String,
    origin: Option<Origin>,
}

impl Key {
    /// This key, written at `origin`.
    #[must_use]
    pub fn at(mut self, origin: impl Into<Option<Origin>>) -> Self {
        Arc::make_mut(&mut self.0).origin = origin.into();
        self
    }

    /// The key's text.
    pub fn as_str(&self) -> &str {
        &self.0.name
    }

    /// Where it was written. A key made in code has no origin.
    pub fn origin(&self) -> Option<&Origin> {
        self.0.origin.as_ref()
    }
}

impl From<String> for Key {
    fn from(name: String) -> Self {
        Self(Arc::new(KeyData { name, origin: None }))
    }
}

impl From<&str> for Key {
    fn from(name: &str) -> Self {
        name.to_owned().into()
    }
}

impl From<&Key> for Key {
    fn from(key: &Key) -> Self {
        key.clone()
    }
}

impl AsRef<str> for Key {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

/// Looks a key up by its text alone.
#[derive(Hash)]
struct Name<'a>(&'a str);

impl Equivalent<Key> for Name<'_> {
    fn equivalent(&self, key: &Key) -> bool {
        self.0 == key.as_str()
    }
}
