//! What a folder holds.

use std::ffi::{OsStr, OsString};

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
