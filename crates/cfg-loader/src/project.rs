//! A project to load, and its rig.

use std::path::{Path, PathBuf};

#[cfg(feature = "rig")]
use cfg_rig::Rig;
use cfg_search::Start;

/// A project's folder. Any path converts to one, which uses the rig that it names itself.
#[derive(Clone, Debug)]
pub struct Project {
    folder: PathBuf,
    /// `None` to look for it.
    file: Option<PathBuf>,
    /// `None` to discover it.
    #[cfg(feature = "rig")]
    rig: Option<Option<Rig>>,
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

    pub(crate) fn into_start(self) -> Start {
        let folder = absolute(&self.folder);
        match self {
            Self { file: Some(file), .. } => Start::ProjectWithFile(folder, absolute(&file)),
            #[cfg(feature = "rig")]
            Self { rig: Some(rig), .. } => Start::ProjectWithRig(folder, rig),
            _ => Start::Project(folder),
        }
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

/// `path` from the working folder, lexically normal.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let folder = if path.has_root() { None } else { std::env::current_dir().ok() };
    cfg_resolve::join(folder.unwrap_or_default(), path)
}
