//! The files that a tsconfig takes.

use std::path::{Path, PathBuf};

use cfg_loader::{Dependencies, Diagnostic, Snapshot};

use crate::project::Tsconfig;
use crate::walk;

/// The root files of a tsconfig: what the compiler starts from, before it follows imports.
#[derive(Clone, Debug)]
pub struct Sources {
    config: Tsconfig,
    files: Vec<PathBuf>,
    warnings: Vec<Diagnostic>,
    dependencies: Dependencies,
}

impl Sources {
    pub(crate) fn list(config: Tsconfig, snapshot: Snapshot<'_>) -> Self {
        snapshot.depend_on(config.dependencies());
        let folder = config.file().parent().unwrap_or(Path::new(""));
        let (files, unreadable) = if config.is_missing() {
            Default::default()
        } else {
            walk::sources(config.selection(), folder, &snapshot)
        };
        let warnings = unreadable.into_iter().map(Diagnostic::into_warning).collect();
        Self { config, files, warnings, dependencies: snapshot.into_dependencies() }
    }

    /// The config that takes them.
    pub fn config(&self) -> &Tsconfig {
        &self.config
    }

    /// Their absolute paths, links unresolved, in the compiler's order. One that is named in
    /// `files` is here whether or not it exists.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// One for each folder that could not be read. The config has its own
    /// [warnings](Tsconfig::warnings).
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The config's dependencies, and the folders that were listed.
    pub fn dependencies(&self) -> &Dependencies {
        &self.dependencies
    }
}
