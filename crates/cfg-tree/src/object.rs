//! Objects.
//!
//! The members are a plain list. Nearly every object of a config is small, and a search of a short
//! list is quicker than hashing. A long one also has a hash table of positions in the list.
//!
//! A loader mostly asks for keys that are not there, such as each option that could hold a path.
//! So each key also sets one bit of a word, and a name whose bit is clear needs no search.

use std::fmt;
use std::hash::BuildHasher;
use std::iter::FusedIterator;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::key::Fingerprint;
use crate::{Key, Node};

/// The most members that are searched one by one.
const MOST_UNINDEXED: usize = 32;

pub(crate) static NO_MEMBERS: Object = Object { members: Vec::new(), key_bits: 0, index: None };

/// The members of a JSON object, in the order written.
#[derive(Clone, Default)]
pub struct Object {
    members: Vec<(Key, Node)>,
    /// The [bit](Fingerprint::bit) of each key that it has, or has had.
    key_bits: u64,
    index: Option<Box<Index>>,
}

impl Object {
    /// An empty object.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes room for `additional` more members.
    pub fn reserve(&mut self, additional: usize) {
        if self.members.is_empty() {
            self.members.reserve_exact(additional);
        } else {
            self.members.reserve(additional);
        }
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Whether it has `key`.
    pub fn contains_key(&self, key: &str) -> bool {
        self.index_of(key).is_some()
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &Key> {
        self.members.iter().map(|(key, _)| key)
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

    fn search(&self, name: &str, fingerprint: Fingerprint) -> Option<usize> {
        match &self.index {
            Some(index) => index.find(name, &self.members),
            None => (self.keys())
                .position(|key| key.fingerprint() == fingerprint && key.as_str() == name),
        }
    }

    /// The member at a position.
    pub fn get_index(&self, index: usize) -> Option<(&Key, &Node)> {
        self.members.get(index).map(|(key, value)| (key, value))
    }

    /// The value at a position, for editing.
    pub fn get_index_mut(&mut self, index: usize) -> Option<&mut Node> {
        self.members.get_mut(index).map(|(_, value)| value)
    }

    /// Sets a member, and returns the one that it displaces. A key that was there keeps its
    /// position and takes the new key's origin.
    pub fn insert(&mut self, key: impl Into<Key>, value: impl Into<Node>) -> Option<(Key, Node)> {
        self.insert_member((key.into(), value.into()))
    }

    fn insert_member(&mut self, member: (Key, Node)) -> Option<(Key, Node)> {
        let name = member.0.as_str();
        let earlier = match &mut self.index {
            Some(index) => index.find_or_add(name, &self.members),
            None => self.index_of(name),
        };
        if let Some(position) = earlier {
            return Some(std::mem::replace(&mut self.members[position], member));
        }
        if self.members.len() == self.members.capacity() {
            // A merge adds a few members to a full copy, for which doubling would be a waste.
            self.members.reserve_exact(self.members.len() / 4 + 4);
        }
        self.key_bits |= member.0.fingerprint().bit();
        self.members.push(member);
        if self.index.is_none() && self.len() > MOST_UNINDEXED {
            self.index = Some(Box::new(Index::of(&self.members, self.members.capacity())));
        }
        None
    }

    /// Removes a member and keeps the order of the rest, in linear time. For many, use
    /// [`retain`](Self::retain).
    pub fn remove(&mut self, key: &str) -> Option<Node> {
        let position = self.index_of(key)?;
        if let Some(index) = &mut self.index {
            index.remove(position, &self.members);
        }
        Some(self.members.remove(position).1)
    }

    /// Keeps, in order, the members for which `keep` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(&Key, &mut Node) -> bool) {
        // Taken out first, so that a panic of `keep` leaves no index that is wrong.
        let (length, index) = (self.len(), self.index.take());
        self.members.retain_mut(|(key, value)| keep(key, value));
        if self.len() == length {
            self.index = index;
        } else if self.len() > MOST_UNINDEXED {
            self.index = Some(Box::new(Index::of(&self.members, self.len())));
        }
    }

    /// The members, in order.
    pub fn iter(&self) -> Members<'_> {
        Members(self.members.iter())
    }

    pub(crate) fn trim(&mut self) {
        trim(&mut self.members);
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
pub struct Members<'a>(std::slice::Iter<'a, (Key, Node)>);

impl<'a> Iterator for Members<'a> {
    type Item = (&'a Key, &'a Node);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|(key, value)| (key, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for Members<'_> {}
impl FusedIterator for Members<'_> {}

/// The position of each member, by the hash of its key.
#[derive(Clone)]
struct Index {
    positions: HashTable<usize>,
    hasher: RandomState,
}

impl Index {
    fn of(members: &[(Key, Node)], capacity: usize) -> Self {
        let (mut positions, hasher) = (HashTable::with_capacity(capacity), RandomState::default());
        let hash = |&position: &usize| hasher.hash_one(members[position].0.as_str());
        for position in 0..members.len() {
            positions.insert_unique(hash(&position), position, hash);
        }
        Self { positions, hasher }
    }

    fn hash(&self, name: &str) -> u64 {
        self.hasher.hash_one(name)
    }

    /// Not inlined, so that the search of a short list does not pay for its registers.
    #[inline(never)]
    fn find(&self, name: &str, members: &[(Key, Node)]) -> Option<usize> {
        self.find_hashed(self.hash(name), name, members)
    }

    fn find_hashed(&self, hash: u64, name: &str, members: &[(Key, Node)]) -> Option<usize> {
        self.positions.find(hash, |&position| members[position].0.as_str() == name).copied()
    }

    /// The position of `name`. If it has none, it is noted as the next member.
    fn find_or_add(&mut self, name: &str, members: &[(Key, Node)]) -> Option<usize> {
        let hash = self.hash(name);
        let found = self.find_hashed(hash, name, members);
        if found.is_none() {
            let rehash = |&position: &usize| self.hasher.hash_one(members[position].0.as_str());
            self.positions.insert_unique(hash, members.len(), rehash);
        }
        found
    }

    /// Forgets a member that is about to be removed, and moves the later ones up.
    fn remove(&mut self, removed: usize, members: &[(Key, Node)]) {
        let hash = self.hash(members[removed].0.as_str());
        if let Ok(entry) = self.positions.find_entry(hash, |&position| position == removed) {
            entry.remove();
        }
        if removed + 1 < members.len() {
            for position in &mut self.positions {
                *position -= usize::from(*position > removed);
            }
        }
    }
}
