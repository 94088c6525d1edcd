//! Maps that pair names with name patterns without trying every pair.
//!
//! Each pattern is filed under the longer of its literal ends: `lib*` under the prefix `lib`, and
//! `*.min.js` under the suffix `.min.js`. A name then looks up each of its own prefixes and
//! suffixes. Only a pattern with wildcards at both ends is tried on every name.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::glob::NamePattern;
use crate::index::{Index, NameId};

/// How many bytes of an end count, which bounds the lookups for one name.
const LONGEST_END: usize = 64;

/// A map from patterns, searched by a name.
#[derive(Default)]
pub(super) struct NameMap<'a, T> {
    values: HashMap<NameId, T>,
    by_prefix: HashMap<&'a [u8], Vec<NameId>>,
    by_suffix: HashMap<&'a [u8], Vec<NameId>>,
}

impl<'a, T: Copy> NameMap<'a, T> {
    pub(super) fn get(&self, id: NameId) -> Option<T> {
        self.values.get(&id).copied()
    }

    pub(super) fn insert(&mut self, index: &'a Index, id: NameId, value: T) {
        if self.values.insert(id, value).is_some() {
            return;
        }
        let (prefix, suffix) = (index.name(id).prefix(), index.name(id).suffix());
        let ids = if prefix.len() >= suffix.len() {
            self.by_prefix.entry(start(prefix, LONGEST_END))
        } else {
            self.by_suffix.entry(end(suffix, LONGEST_END))
        };
        ids.or_default().push(id);
    }

    /// The values of the patterns that match `name`.
    pub(super) fn matching(&self, index: &Index, name: &str) -> impl Iterator<Item = T> {
        let filed_under = move |length| {
            [self.by_prefix.get(start(name, length)), self.by_suffix.get(end(name, length))]
        };
        let ids = (0..=name.len().min(LONGEST_END)).flat_map(filed_under).flatten().flatten();
        ids.filter(move |&&id| index.name(id).matches(name)).map(|id| self.values[id])
    }
}

/// A map from names, searched by a pattern. They are sorted from each end, so those that have the
/// pattern's longer literal end lie together.
#[derive(Default)]
pub(super) struct LiteralMap<'a, T> {
    forwards: BTreeMap<String, (&'a str, T)>,
    backwards: BTreeMap<String, (&'a str, T)>,
}

impl<'a, T: Copy> LiteralMap<'a, T> {
    pub(super) fn insert(&mut self, name: &'a str, value: T) {
        self.forwards.insert(name.to_owned(), (name, value));
        self.backwards.insert(name.chars().rev().collect(), (name, value));
    }

    /// The values of the names that `pattern` matches.
    pub(super) fn matched_by(&self, pattern: &NamePattern) -> impl Iterator<Item = T> {
        let (sorted, end) = if pattern.prefix().len() >= pattern.suffix().len() {
            (&self.forwards, pattern.prefix().to_owned())
        } else {
            (&self.backwards, pattern.suffix().chars().rev().collect())
        };
        let near = sorted.range(end.clone()..).take_while(move |(key, _)| key.starts_with(&end));
        near.filter(|(_, (name, _))| pattern.matches(name)).map(|(_, &(_, value))| value)
    }
}

fn start(text: &str, length: usize) -> &[u8] {
    &text.as_bytes()[..length.min(text.len())]
}

fn end(text: &str, length: usize) -> &[u8] {
    &text.as_bytes()[text.len().saturating_sub(length)..]
}
