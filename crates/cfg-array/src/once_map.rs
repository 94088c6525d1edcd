//! A map that threads share, in which nothing is ever changed or removed.
//!
//! That lets a read take no lock and write no memory, so readers on different cores do not slow
//! each other, and a value can be borrowed for as long as the map.
//!
//! It is a tree of write-once slots, steered by the key's hash. The low bits choose one of the
//! first slots. If that holds another key, the next two bits choose one of the four slots below it,
//! and so on down to the key or to an empty slot. Of two threads that want one empty slot, one
//! fills it, and the other finds it taken and goes on like any reader.

use std::hash::{BuildHasher, Hash};
use std::sync::OnceLock;

use foldhash::fast::RandomState;

const FIRST_BITS: u32 = 9;
const NEXT_BITS: u32 = 2;

pub(crate) struct OnceMap<K, V> {
    hasher: RandomState,
    first: Box<[Slot<K, V>; 1 << FIRST_BITS]>,
}

type Slot<K, V> = OnceLock<Box<Member<K, V>>>;

struct Member<K, V> {
    key: K,
    value: V,
    below: [Slot<K, V>; 1 << NEXT_BITS],
}

impl<K, V> OnceMap<K, V> {
    pub(crate) fn new() -> Self {
        let first = Box::new([const { OnceLock::new() }; 1 << FIRST_BITS]);
        Self { hasher: RandomState::default(), first }
    }

    /// The value of the key that hashes like `like` and passes `is_key`. So the key need not be
    /// built to be found.
    #[inline]
    pub(crate) fn find(&self, like: impl Hash, is_key: impl Fn(&K) -> bool) -> Option<&V> {
        let (mut slot, mut bits) = self.first_slot(like);
        loop {
            let member = slot.get()?;
            if is_key(&member.key) {
                return Some(&member.value);
            }
            (slot, bits) = member.next_slot(bits);
        }
    }

    #[inline]
    fn first_slot(&self, key: impl Hash) -> (&Slot<K, V>, u64) {
        let hash = self.hasher.hash_one(key);
        (&self.first[hash as usize % self.first.len()], hash.rotate_right(FIRST_BITS))
    }

    #[cfg(test)]
    pub(crate) fn len(&self) -> usize {
        fn count<K, V>(slots: &[Slot<K, V>]) -> usize {
            slots.iter().filter_map(OnceLock::get).map(|member| 1 + count(&member.below)).sum()
        }
        count(&self.first[..])
    }
}

impl<K: Hash + Eq + Clone, V> OnceMap<K, V> {
    #[inline]
    pub(crate) fn get(&self, key: &K) -> Option<&V> {
        self.find(key, |other| other == key)
    }

    /// The value of `key`, which `make` gives if there is none. Others who want that slot wait for
    /// `make`, so it must not use this map.
    pub(crate) fn get_or_insert_with(&self, key: &K, make: impl Fn() -> V) -> &V {
        let (mut slot, mut bits) = self.first_slot(key);
        loop {
            let member = slot.get_or_init(|| {
                Box::new(Member { key: key.clone(), value: make(), below: Default::default() })
            });
            if member.key == *key {
                return &member.value;
            }
            (slot, bits) = member.next_slot(bits);
        }
    }
}

impl<K, V> Member<K, V> {
    #[inline]
    fn next_slot(&self, bits: u64) -> (&Slot<K, V>, u64) {
        (&self.below[bits as usize % self.below.len()], bits.rotate_right(NEXT_BITS))
    }
}

#[cfg(test)]
mod tests {
    use super::OnceMap;

    #[test]
    fn racing_threads_agree_on_one_value_for_each_key() {
        let map = &OnceMap::new();
        let seen: Vec<Vec<usize>> = std::thread::scope(|scope| {
            let fill =
                |thread| (0..5000).map(|key| *map.get_or_insert_with(&key, || thread)).collect();
            let threads: Vec<_> = (0..4).map(|thread| scope.spawn(move || fill(thread))).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        let stored: Vec<usize> = (0..5000).map(|key| *map.get(&key).unwrap()).collect();
        assert!(seen.iter().all(|values| *values == stored));
        assert_eq!((map.len(), map.get(&5000)), (5000, None));
    }
}
