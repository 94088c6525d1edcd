//! What is known of the disk, as a tree that mirrors it.
//!
//! Each real path has one [`Entry`], so a file that is reached through a thousand links is probed,
//! read and parsed once. Entries only ever go from unknown to known, through `OnceLock`s, so
//! threads share the tree without locks. Forgetting takes `&mut`: the reader copies the tree first
//! if a load still uses it.

use std::any::Any;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::hash::BuildHasher;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, OnceLock};

use cfg_tree::{Diagnostic, Source};

use crate::format::Format;
use crate::{Document, FileKind, FileSystem, FolderEntry};

/// As many as Linux follows in one path.
const MOST_LINKS: u32 = 40;

#[derive(Clone)]
pub(crate) struct Cache {
    /// Above all roots and drives.
    top: Entry,
    hasher: foldhash::fast::RandomState,
    pub(crate) disk: Arc<dyn FileSystem>,
    /// Unsaved texts, by real path.
    pub(crate) overlay: BTreeMap<PathBuf, Unsaved>,
}

#[derive(Clone)]
pub(crate) struct Unsaved {
    pub(crate) text: Arc<str>,
    /// The path as it was given, by which it is still known if a link on the way changes.
    spelled: PathBuf,
}

#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) path: Arc<Path>,
    name_length: usize,
    hash: u64,
    status: OnceLock<Status>,
    pub(crate) document: OnceLock<Box<(Format, Result<Document, Diagnostic>)>>,
    pub(crate) digest: OnceLock<Result<Arc<dyn Any + Send + Sync>, Diagnostic>>,
    pub(crate) text: OnceLock<Result<Source, Diagnostic>>,
    pub(crate) listing: OnceLock<Result<Arc<[FolderEntry]>, Diagnostic>>,
    first_child: Slot,
    /// A folder's entries form a hash trie: each two bits of a name's hash choose the next slot.
    siblings: [Slot; 4],
}

type Slot = OnceLock<Box<Entry>>;

#[derive(Clone, PartialEq)]
pub(crate) enum Status {
    Present(FileKind),
    Absent,
    Failed(Box<str>),
}

/// Why a path leads nowhere.
pub(crate) enum DeadEnd {
    /// Nothing is there. This is the real path at which it would appear.
    Absent(PathBuf),
    Failed(Arc<Path>, Box<str>),
}

impl Cache {
    pub(crate) fn new(disk: Arc<dyn FileSystem>, overlay: BTreeMap<PathBuf, Unsaved>) -> Self {
        let top = Entry::new(Path::new("").into(), 0, 0);
        Self { top, hasher: Default::default(), disk, overlay }
    }

    /// Follows `path`, which starts at a root, to its entry. `visit` sees each name on the way.
    pub(crate) fn locate<'a>(
        &'a self,
        path: &Path,
        visit: &mut impl FnMut(&'a Entry, &'a Status),
    ) -> Result<(&'a Entry, &'a FileKind), DeadEnd> {
        let mut trail = Vec::with_capacity(16);
        self.walk(&mut trail, path, &mut 0, visit)?;
        trail.pop().ok_or_else(|| DeadEnd::Absent(path.to_owned()))
    }

    fn walk<'a>(
        &'a self,
        trail: &mut Vec<(&'a Entry, &'a FileKind)>,
        path: &Path,
        links: &mut u32,
        visit: &mut impl FnMut(&'a Entry, &'a Status),
    ) -> Result<(), DeadEnd> {
        let mut components = components(path);
        let mut drive = None;
        while let Some(component) = components.next() {
            let with_rest = |mut absent: PathBuf| {
                absent.extend(components.clone().filter(|rest| *rest != Component::CurDir));
                DeadEnd::Absent(absent)
            };
            match component {
                Component::Prefix(_) => drive = Some(self.child(&self.top, component.as_os_str())),
                Component::RootDir => {
                    let root = self.child(drive.unwrap_or(&self.top), component.as_os_str());
                    trail.clear();
                    trail.push((root, &FileKind::Folder));
                }
                Component::CurDir => {}
                Component::ParentDir => trail.truncate(trail.len().max(2) - 1),
                Component::Normal(name) => {
                    let (folder, kind) = *trail.last().ok_or_else(|| with_rest(name.into()))?;
                    if *kind != FileKind::Folder {
                        return Err(with_rest(folder.path.join(name)));
                    }
                    let entry = self.child(folder, name);
                    let status = entry.status.get_or_init(|| self.probe(&entry.path));
                    visit(entry, status);
                    let failed = |why: &str| DeadEnd::Failed(Arc::clone(&entry.path), why.into());
                    match status {
                        Status::Present(FileKind::Link(_)) if *links == MOST_LINKS => {
                            return Err(failed("its symbolic links form a loop"));
                        }
                        Status::Present(FileKind::Link(target)) => {
                            *links += 1;
                            match self.walk(trail, target, links, visit) {
                                Err(DeadEnd::Absent(target)) => return Err(with_rest(target)),
                                other => other?,
                            }
                        }
                        Status::Present(kind) => trail.push((entry, kind)),
                        Status::Absent => return Err(with_rest(entry.path.to_path_buf())),
                        Status::Failed(why) => return Err(failed(why)),
                    }
                }
            }
        }
        Ok(())
    }

    fn child<'a>(&self, folder: &'a Entry, name: &OsStr) -> &'a Entry {
        let hash = self.hasher.hash_one(name.as_encoded_bytes());
        let (mut slot, mut route) = (&folder.first_child, hash);
        loop {
            let entry = slot
                .get_or_init(|| Box::new(Entry::new(joined(&folder.path, name), name.len(), hash)));
            if entry.hash == hash && entry.is_named(name) {
                return entry;
            }
            slot = &entry.siblings[next_slot(&mut route)];
        }
    }

    fn probe(&self, path: &Path) -> Status {
        if let Some(Unsaved { text, .. }) = self.overlay.get(path) {
            return Status::Present(FileKind::File { size: text.len() as u64 });
        }
        match self.disk.probe(path) {
            Ok(kind) => Status::Present(kind),
            Err(error) => match error.kind() {
                // The last two are names that no file can have.
                ErrorKind::NotFound
                | ErrorKind::NotADirectory
                | ErrorKind::InvalidInput
                | ErrorKind::InvalidFilename => {
                    let holds_unsaved = self.overlay.keys().any(|file| file.starts_with(path));
                    if holds_unsaved { Status::Present(FileKind::Folder) } else { Status::Absent }
                }
                _ => Status::Failed(error.to_string().into()),
            },
        }
    }

    /// Forgets what `path` leads to, and each folder or link on the way that has changed: creating
    /// a file may have created its folder too. Returns the real paths forgotten; the last is where
    /// `path` leads now.
    pub(crate) fn invalidate(&mut self, path: &Path) -> Vec<PathBuf> {
        let mut forgotten = Vec::new();
        // A changed link leads somewhere new, where more may be stale.
        for _ in 0..MOST_LINKS {
            let mut stale = Vec::new();
            let end = self.locate(path, &mut |entry, status| {
                if *status != self.probe(&entry.path) {
                    stale.push(entry.path.to_path_buf());
                }
            });
            let is_settled = stale.is_empty();
            stale.push(match end {
                Ok((entry, _)) => entry.path.to_path_buf(),
                Err(DeadEnd::Absent(path)) => path,
                Err(DeadEnd::Failed(path, _)) => path.to_path_buf(),
            });
            for path in stale {
                self.forget(&path);
                forgotten.push(path);
            }
            if is_settled {
                break;
            }
        }
        forgotten
    }

    /// Sets or removes the unsaved text of `path`. Returns the real paths forgotten.
    pub(crate) fn overlay(&mut self, path: &Path, text: Option<&str>) -> Vec<PathBuf> {
        let mut forgotten = self.invalidate(path);
        let Some(target) = forgotten.last().cloned() else { return forgotten };
        let is_its =
            |real: &PathBuf, unsaved: &mut Unsaved| *real == target || unsaved.spelled == path;
        let earlier: Vec<_> = self.overlay.extract_if(.., is_its).map(|(real, _)| real).collect();
        let unsaved = text.map(|text| Unsaved { text: text.into(), spelled: path.to_owned() });
        self.overlay.extend(unsaved.map(|unsaved| (target.clone(), unsaved)));
        for real in earlier.iter().chain([&target]) {
            forgotten.extend(self.invalidate(real));
        }
        forgotten
    }

    fn forget(&mut self, real: &Path) -> Option<()> {
        let mut entry = &mut self.top;
        for name in real {
            let mut hash = self.hasher.hash_one(name.as_encoded_bytes());
            if Some(&*entry.path) == real.parent() {
                entry.listing.take();
            }
            entry = entry.first_child.get_mut()?;
            while !entry.is_named(name) {
                entry = entry.siblings[next_slot(&mut hash)].get_mut()?;
            }
        }
        let blank = Entry::new(Arc::clone(&entry.path), entry.name_length, entry.hash);
        *entry = Entry { siblings: std::mem::take(&mut entry.siblings), ..blank };
        Some(())
    }
}

impl Entry {
    fn new(path: Arc<Path>, name_length: usize, hash: u64) -> Self {
        Self {
            path,
            name_length,
            hash,
            status: OnceLock::new(),
            document: OnceLock::new(),
            digest: OnceLock::new(),
            text: OnceLock::new(),
            listing: OnceLock::new(),
            first_child: OnceLock::new(),
            siblings: Default::default(),
        }
    }

    fn is_named(&self, name: &OsStr) -> bool {
        self.name_length == name.len()
            && self.path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes())
    }
}

fn next_slot(hash: &mut u64) -> usize {
    *hash = hash.rotate_left(2);
    (*hash & 3) as usize
}

fn joined(folder: &Path, name: &OsStr) -> Arc<Path> {
    let mut path = PathBuf::with_capacity(folder.as_os_str().len() + name.len() + 1);
    path.push(folder);
    path.push(name);
    path.into()
}

/// As [`Path::components`], which is several times slower, but with a `.` for each empty name.
#[cfg(unix)]
fn components(path: &Path) -> impl Iterator<Item = Component<'_>> + Clone {
    use std::os::unix::ffi::OsStrExt;
    let bytes = path.as_os_str().as_bytes();
    let names = bytes.split(|&byte| byte == b'/').map(|name| match name {
        b"" | b"." => Component::CurDir,
        b".." => Component::ParentDir,
        name => Component::Normal(OsStr::from_bytes(name)),
    });
    bytes.starts_with(b"/").then_some(Component::RootDir).into_iter().chain(names)
}

#[cfg(not(unix))]
fn components(path: &Path) -> std::path::Components<'_> {
    path.components()
}
