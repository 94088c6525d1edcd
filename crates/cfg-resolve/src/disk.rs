//! What resolution needs to know of the files.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use crate::Manifest;

/// The files, as resolution sees them. Every method follows links.
pub trait Disk {
    /// Whether `path` is a regular file.
    fn is_file(&self, path: &Path) -> bool;

    /// Whether `path` is a folder.
    fn is_folder(&self, path: &Path) -> bool;

    /// `path` without links, if it exists.
    fn real_path(&self, path: &Path) -> Option<Cow<'_, Path>>;

    /// The package.json at `path`, or `None` if no file is there.
    ///
    /// # Errors
    ///
    /// If it cannot be read.
    fn manifest(&self, path: &Path) -> io::Result<Option<Arc<Manifest>>>;

    /// The names in a folder. They only enrich error messages, so by default there are none.
    fn list(&self, _folder: &Path) -> Vec<OsString> {
        Vec::new()
    }

    /// Whether these are just the operating system's files, so that [`find_package`] may search
    /// them directly.
    ///
    /// [`find_package`]: crate::find_package
    fn is_native(&self) -> bool {
        false
    }

    /// Tells of a path that a direct search found absent, for a disk that tracks dependencies.
    fn note_absent(&self, _path: PathBuf) {}

    /// The folder that a package manager's own map, such as Yarn's Plug'n'Play manifest, gives
    /// the package `name` as seen from `folder`. By default there is no map.
    ///
    /// # Errors
    ///
    /// If the map is broken or lacks the package. `node_modules` is searched then too, and the
    /// error is reported if that finds nothing.
    fn mapped_package(&self, _name: &str, _folder: &Path) -> io::Result<Option<PathBuf>> {
        Ok(None)
    }

    /// Whether an answer so far depended on what was asked before it, and not on the files alone.
    /// A package in Yarn's global cache, for one, has the dependencies that the project which led
    /// to it gives it. [`Anchors`](crate::Anchors) then share no work between loads.
    fn depends_on_earlier_lookups(&self) -> bool {
        false
    }
}

/// The operating system's files, uncached.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct NativeDisk;

impl NativeDisk {
    /// The one value.
    pub fn new() -> Self {
        Self
    }
}

impl Disk for NativeDisk {
    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn is_folder(&self, path: &Path) -> bool {
        path.is_dir()
    }

    fn real_path(&self, path: &Path) -> Option<Cow<'_, Path>> {
        let real = fs::canonicalize(path).ok()?;
        // Windows answers `\\?\C:\…`, which few programs accept in a config.
        let plain = real.to_str().and_then(|text| text.strip_prefix(r"\\?\")).map(PathBuf::from);
        Some(Cow::Owned(plain.filter(|plain| plain.is_absolute()).unwrap_or(real)))
    }

    fn manifest(&self, path: &Path) -> io::Result<Option<Arc<Manifest>>> {
        if !path.is_file() {
            return Ok(None);
        }
        Ok(Some(Arc::new(Manifest::parse(&String::from_utf8_lossy(&fs::read(path)?)))))
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.file_name())
            .collect()
    }

    fn is_native(&self) -> bool {
        true
    }
}
