//! Files that exist only in memory.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Read};
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{FileKind, FileSystem};

/// A [`FileSystem`] in memory, for tests and sandboxes. Clones share their files.
///
/// Paths start at a root, as `/app/config.json` does. A folder exists when something is in it.
#[derive(Clone, Debug, Default)]
pub struct MemoryFileSystem(Arc<Mutex<BTreeMap<PathBuf, Item>>>);

#[derive(Debug)]
enum Item {
    File(Arc<[u8]>),
    Link(PathBuf),
}

impl MemoryFileSystem {
    /// One with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Creates or replaces a file.
    pub fn write(&self, path: impl Into<PathBuf>, content: impl AsRef<[u8]>) {
        self.items().insert(path.into(), Item::File(content.as_ref().into()));
    }

    /// Creates or replaces a symbolic link at `path`.
    pub fn link(&self, path: impl Into<PathBuf>, target: impl Into<PathBuf>) {
        self.items().insert(path.into(), Item::Link(target.into()));
    }

    /// Removes a file, a link, or a folder and all in it.
    pub fn remove(&self, path: impl AsRef<Path>) {
        self.items().retain(|each, _| !each.starts_with(&path));
    }

    fn items(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Item>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FileSystem for MemoryFileSystem {
    fn probe(&self, path: &Path) -> io::Result<FileKind> {
        match self.items().range::<Path, _>((Bound::Included(path), Bound::Unbounded)).next() {
            Some((at, Item::File(bytes))) if at == path => {
                Ok(FileKind::File { size: bytes.len() as u64 })
            }
            Some((at, Item::Link(target))) if at == path => Ok(FileKind::Link(target.clone())),
            Some((below, _)) if below.starts_with(path) => Ok(FileKind::Folder),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        match self.items().get(path) {
            Some(Item::File(bytes)) => Ok(Box::new(io::Cursor::new(Arc::clone(bytes)))),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let name = |path: &PathBuf| Some(path.strip_prefix(folder).ok()?.iter().next()?.to_owned());
        let mut names: Vec<_> = self.items().keys().filter_map(name).collect();
        names.dedup();
        names
    }
}
