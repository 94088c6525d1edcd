//! A map from name patterns, which finds those that match a name without trying them all.
//!
//! Each pattern is filed under the longer of its literal ends: `lib*` under the prefix `lib`, and
//! `*.min.js` under the suffix `.min.js`. A name then looks up each of its own prefixes and
//! suffixes. Only a pattern with wildcards at both ends is tried on every name.

use foldhash::HashMap;

use crate::index::{Index, NameId};

/// How many bytes of an end count, which bounds the lookups for one name.
const LONGEST_END: usize = 64;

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

fn start(text: &str, length: usize) -> &[u8] {
    &text.as_bytes()[..length.min(text.len())]
}

fn end(text: &str, length: usize) -> &[u8] {
    &text.as_bytes()[text.len().saturating_sub(length)..]
}
