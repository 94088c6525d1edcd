//! A project to load, and its rig.

use std::path::{Path, PathBuf};

#[cfg(feature = "rig")]
use cfg_rig::Rig;

/// A project's folder. Any path converts to one, which uses the rig that it names itself.
#[derive(Clone, Debug)]
pub struct Project {
    pub(crate) folder: PathBuf,
    /// `None` to discover it.
    #[cfg(feature = "rig")]
    pub(crate) rig: Option<Option<Rig>>,
}

impl Project {
    /// The project in `folder`.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
            #[cfg(feature = "rig")]
            rig: None,
        }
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
