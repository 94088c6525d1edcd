//! The seam between a reader and the disk.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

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

    /// The names in a folder. They only enrich error messages, so by default there are none.
    fn list(&self, _folder: &Path) -> Vec<OsString> {
        Vec::new()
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
