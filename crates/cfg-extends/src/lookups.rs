//! Package lookups that many loads repeat.
//!
//! Each project reaches its rig's config, and each time that names the same package from the same
//! real folder. Such a lookup asks about a dozen paths or more, so its answer is kept.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_read::{Memo, Snapshot};
use cfg_resolve::{Disk, ResolveError, Resolver};

use crate::SnapshotDisk;

/// A resolver, and what it found from folders that loads share.
#[derive(Clone)]
pub(crate) struct Lookups {
    pub(crate) resolver: Resolver,
    /// By folder and specifier. `None` marks a lookup whose answer cannot be kept.
    found: Arc<Memo<OsString, Option<PathBuf>>>,
}

impl Lookups {
    pub(crate) fn new(resolver: Resolver) -> Self {
        Self { resolver, found: Arc::default() }
    }

    /// The file that `specifier` names from `folder`, which holds a parent or else the entry.
    pub(crate) fn resolve(
        &self,
        files: &Snapshot<'_>,
        specifier: &str,
        folder: &Path,
        in_parent: bool,
    ) -> Result<PathBuf, ResolveError> {
        let disk = SnapshotDisk::new(files);
        if specifier.starts_with('.') || follows_plug_n_play(files) {
            return self.resolver.resolve(&disk, specifier, folder);
        }
        let real =
            if self.resolver.starts_from_real_folder() { disk.real_path(folder) } else { None };
        let start = real.unwrap_or(Cow::Borrowed(folder));
        let look_up = || self.resolver.resolve(&disk, specifier, &start);
        // An entry that no link leads to is one project's own.
        if !in_parent && start.as_os_str() == folder.as_os_str() {
            return look_up();
        }
        let mut key = OsString::with_capacity(start.as_os_str().len() + specifier.len() + 1);
        key.extend([start.as_os_str(), "\0".as_ref(), specifier.as_ref()]);
        let kept = self.found.get_or_compute(files, &key, || match look_up() {
            Ok(file) if !follows_plug_n_play(files) => Some(file),
            _ => None,
        });
        kept.map_or_else(look_up, Ok)
    }
}

/// A lookup in such an install depends on the ones before it, and bears on those after it.
#[cfg(feature = "pnp")]
fn follows_plug_n_play(files: &Snapshot<'_>) -> bool {
    cfg_pnp::has_read_manifest(files)
}

#[cfg(not(feature = "pnp"))]
fn follows_plug_n_play(_: &Snapshot<'_>) -> bool {
    false
}
