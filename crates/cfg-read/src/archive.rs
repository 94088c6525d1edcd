//! The files in a zip archive, which is how Yarn Plug'n'Play keeps a package.
//!
//! The `pnp` crate has a reader of archives too, but it opens only the operating system's files,
//! panics on a broken one, and inflates a member without bound.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor, Read};
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use zip::ZipArchive;

use crate::{FileKind, FileSystem};

/// An archive is held in memory whole. The limit on a file's size is for its members.
const LARGEST: u64 = 1 << 30;

/// The members of one archive. Their paths run through the archive's own.
pub(crate) struct Archive {
    zip: ZipArchive<Cursor<Arc<[u8]>>>,
    path: PathBuf,
    /// By their paths within the archive. A folder exists when something is in it.
    members: BTreeMap<PathBuf, Member>,
}

struct Member {
    index: usize,
    kind: FileKind,
}

impl Archive {
    /// Reads the archive at the real `path`, whose length is `size`.
    pub(crate) fn read(disk: &dyn FileSystem, path: &Path, size: u64) -> io::Result<Self> {
        if size > LARGEST {
            return Err(io::Error::other("the archive is larger than the limit of 1 GiB"));
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        disk.open(path)?.take(LARGEST).read_to_end(&mut bytes)?;
        let broken = |why| broken(path, why);
        let zip = ZipArchive::new(Cursor::new(Arc::from(bytes))).map_err(broken)?;
        let mut members = BTreeMap::new();
        for index in 0..zip.len() {
            let member = zip.by_index_data(index).map_err(broken)?;
            let kind = if member.is_dir() {
                FileKind::Folder
            } else if member.is_symlink() {
                FileKind::Other
            } else {
                FileKind::File { size: member.size() }
            };
            let name = PathBuf::from(String::from_utf8_lossy(member.name_raw()).into_owned());
            if name.components().all(|part| matches!(part, Component::Normal(_))) {
                members.insert(name, Member { index, kind });
            }
        }
        Ok(Self { zip, path: path.to_owned(), members })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The members at and below `path`, each with its path from there.
    fn below<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = (&'a Path, &'a Member)> {
        let inner = path.strip_prefix(&self.path).unwrap_or(path);
        let from_here = self.members.range::<Path, _>((Bound::Included(inner), Bound::Unbounded));
        from_here.map_while(move |(name, member)| Some((name.strip_prefix(inner).ok()?, member)))
    }
}

impl FileSystem for Archive {
    fn probe(&self, path: &Path) -> io::Result<FileKind> {
        match self.below(path).next() {
            Some((rest, member)) if rest.as_os_str().is_empty() => Ok(member.kind.clone()),
            Some(_) => Ok(FileKind::Folder),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    /// The reader has held the size that the archive states to its limit. No more is inflated.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        let Some((_, &Member { index, kind: FileKind::File { size } })) = self.below(path).next()
        else {
            return Err(io::ErrorKind::NotFound.into());
        };
        let mut zip = self.zip.clone();
        let mut bytes = Vec::new();
        let member = zip.by_index(index).map_err(|why| broken(&self.path, why))?;
        // Asking for a byte more reaches the end, where the checksum is checked.
        let read = member.take(size.saturating_add(1)).read_to_end(&mut bytes);
        read.map_err(|why| broken(&self.path, why))?;
        if bytes.len() as u64 != size {
            return Err(broken(&self.path, "a member is not of the size that it states"));
        }
        Ok(Box::new(Cursor::new(bytes)))
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let mut names: Vec<_> =
            self.below(folder).filter_map(|(rest, _)| rest.iter().next()).collect();
        names.dedup();
        names.into_iter().map(OsString::from).collect()
    }
}

fn broken(archive: &Path, why: impl std::fmt::Display) -> io::Error {
    let name = archive.file_name().unwrap_or_default().display();
    io::Error::other(format!("the archive `{name}` is broken ({why})"))
}

/// What one of Yarn's virtual paths stands for. Yarn gives a package one for each set of peers:
/// `/repo/.yarn/__virtual__/kit-virtual-9f3/1/libs/kit` is `libs/kit`, 1 folder above `.yarn`.
pub(crate) fn behind_virtual(path: &Path) -> Option<PathBuf> {
    const VIRTUAL: &str = "__virtual__";
    let bytes = path.as_os_str().as_encoded_bytes();
    if !memchr::memchr_iter(b'_', bytes).any(|at| bytes[at..].starts_with(VIRTUAL.as_bytes())) {
        return None;
    }
    let mut names = path.iter();
    let above: PathBuf = names.by_ref().take_while(|name| *name != VIRTUAL).collect();
    let levels: usize = names.nth(1)?.to_str()?.parse().ok()?;
    let base = above.ancestors().nth(levels).or_else(|| above.ancestors().last())?;
    Some(base.iter().chain(names).collect())
}
