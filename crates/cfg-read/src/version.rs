//! Whether earlier work still holds, without asking the disk.
//!
//! Each change gives the cache the next number, and the cache keeps what the latest changes were.
//! Work is stamped with the number at which it was done. Say it was done at 4, and the cache is at
//! 6. If changes 5 and 6 do not affect its dependencies, it holds, and the stamp becomes "4 to 6",
//! so that the next check is one comparison. A cache of such work needs no visit when a file
//! changes, which keeps the cost of a change independent of how much is cached.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use crate::dependencies::Stamp;
use crate::{Changes, Dependencies};

/// Work that was last checked more changes ago than this is done again.
const MOST_CHANGES: usize = 128;

/// The default is the first version of a new reader.
#[derive(Clone, Default)]
pub(crate) struct Version {
    reader: Arc<()>,
    number: u64,
    /// Each change after version `oldest`, with the number that it gave. Equal changes in a row,
    /// such as keystrokes in one file, are one item with the last of their numbers.
    recent: VecDeque<(u64, Arc<Changes>)>,
    oldest: u64,
}

impl Version {
    pub(crate) fn advance(&mut self, changes: Changes) {
        self.number += 1;
        self.recent.pop_back_if(|(_, last)| **last == changes);
        self.recent.push_back((self.number, Arc::new(changes)));
        if self.recent.len() > MOST_CHANGES
            && let Some((number, _)) = self.recent.pop_front()
        {
            self.oldest = number;
        }
    }

    /// For work that is done on this version.
    pub(crate) fn stamp(&self) -> Stamp {
        Stamp { reader: Arc::clone(&self.reader), first: self.number, last: self.number.into() }
    }

    /// Whether work with these dependencies is known to hold in this version.
    pub(crate) fn holds(&self, dependencies: &Dependencies) -> bool {
        let Some(stamp) = dependencies.stamp() else { return true };
        if !Arc::ptr_eq(&stamp.reader, &self.reader) || self.number < stamp.first {
            return dependencies.is_empty();
        }
        let last = stamp.last.load(Relaxed);
        if self.number <= last || dependencies.is_empty() {
            return true;
        }
        let mut since = self.recent.iter().rev().take_while(|(number, _)| *number > last);
        if last < self.oldest || since.any(|(_, changes)| changes.affect(dependencies)) {
            return false;
        }
        stamp.last.fetch_max(self.number, Relaxed);
        true
    }
}
