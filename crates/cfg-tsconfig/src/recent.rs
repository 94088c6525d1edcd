//! The owners of the latest files, for their neighbours.
//!
//! Most configs choose files by folder and ending alone, and files mostly come folder by folder. So
//! the search for `src/ui/menu.test.ts` also answers for `src/ui/list.test.ts`: they are of one
//! *kind*, and differ only in their stems. The search tells whether a stem mattered.

use std::hash::BuildHasher;
use std::path::{Path, is_separator};

use foldhash::fast::RandomState;

use crate::project::Tsconfig;

const SLOTS: usize = 256;

/// Each kind has one slot, and takes it from any other.
pub(crate) struct RecentOwners {
    hasher: RandomState,
    slots: Vec<Slot>,
}

/// A path without its stem.
#[derive(Clone, Copy, Hash, PartialEq)]
pub(crate) struct Kind<'a> {
    /// As it was given, with its closing separator.
    folder: &'a [u8],
    /// From the name's first dot on, so never empty.
    ending: &'a [u8],
}

#[derive(Clone, Default)]
struct Slot {
    folder: Vec<u8>,
    ending: Vec<u8>,
    owner: Option<Tsconfig>,
}

impl<'a> Kind<'a> {
    /// `None` for a name with no stem or no ending.
    pub(crate) fn of(file: &'a Path) -> Option<Self> {
        let path = file.as_os_str().as_encoded_bytes();
        let separator = path.iter().rposition(|&byte| is_separator(byte.into()))?;
        let (folder, name) = path.split_at(separator + 1);
        match name.iter().position(|&byte| byte == b'.')? {
            0 => None,
            dot => Some(Self { folder, ending: &name[dot..] }),
        }
    }
}

impl RecentOwners {
    pub(crate) fn new() -> Self {
        Self { hasher: RandomState::default(), slots: vec![Slot::default(); SLOTS] }
    }

    /// The owner of such files or that they have none, if that is known.
    pub(crate) fn get(&self, kind: Kind<'_>) -> Option<&Option<Tsconfig>> {
        let Slot { folder, ending, owner } = &self.slots[self.slot_of(kind)];
        if kind == (Kind { folder, ending }) { Some(owner) } else { None }
    }

    pub(crate) fn insert(&mut self, kind: Kind<'_>, owner: Option<Tsconfig>) {
        let position = self.slot_of(kind);
        let slot = &mut self.slots[position];
        kind.folder.clone_into(&mut slot.folder);
        kind.ending.clone_into(&mut slot.ending);
        slot.owner = owner;
    }

    fn slot_of(&self, kind: Kind<'_>) -> usize {
        self.hasher.hash_one(kind) as usize % SLOTS
    }
}
