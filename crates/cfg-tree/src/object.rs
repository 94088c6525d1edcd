//! Objects.
//!
//! Nearly every object of a config is small, and a plain list of its members is smaller than a hash
//! table and quicker to search. One that grows long moves its members to an `IndexMap`.
//!
//! A loader mostly asks for keys that are not there, such as each option that could hold a path.
//! So each key also sets one bit of a word, and a name whose bit is clear needs no search.

use std::fmt;
use std::iter::FusedIterator;
use std::mem;

use foldhash::fast::RandomState;
use indexmap::map::MutableKeys;
use indexmap::{Equivalent, IndexMap};

use crate::key::Fingerprint;
use crate::{Key, Node, Origin};

/// The most members that are searched one by one.
const MOST_LISTED: usize = 32;

pub(crate) static NO_MEMBERS: Object = Object { store: Store::List(Vec::new()), key_bits: 0 };

/// The members of a JSON object, in the order written.
#[derive(Clone)]
pub struct Object {
    store: Store,
    /// The [bit](Fingerprint::bit) of each key that it has, or has had.
    key_bits: u64,
}

#[derive(Clone)]
enum Store {
    List(Vec<(Key, Node)>),
    Map(Box<IndexMap<Key, Node, RandomState>>),
}

impl Object {
    /// An empty object.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes room for `additional` more members.
    pub fn reserve(&mut self, additional: usize) {
        match &mut self.store {
            Store::List(list) if list.len().saturating_add(additional) > MOST_LISTED => {
                let mut map = IndexMap::with_hasher(RandomState::default());
                map.reserve_exact(list.len().saturating_add(additional));
                map.extend(mem::take(list));
                self.store = Store::Map(Box::new(map));
            }
            Store::List(list) => list.reserve_exact(additional),
            Store::Map(map) => map.reserve(additional),
        }
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        match &self.store {
            Store::List(list) => list.len(),
            Store::Map(map) => map.len(),
        }
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether it has `key`.
    pub fn contains_key(&self, key: &str) -> bool {
        self.index_of(key).is_some()
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &Key> {
        self.iter().map(|(key, _)| key)
    }

    /// The value of `key`.
    #[inline]
    pub fn get(&self, key: &str) -> Option<&Node> {
        self.get_key_value(key).map(|(_, value)| value)
    }

    /// The value of `key`, for editing.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        self.get_index_mut(self.index_of(key)?)
    }

    /// The key, with its origin, and its value.
    pub fn get_key_value(&self, key: &str) -> Option<(&Key, &Node)> {
        self.get_index(self.index_of(key)?)
    }

    /// The position of `key` among the members.
    #[inline]
    pub fn index_of(&self, key: &str) -> Option<usize> {
        let fingerprint = Fingerprint::of(key);
        if self.key_bits & fingerprint.bit() == 0 { None } else { self.search(key, fingerprint) }
    }

    /// As [`index_of`](Self::index_of), but a key has its fingerprint at hand.
    #[inline]
    fn position_of(&self, key: &Key) -> Option<usize> {
        let fingerprint = key.fingerprint();
        if self.key_bits & fingerprint.bit() == 0 {
            return None;
        }
        self.search(key.as_str(), fingerprint)
    }

    fn search(&self, name: &str, fingerprint: Fingerprint) -> Option<usize> {
        match &self.store {
            Store::List(list) => (list.iter())
                .position(|(key, _)| key.fingerprint() == fingerprint && key.as_str() == name),
            Store::Map(map) => map.get_index_of(&Name(name)),
        }
    }

    /// The member at a position.
    pub fn get_index(&self, index: usize) -> Option<(&Key, &Node)> {
        match &self.store {
            Store::List(list) => list.get(index).map(|(key, value)| (key, value)),
            Store::Map(map) => map.get_index(index),
        }
    }

    /// The value at a position, for editing.
    pub fn get_index_mut(&mut self, index: usize) -> Option<&mut Node> {
        self.member_mut(index).map(|(_, value)| value)
    }

    fn member_mut(&mut self, index: usize) -> Option<(&mut Key, &mut Node)> {
        match &mut self.store {
            Store::List(list) => list.get_mut(index).map(|(key, value)| (key, value)),
            Store::Map(map) => map.get_index_mut2(index),
        }
    }

    /// Sets a member, and returns the one that it displaces. A key that was there keeps its
    /// position and takes the new key's origin.
    pub fn insert(&mut self, key: impl Into<Key>, value: impl Into<Node>) -> Option<(Key, Node)> {
        self.insert_member(key.into(), value.into())
    }

    /// The value of a key that is written again, for editing. The key that is there takes the
    /// origin of `key`.
    pub fn rewrite_key(&mut self, key: &Key) -> Option<&mut Node> {
        let (earlier, value) = self.member_mut(self.position_of(key)?)?;
        earlier.clone_from(key);
        Some(value)
    }

    pub(crate) fn place_key(&mut self, position: usize, origin: &Origin) {
        if let Some((key, _)) = self.member_mut(position) {
            key.set_origin(Some(origin.clone()));
        }
    }

    fn insert_member(&mut self, key: Key, value: Node) -> Option<(Key, Node)> {
        if let Some(earlier) = self.position_of(&key).and_then(|at| self.member_mut(at)) {
            return Some((mem::replace(earlier.0, key), mem::replace(earlier.1, value)));
        }
        if let Store::List(list) = &self.store
            && list.len() == list.capacity()
        {
            // A merge adds a few members to a full copy, for which doubling would be a waste.
            self.reserve(list.len() / 4 + 4);
        }
        self.key_bits |= key.fingerprint().bit();
        match &mut self.store {
            Store::List(list) => list.push((key, value)),
            Store::Map(map) => _ = map.insert(key, value),
        }
        None
    }

    /// Removes a member and keeps the order of the rest, in linear time. For many, use
    /// [`retain`](Self::retain).
    pub fn remove(&mut self, key: &str) -> Option<Node> {
        let position = self.index_of(key)?;
        match &mut self.store {
            Store::List(list) => Some(list.remove(position).1),
            Store::Map(map) => map.shift_remove_index(position).map(|(_, value)| value),
        }
    }

    /// Keeps, in order, the members for which `keep` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(&Key, &mut Node) -> bool) {
        match &mut self.store {
            Store::List(list) => list.retain_mut(|(key, value)| keep(key, value)),
            Store::Map(map) => map.retain(|key, value| keep(key, value)),
        }
    }

    /// The members, in order.
    pub fn iter(&self) -> Members<'_> {
        match &self.store {
            Store::List(list) => Members { listed: list.iter(), mapped: Default::default() },
            Store::Map(map) => Members { listed: Default::default(), mapped: map.iter() },
        }
    }

    pub(crate) fn trim(&mut self) {
        match &mut self.store {
            Store::List(list) => trim(list),
            Store::Map(map) => map.shrink_to_fit(),
        }
    }
}

impl Default for Object {
    fn default() -> Self {
        Self { store: Store::List(Vec::new()), key_bits: 0 }
    }
}

/// Frees the spare room of a finished list, which for one element is three quarters of it.
pub(crate) fn trim<T>(list: &mut Vec<T>) {
    const MOST_MOVED: usize = 32;
    if list.len() == list.capacity() {
        return;
    }
    if list.len() > MOST_MOVED {
        list.shrink_to_fit();
    } else {
        // Shrinking a short list in place leaves a hole too small for the next list to start in.
        let mut exact = Vec::with_capacity(list.len());
        exact.append(list);
        *list = exact;
    }
}

impl PartialEq for Object {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len()
            && self.iter().zip(other).all(|((key, value), (beside, its_value))| {
                if key == beside {
                    value == its_value
                } else {
                    other.get(key.as_str()) == Some(value)
                }
            })
    }
}

impl Eq for Object {}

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
pub struct Members<'a> {
    // One of the two is empty.
    listed: std::slice::Iter<'a, (Key, Node)>,
    mapped: indexmap::map::Iter<'a, Key, Node>,
}

impl<'a> Iterator for Members<'a> {
    type Item = (&'a Key, &'a Node);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.listed.next().map(|(key, value)| (key, value)).or_else(|| self.mapped.next())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.listed.len() + self.mapped.len();
        (length, Some(length))
    }
}

impl ExactSizeIterator for Members<'_> {}
impl FusedIterator for Members<'_> {}

/// Looks a key up by its text alone.
#[derive(Hash)]
struct Name<'a>(&'a str);

impl Equivalent<Key> for Name<'_> {
    fn equivalent(&self, key: &Key) -> bool {
        self.0 == key.as_str()
    }
}
