//! A cache of work that was done on files.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::sync::{OnceLock, PoisonError, RwLock};

use foldhash::fast::RandomState;

use crate::{Dependencies, Snapshot};

/// Threads that ask for different keys seldom meet at one lock.
const SHARDS: usize = 16;

/// Values that were worked out from files, each kept until something that it looked at changes.
///
/// It needs no invalidation of its own: a value is [checked](Snapshot::is_current) when it is asked
/// for. Use one with the snapshots of one [`Reader`](crate::Reader).
///
/// ```
/// # use std::path::{Path, PathBuf};
/// use cfg_read::{Memo, Reader};
///
/// let reader = Reader::new();
/// let line_counts = Memo::<PathBuf, usize>::default();
/// let lines_of = |path: &Path| {
///     let files = reader.snapshot();
///     line_counts.get_or_compute(&files, path, || match files.text(path) {
///         Ok(Some(source)) => source.text().lines().count(),
///         _ => 0,
///     })
/// };
/// assert_eq!(lines_of(Path::new("notes.txt")), 0);
/// reader.set_overlay("notes.txt", "one\ntwo");
/// assert_eq!(lines_of(Path::new("notes.txt")), 2);
/// ```
pub struct Memo<K, V> {
    hasher: RandomState,
    /// Made on first use, since a short-lived loader never uses most of its memos.
    shards: OnceLock<Box<[Shard<K, V>; SHARDS]>>,
}

type Shard<K, V> = RwLock<HashMap<K, (V, Dependencies), RandomState>>;

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    /// The value for `key`: the one that is kept if it still holds, and else what `work` gives.
    /// Either way, the work on `files` comes to depend on all that the value does.
    ///
    /// `work` must look at files only through `files`. No lock is held while it runs, so it may use
    /// this memo too. If threads race for a key, each runs `work`, and all get the first result.
    pub fn get_or_compute<Q>(&self, files: &Snapshot<'_>, key: &Q, work: impl FnOnce() -> V) -> V
    where
        K: Borrow<Q>,
        Q: ToOwned<Owned = K> + Hash + Eq + ?Sized,
    {
        let shards = self.shards.get_or_init(Box::default);
        let shard = &shards[self.hasher.hash_one(key) as usize % SHARDS];
        let current = |kept: Option<&(V, Dependencies)>| {
            let (value, dependencies) = kept.filter(|(_, rest_on)| files.is_current(rest_on))?;
            files.depend_on(dependencies);
            Some(value.clone())
        };
        if let Some(value) = current(shard.read().unwrap_or_else(PoisonError::into_inner).get(key))
        {
            return value;
        }
        let (value, dependencies) = files.track(work);
        let mut shard = shard.write().unwrap_or_else(PoisonError::into_inner);
        current(shard.get(key)).unwrap_or_else(|| {
            shard.insert(key.to_owned(), (value.clone(), dependencies));
            value
        })
    }

    /// Drops every value, to free memory.
    pub fn clear(&self) {
        for shard in self.shards.get().into_iter().flat_map(|shards| shards.iter()) {
            *shard.write().unwrap_or_else(PoisonError::into_inner) = HashMap::default();
        }
    }
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { hasher: RandomState::default(), shards: OnceLock::new() }
    }
}

impl<K, V> fmt::Debug for Memo<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Memo").finish_non_exhaustive()
    }
}
