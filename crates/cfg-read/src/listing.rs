//! What a folder holds.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::Arc;

use crate::case::Case;

/// One name in a folder, as [`Snapshot::entries`](crate::Snapshot::entries) lists it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FolderEntry {
    name: OsString,
    kind: EntryKind,
}

impl FolderEntry {
    /// An entry, for a [`FileSystem`](crate::FileSystem) of your own to list.
    pub fn new(name: impl Into<OsString>, kind: EntryKind) -> Self {
        Self { name: name.into(), kind }
    }

    /// The name, spelled as it is stored.
    pub fn name(&self) -> &OsStr {
        &self.name
    }

    /// What has that name. A link is not followed.
    pub fn kind(&self) -> EntryKind {
        self.kind
    }
}

/// What a folder's listing tells of a name: a [`FileKind`](crate::FileKind) without the details
/// that would cost a system call for each name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EntryKind {
    /// A regular file.
    File,
    /// A folder.
    Folder,
    /// A symbolic link, which may lead to anything or nothing.
    Link,
    /// A pipe, socket or device.
    Other,
}

/// What one folder held when it was listed.
#[derive(Debug)]
pub(crate) struct Listing {
    pub(crate) folder: Arc<Path>,
    /// Sorted by name; or why the folder could not be read.
    pub(crate) entries: Result<Box<[FolderEntry]>, Box<str>>,
}

impl Listing {
    /// The entry that is spelled just so, or else another spelling of it.
    pub(crate) fn find(&self, name: &OsStr, case: Case) -> Option<&FolderEntry> {
        let entries = self.entries.as_deref().ok()?;
        match entries.binary_search_by(|entry| entry.name().cmp(name)) {
            Ok(index) => Some(&entries[index]),
            Err(_) if case == Case::Matters => None,
            Err(_) => entries.iter().find(|entry| case.same(entry.name(), name)),
        }
    }

    /// Whether it still tells the truth about `name`, which now has this kind, or none.
    pub(crate) fn agrees(&self, name: &OsStr, kind: Option<EntryKind>, case: Case) -> bool {
        let listed = self.find(name, case).map(|entry| (entry.name(), entry.kind));
        listed == kind.map(|kind| (name, kind))
    }
}
