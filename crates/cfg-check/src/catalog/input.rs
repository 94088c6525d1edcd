//! One config to load.

use std::path::{Path, PathBuf};

use super::preset::Preset;

/// One config of a [`Catalog`](crate::Catalog). Inputs sort by path, and then by preset.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Input {
    pub(super) path: PathBuf,
    pub(super) preset: Option<Preset>,
    pub(super) kind: InputKind,
}

/// What an [`Input`]'s path is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum InputKind {
    /// The config file itself.
    File,
    /// A project's folder. The config is the project's own, or its rig's.
    Project,
    /// The folder of a rig's profile. Its config need not be whole, since projects add to it.
    Profile,
}

impl Input {
    /// A file of any name, to be loaded by this preset, or with `None` by the catalog's own loader.
    pub fn file(file: impl Into<PathBuf>, preset: Option<Preset>) -> Self {
        Self { path: file.into(), preset, kind: InputKind::File }
    }

    /// The file or folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The preset that loads it, or `None` for a loader of your own.
    pub fn preset(&self) -> Option<Preset> {
        self.preset
    }

    /// What the path is.
    pub fn kind(&self) -> InputKind {
        self.kind
    }
}
