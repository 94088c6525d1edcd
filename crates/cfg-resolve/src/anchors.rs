//! The folders against which a layer's paths may be resolved.

use std::cell::{Cell, OnceCell};
use std::fmt;
use std::path::{Path, PathBuf};

use crate::package::named_package_around;
use crate::{Disk, ResolveError};

/// Where one layer lies within one load. All paths are absolute.
///
/// It notes which folders are asked for, so that work which cannot differ between loads can be
/// shared by them: ask only for what you need.
pub struct Anchors<'a> {
    disk: &'a dyn Disk,
    file: &'a Path,
    folder: &'a Path,
    entry_folder: &'a Path,
    project_folder: Option<&'a Path>,
    is_entry: bool,
    real_folder: OnceCell<PathBuf>,
    real_folder_requests: Cell<usize>,
    reliance: Cell<Reliance>,
}

/// The most particular thing that was asked of some [`Anchors`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Reliance {
    /// At most the layer's name and real folder, which are the same in every load.
    RealFolder,
    /// The path by which the layer was reached, which may run through a project's own link.
    ReachedPath,
    /// The entry file or the project.
    Load,
}

impl<'a> Anchors<'a> {
    /// For the layer `file`, whose paths start from `folder`, in a load of it alone.
    pub fn new(disk: &'a dyn Disk, file: &'a Path, folder: &'a Path) -> Self {
        Self {
            disk,
            file,
            folder,
            entry_folder: folder,
            project_folder: None,
            is_entry: true,
            real_folder: OnceCell::new(),
            real_folder_requests: Cell::new(0),
            reliance: Cell::new(Reliance::RealFolder),
        }
    }

    /// Makes the layer a parent, in the load of an entry file in `entry_folder`.
    #[must_use]
    pub fn parent_of(self, entry_folder: &'a Path) -> Self {
        Self { entry_folder, is_entry: false, ..self }
    }

    /// Makes the load one of a project.
    #[must_use]
    pub fn in_project(self, project_folder: impl Into<Option<&'a Path>>) -> Self {
        Self { project_folder: project_folder.into(), ..self }
    }

    /// Whether the layer is the file that was asked for, rather than a parent.
    pub fn is_entry(&self) -> bool {
        self.is_entry
    }

    /// The files.
    pub fn disk(&self) -> &'a dyn Disk {
        self.disk
    }

    /// The last name of the layer's file.
    pub fn file_name(&self) -> &'a std::ffi::OsStr {
        cfg_lexical::split_last(self.file).map(|(_, name)| name).unwrap_or_default()
    }

    /// The layer's file as it was reached, links unresolved.
    pub fn file(&self) -> &'a Path {
        self.rely_on(Reliance::ReachedPath);
        self.file
    }

    /// The layer's folder as it was reached, links unresolved.
    pub fn folder(&self) -> &'a Path {
        self.rely_on(Reliance::ReachedPath);
        self.folder
    }

    /// The layer's folder without links.
    pub fn real_folder(&self) -> &Path {
        self.real_folder_requests.update(|count| count + 1);
        self.real_folder.get_or_init(|| {
            self.disk.real_path(self.folder).unwrap_or(self.folder.into()).into_owned()
        })
    }

    /// The entry file's folder as it was reached.
    pub fn entry_folder(&self) -> &'a Path {
        self.rely_on(Reliance::Load);
        self.entry_folder
    }

    /// The project's folder, unless the load is of a file.
    pub fn project_folder(&self) -> Option<&'a Path> {
        self.rely_on(Reliance::Load);
        self.project_folder
    }

    /// The nearest folder whose package.json has a name, at or above the project's folder, or in
    /// a load of a file, the entry's. With none, that folder itself.
    ///
    /// # Errors
    ///
    /// If a package.json on the way is broken.
    pub fn project_root(&self) -> Result<&'a Path, ResolveError> {
        let start = self.project_folder().unwrap_or(self.entry_folder);
        Ok(named_package_around(self.disk, start)?.map_or(start, |(root, _)| root))
    }

    /// The most particular thing asked for so far.
    pub fn reliance(&self) -> Reliance {
        if self.disk.depends_on_earlier_lookups() { Reliance::Load } else { self.reliance.get() }
    }

    /// How often the [`real_folder`](Self::real_folder) was asked for. Work that did not ask can be
    /// shared without finding that folder again.
    pub fn real_folder_requests(&self) -> usize {
        self.real_folder_requests.get()
    }

    fn rely_on(&self, reliance: Reliance) {
        self.reliance.set(self.reliance.get().max(reliance));
    }
}

impl fmt::Debug for Anchors<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Anchors").field("file", &self.file).finish_non_exhaustive()
    }
}
