//! A project to load, and its rig.

use std::path::{Path, PathBuf};

#[cfg(feature = "rig")]
use cfg_rig::Rig;

/// A project's folder. Any path converts to one, which uses the rig that it names itself.
#[derive(Clone, Debug)]
pub struct Project {
    pub(crate) folder: PathBuf,
    /// `None` to look for it.
    pub(crate) file: Option<PathBuf>,
    /// `None` to discover it.
    #[cfg(feature = "rig")]
    pub(crate) rig: Option<Option<Rig>>,
}

impl Project {
    /// The project in `folder`.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
            file: None,
            #[cfg(feature = "rig")]
            rig: None,
        }
    }

    pub(crate) fn absolute(mut self) -> Self {
        self.folder = absolute(&self.folder);
        self.file = self.file.as_deref().map(absolute);
        self
    }

    /// Takes this file as the project's config, wherever it lies, for a tool that finds it by its
    /// own means. The loader's `project_file` and the rig are not used. A relative path starts from
    /// the working folder.
    #[must_use]
    pub fn config_file(self, file: impl Into<PathBuf>) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    /// Uses this rig, or with `None` no rig, and leaves `config/rig.json` unread.
    #[cfg(feature = "rig")]
    #[must_use]
    pub fn rig(self, rig: impl Into<Option<Rig>>) -> Self {
        Self { rig: Some(rig.into()), ..self }
    }
}

impl<P: AsRef<Path>> From<P> for Project {
    fn from(folder: P) -> Self {
        Self::new(folder.as_ref())
    }
}

/// What a load found out about its project, if it had one.
#[derive(Clone, Default)]
pub(crate) struct ProjectFacts {
    pub(crate) folder: Option<PathBuf>,
    /// Whether the entry was given, and is not the project's own file.
    pub(crate) is_borrowed: bool,
    #[cfg(feature = "rig")]
    pub(crate) rig: Option<Rig>,
    #[cfg(feature = "rig")]
    pub(crate) is_from_rig: bool,
}

impl ProjectFacts {
    /// Whether the entry is a file that other projects have as theirs too.
    pub(crate) fn shares_its_entry(&self) -> bool {
        #[cfg(feature = "rig")]
        return self.is_borrowed || self.is_from_rig;
        #[cfg(not(feature = "rig"))]
        self.is_borrowed
    }
}

/// `path` from the working folder, lexically normal.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let folder = if path.has_root() { None } else { std::env::current_dir().ok() };
    cfg_resolve::join(folder.unwrap_or_default(), path)
}
