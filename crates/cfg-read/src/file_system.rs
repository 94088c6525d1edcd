//! The seam between a reader and the disk.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::{EntryKind, FolderEntry};

/// Where files come from. The reader follows links itself, one name at a time, and caches every
/// answer, so each path given here is absolute and has no link above its last name.
pub trait FileSystem: Send + Sync + 'static {
    /// What is at `path`, without following a link there.
    ///
    /// # Errors
    ///
    /// [`io::ErrorKind::NotFound`] if nothing is. Any other error fails the load that asked.
    fn probe(&self, path: &Path) -> io::Result<FileKind>;

    /// The bytes of a path that [`probe`](Self::probe) called a file.
    ///
    /// # Errors
    ///
    /// If it cannot be opened.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>>;

    /// The names in a folder, in any order. By default there are none, which is enough for loads:
    /// they only use them to enrich error messages. Work that walks folders needs this method or
    /// [`entries`](Self::entries).
    fn list(&self, _folder: &Path) -> Vec<OsString> {
        Vec::new()
    }

    /// The names in a folder with their kinds, in any order. By default each name in
    /// [`list`](Self::list) is [probed](Self::probe).
    ///
    /// # Errors
    ///
    /// If the folder cannot be read.
    fn entries(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let mut entries = Vec::new();
        for name in self.list(folder) {
            match self.probe(&folder.join(&name)) {
                Ok(kind) => entries.push(FolderEntry::new(name, kind.listed())),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => return Err(error),
            }
        }
        Ok(entries)
    }

    /// Whether names that differ only in letter case lead to one file: by default they do not.
    /// A reader asks once, and learns how each name is stored from [`entries`](Self::entries).
    fn ignores_case(&self) -> bool {
        false
    }
}

/// What a [`FileSystem`] has at a path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A regular file.
    File {
        /// Its length in bytes, or 0 if that is unknown.
        size: u64,
    },
    /// A folder.
    Folder,
    /// A symbolic link, with its target as stored.
    Link(PathBuf),
    /// A pipe, socket or device. It is never read.
    Other,
}

impl FileKind {
    pub(crate) fn listed(&self) -> EntryKind {
        match self {
            Self::File { .. } => EntryKind::File,
            Self::Folder => EntryKind::Folder,
            Self::Link(_) => EntryKind::Link,
            Self::Other => EntryKind::Other,
        }
    }
}
