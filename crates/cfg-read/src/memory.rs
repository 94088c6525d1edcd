//! Files that exist only in memory.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Read};
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::case::Case;
use crate::{FileKind, FileSystem};

/// A [`FileSystem`] in memory, for tests and sandboxes. Clones share their files.
///
/// Paths start at a root, as `/app/config.json` does. A folder exists when something is in it.
#[derive(Clone, Debug, Default)]
pub struct MemoryFileSystem {
    case: Case,
    items: Arc<Mutex<Items>>,
}

/// Each with its path as stored, by that path's [key](Case::path_key). What is in a folder comes
/// right after the folder's own key.
type Items = BTreeMap<PathBuf, (PathBuf, Item)>;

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

    /// One with no files that ignores letter case, as the disks of macOS and Windows do. A name
    /// keeps the spelling with which it was created.
    ///
    /// ```
    /// # use std::path::Path;
    /// use cfg_read::{MemoryFileSystem, Reader};
    ///
    /// let disk = MemoryFileSystem::ignoring_case();
    /// disk.write("/App/config.json", "{}");
    /// let reader = Reader::builder().file_system(disk).build();
    /// let files = reader.snapshot();
    /// let real = files.real_path(Path::new("/app/CONFIG.json"));
    /// assert_eq!(real, Some(Path::new("/App/config.json")));
    /// ```
    pub fn ignoring_case() -> Self {
        Self { case: Case::Ignored, ..Self::default() }
    }

    /// Creates or replaces a file.
    pub fn write(&self, path: impl Into<PathBuf>, content: impl AsRef<[u8]>) {
        self.insert(path.into(), Item::File(content.as_ref().into()));
    }

    /// Creates or replaces a symbolic link at `path`.
    pub fn link(&self, path: impl Into<PathBuf>, target: impl Into<PathBuf>) {
        self.insert(path.into(), Item::Link(target.into()));
    }

    /// Removes a file, a link, or a folder and all in it.
    pub fn remove(&self, path: impl AsRef<Path>) {
        let key = self.case.path_key(path.as_ref());
        self.items().retain(|each, _| !each.starts_with(&key));
    }

    fn insert(&self, path: PathBuf, item: Item) {
        let mut items = self.items();
        let key = self.case.path_key(&path).into_owned();
        let existing = key.ancestors().find_map(|above| {
            let (_, (stored, _)) = first_within(&items, above, above)?;
            Some(stored.iter().take(above.iter().count()).collect::<PathBuf>())
        });
        let mut stored = existing.unwrap_or_default();
        stored.extend(path.iter().skip(stored.iter().count()));
        items.insert(key, (stored, item));
    }

    fn items(&self) -> MutexGuard<'_, Items> {
        self.items.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FileSystem for MemoryFileSystem {
    fn probe(&self, path: &Path) -> io::Result<FileKind> {
        let key = self.case.path_key(path);
        match first_within(&self.items(), &key, &key) {
            Some((below, _)) if *below != *key => Ok(FileKind::Folder),
            Some((_, (_, Item::File(bytes)))) => Ok(FileKind::File { size: bytes.len() as u64 }),
            Some((_, (_, Item::Link(target)))) => Ok(FileKind::Link(target.clone())),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        match self.items().get(&*self.case.path_key(path)) {
            Some((_, Item::File(bytes))) => Ok(Box::new(io::Cursor::new(Arc::clone(bytes)))),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let (items, folder) = (self.items(), self.case.path_key(folder));
        let depth = folder.iter().count();
        let mut names = Vec::new();
        let mut from = folder.to_path_buf();
        while let Some((_, (stored, _))) = first_within(&items, &folder, &from) {
            let name = stored.iter().nth(depth);
            names.extend(name.map(OsString::from));
            // The least name after this one, so that all below this one is passed over.
            let mut next = self.case.key(name.unwrap_or_default()).into_owned();
            next.push("\0");
            from = folder.join(next);
        }
        names
    }

    fn ignores_case(&self) -> bool {
        self.case == Case::Ignored
    }
}

/// The first item at or after the key `from`, if it is at or below the key `folder`.
fn first_within<'a>(
    items: &'a Items,
    folder: &Path,
    from: &Path,
) -> Option<(&'a PathBuf, &'a (PathBuf, Item))> {
    let first = items.range::<Path, _>((Bound::Included(from), Bound::Unbounded)).next();
    first.filter(|(key, _)| key.starts_with(folder))
}
