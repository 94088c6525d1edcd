//! The seam between a reader and the disk.

use std::ffi::OsString;
use std::fs::{self, File};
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
    /// The reader then learns how each name is stored from [`entries`](Self::entries).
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
    /// A pipe, socket or device. It is never opened.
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

/// The operating system's files.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct NativeFileSystem;

impl FileSystem for NativeFileSystem {
    fn probe(&self, path: &Path) -> io::Result<FileKind> {
        if is_probably_a_link(path) {
            match fs::read_link(path) {
                Ok(target) => return Ok(FileKind::Link(target)),
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(error),
                Err(_) => {}
            }
        }
        let metadata = fs::symlink_metadata(path)?;
        Ok(match metadata.file_type() {
            kind if kind.is_symlink() => FileKind::Link(fs::read_link(path)?),
            kind if kind.is_dir() => FileKind::Folder,
            kind if kind.is_file() => FileKind::File { size: metadata.len() },
            _ => FileKind::Other,
        })
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(File::open(path)?))
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.file_name())
            .collect()
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let kind = match entry.file_type() {
                Ok(kind) if kind.is_file() => EntryKind::File,
                Ok(kind) if kind.is_dir() => EntryKind::Folder,
                Ok(kind) if kind.is_symlink() => EntryKind::Link,
                Ok(_) => EntryKind::Other,
                // It was deleted since the listing began.
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                Err(error) => return Err(error),
            };
            entries.push(FolderEntry::new(entry.file_name(), kind));
        }
        Ok(entries)
    }
}

/// In a monorepo, each project's packages are links. Reading one at once saves a system call, and
/// a wrong guess costs one.
fn is_probably_a_link(path: &Path) -> bool {
    let mut names = path.as_os_str().as_encoded_bytes().rsplit(|&byte| byte == b'/');
    match (names.next(), names.next()) {
        (Some([b'@', ..]), _) => false,
        (_, folder) => matches!(folder, Some(b"node_modules" | [b'@', ..])),
    }
}
