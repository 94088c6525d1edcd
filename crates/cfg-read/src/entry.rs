//! One path in the cache's tree, and the table in which a folder keeps its children.
//!
//! Threads add children without a lock, and a change must copy only a little of the table. So the
//! table is a hash trie made of the children themselves. The folder has one slot and each child has
//! four more. A search starts at the folder's slot, and whenever that holds another name, the next
//! two bits of the sought name's hash choose one of that child's slots. It ends at the name or at
//! an empty slot, which is where the name belongs. The slots that it passes are the name's route.
//!
//! Say the hashes of `a`, `b` and `c` start with `00`, `10` and `10 01`, and they come in that order:
//!
//! ```text
//! folder ─ a ─[10]─ b ─[01]─ c
//! ```
//!
//! Finding `c` passes `a` and `b`. To remove `b`, a child from the end of a branch below it, here
//! `c`, takes its slot: that slot was on `c`'s route already, so searches still find it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use crate::case::Case;
use crate::contents::Contents;
use crate::listing::Listing;
use crate::{EntryKind, FileKind};

/// Typing a parent's name in an editor asks for a new absent path with each key, so there is an
/// end to how many one folder remembers.
const MOST_ABSENT_CHILDREN: u32 = 1024;

/// What is known of one path.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) path: Arc<Path>,
    pub(crate) status: Status,
    /// A file's. Copies of the entry share it.
    pub(crate) contents: OnceLock<Arc<Contents>>,
    /// A folder's.
    pub(crate) listing: OnceLock<Arc<Listing>>,
    /// The archive that this is a member of.
    #[cfg(feature = "pnp")]
    pub(crate) within: Option<Arc<crate::archive::Archive>>,
    absent_children: Counter,
    name_length: u32,
    hash: u64,
    first_child: Slot,
    siblings: [Slot; 4],
}

type Slot = OnceLock<Arc<Entry>>;

#[derive(Clone, PartialEq)]
pub(crate) enum Status {
    Present(FileKind),
    /// The disk ignores case, and has this name under another spelling.
    StoredAs(Box<OsStr>),
    Absent,
    Failed(Box<str>),
}

/// A child's name, with a hash that all its spellings share.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) text: &'a OsStr,
    pub(crate) hash: u64,
}

impl Entry {
    /// The entry above all roots and drives.
    pub(crate) fn top() -> Self {
        let name = Name { text: OsStr::new(""), hash: 0 };
        Self::new(Path::new("").into(), name, Status::Present(FileKind::Folder))
    }

    pub(crate) fn new(path: Arc<Path>, name: Name<'_>, status: Status) -> Self {
        Self {
            path,
            status,
            contents: OnceLock::new(),
            listing: OnceLock::new(),
            #[cfg(feature = "pnp")]
            within: None,
            absent_children: Counter::default(),
            name_length: name.text.len() as u32,
            hash: name.hash,
            first_child: OnceLock::new(),
            siblings: Default::default(),
        }
    }

    /// Keeps the bytes that came with a file's probe, if any did.
    pub(crate) fn with_early_bytes(mut self, bytes: Option<Vec<u8>>) -> Self {
        if let Some(bytes) = bytes {
            self.contents = Arc::new(Contents::with_early_bytes(bytes)).into();
        }
        self
    }

    pub(crate) fn is_folder(&self) -> bool {
        matches!(self.status, Status::Present(FileKind::Folder))
    }

    /// Whether this is a file that paths may lead into. An archive in an archive is not.
    pub(crate) fn is_archive(&self) -> bool {
        cfg!(feature = "pnp")
            && matches!(self.status, Status::Present(FileKind::File { .. }))
            && !self.is_in_archive()
            && self.path.as_os_str().as_encoded_bytes().ends_with(b".zip")
    }

    pub(crate) fn is_in_archive(&self) -> bool {
        #[cfg(feature = "pnp")]
        return self.within.is_some();
        #[cfg(not(feature = "pnp"))]
        false
    }

    pub(crate) fn contents(&self) -> &Contents {
        self.contents.get_or_init(Arc::default)
    }

    /// The path that a child of this name has.
    pub(crate) fn path_of(&self, name: &OsStr) -> PathBuf {
        // With room for the rest of an absent path, which saves growing it name by name.
        let mut path = PathBuf::with_capacity(self.path.as_os_str().len() + name.len() + 48);
        path.as_mut_os_string().push(&*self.path);
        path.push(name);
        path
    }

    #[inline]
    pub(crate) fn child(&self, name: Name<'_>) -> Option<&Arc<Self>> {
        let (mut entry, mut route) = (self.first_child.get()?, name.hash);
        while !entry.is_named(name) {
            entry = entry.siblings[next_slot(&mut route)].get()?;
        }
        Some(entry)
    }

    /// The children whose names are spellings of `name`. They share its route.
    pub(crate) fn spellings(&self, name: Name<'_>, case: Case) -> impl Iterator<Item = &Self> {
        let mut route = name.hash;
        let on_route = std::iter::successors(self.first_child.get(), move |entry| {
            entry.siblings[next_slot(&mut route)].get()
        });
        on_route.map(|entry| &**entry).filter(move |entry| entry.is_spelling_of(name, case))
    }

    /// Adds a child, unless another thread just did. Gives `None` for an absent one too many.
    pub(crate) fn add_child(&self, name: Name<'_>, child: Self) -> Option<&Arc<Self>> {
        let is_absent = child.status == Status::Absent;
        if is_absent && self.absent_children.0.load(Relaxed) >= MOST_ABSENT_CHILDREN {
            return None;
        }
        let (mut slot, mut route) = (&self.first_child, name.hash);
        let child = Arc::new(child);
        loop {
            let entry = slot.get_or_init(|| Arc::clone(&child));
            if is_absent && Arc::ptr_eq(entry, &child) {
                self.absent_children.0.fetch_add(1, Relaxed);
            }
            if entry.is_named(name) {
                return Some(entry);
            }
            slot = &entry.siblings[next_slot(&mut route)];
        }
    }

    /// A child that may be changed. Those on its route are copied if another version has them.
    pub(crate) fn child_mut(&mut self, name: Name<'_>) -> Option<&mut Self> {
        let (mut entry, mut route) = (Arc::make_mut(self.first_child.get_mut()?), name.hash);
        while !entry.is_named(name) {
            entry = Arc::make_mut(entry.siblings[next_slot(&mut route)].get_mut()?);
        }
        Some(entry)
    }

    /// Removes each spelling of a child, with all below it. Its route is copied to the very end,
    /// even if it has no entry, so that no other version can fill the slot where it belongs.
    pub(crate) fn remove_child(&mut self, name: Name<'_>, case: Case) {
        let (mut slot, mut route) = (&mut self.first_child, name.hash);
        loop {
            while let Some(entry) = slot.get()
                && entry.is_spelling_of(name, case)
            {
                if entry.status == Status::Absent {
                    let count = self.absent_children.0.get_mut();
                    *count = count.saturating_sub(1);
                }
                vacate(slot);
            }
            let Some(entry) = slot.get_mut() else { return };
            slot = &mut Arc::make_mut(entry).siblings[next_slot(&mut route)];
        }
    }

    fn is_spelling_of(&self, name: Name<'_>, case: Case) -> bool {
        self.hash == name.hash && case.same(self.path.file_name().unwrap_or(name.text), name.text)
    }

    #[inline]
    fn is_named(&self, name: Name<'_>) -> bool {
        self.hash == name.hash
            && self.name_length as usize == name.text.len()
            && self.path.as_os_str().as_encoded_bytes().ends_with(name.text.as_encoded_bytes())
    }
}

impl Status {
    /// What the folder's listing should say of this name.
    pub(crate) fn listed(&self) -> Option<EntryKind> {
        match self {
            Self::Present(kind) => Some(kind.listed()),
            _ => None,
        }
    }
}

/// Drops the entry in `slot`, and keeps the siblings that hang from it.
fn vacate(slot: &mut Slot) {
    let Some(mut siblings) = slot.take().map(|removed| removed.siblings.clone()) else { return };
    if let Some(mut successor) = take_branch_end(&mut siblings) {
        Arc::make_mut(&mut successor).siblings = siblings;
        *slot = successor.into();
    }
}

fn take_branch_end(slots: &mut [Slot; 4]) -> Option<Arc<Entry>> {
    let slot = slots.iter_mut().find(|slot| slot.get().is_some())?;
    take_branch_end(&mut Arc::make_mut(slot.get_mut()?).siblings).or_else(|| slot.take())
}

fn next_slot(route: &mut u64) -> usize {
    *route = route.rotate_left(2);
    (*route & 3) as usize
}

#[derive(Default)]
struct Counter(AtomicU32);

impl Clone for Counter {
    fn clone(&self) -> Self {
        Self(self.0.load(Relaxed).into())
    }
}

#[cfg(test)]
impl Entry {
    /// How many entries hang from this one, and how many of them no other version has.
    pub(crate) fn count_below(&self) -> (usize, usize) {
        let below = self.siblings.iter().chain([&self.first_child]).filter_map(OnceLock::get);
        below.fold((0, 0), |(all, own), entry| {
            let (all_below, own_below) = entry.count_below();
            let own_here = if Arc::strong_count(entry) == 1 { own_below + 1 } else { 0 };
            (all + all_below + 1, own + own_here)
        })
    }
}
