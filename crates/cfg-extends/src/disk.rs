//! Where reading and resolution meet.

use std::borrow::Cow;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_read::Snapshot;
use cfg_resolve::{Disk, Manifest};

/// A reader's [`Snapshot`] as a [`Disk`], so that resolution shares its cache and overlay, and
/// what it looks at counts as a dependency. With the `pnp` feature it follows Yarn Plug'n'Play.
#[derive(Clone, Copy, Debug)]
pub struct SnapshotDisk<'a>(&'a Snapshot<'a>);

impl<'a> SnapshotDisk<'a> {
    /// A view of `snapshot`.
    pub fn new(snapshot: &'a Snapshot<'a>) -> Self {
        Self(snapshot)
    }
}

impl Disk for SnapshotDisk<'_> {
    fn is_file(&self, path: &Path) -> bool {
        self.0.is_file(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.0.is_folder(path)
    }

    fn real_path(&self, path: &Path) -> Option<Cow<'_, Path>> {
        #[cfg(feature = "pnp")]
        return cfg_pnp::real_path(self.0, path);
        #[cfg(not(feature = "pnp"))]
        self.0.real_path(path).map(Cow::Borrowed)
    }

    fn manifest(&self, path: &Path) -> io::Result<Option<Arc<Manifest>>> {
        match self.0.digest(path, Manifest::parse) {
            Ok(manifest) => Ok(manifest),
            Err(_) if !self.is_file(path) => Ok(None),
            Err(error) => Err(io::Error::other(error.message())),
        }
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        self.0.list(folder)
    }

    fn is_native(&self) -> bool {
        self.0.is_native()
    }

    fn note_absent(&self, path: PathBuf) {
        // Asking notes the real path at which it would appear, and each link on the way there.
        self.0.is_file(&path);
    }

    #[cfg(feature = "pnp")]
    fn mapped_package(&self, name: &str, folder: &Path) -> io::Result<Option<PathBuf>> {
        cfg_pnp::find_package(self.0, name, folder)
    }

    #[cfg(feature = "pnp")]
    fn depends_on_earlier_lookups(&self) -> bool {
        cfg_pnp::depends_on_earlier_lookups(self.0)
    }
}
