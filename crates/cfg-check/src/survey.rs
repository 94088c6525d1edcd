//! What a check found.

use std::path::PathBuf;

use cfg_loader::Diagnostic;

use crate::catalog::{Input, Note};

/// All that a [`Check`](crate::Check) found. Paths are absolute, and each list is in the order of
/// their bytes, however many threads did the work.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Survey {
    /// One for each config.
    pub configs: Vec<CheckedConfig>,
    /// The folders that could not be read, which may hide configs.
    pub unreadable: Vec<Unreadable>,
    /// The links that lead to nothing. One with a config's name is that config's error instead.
    pub broken_links: Vec<PathBuf>,
    /// The files and folders whose own name is not UTF-8. Such a folder is still walked.
    pub not_utf8: Vec<PathBuf>,
}

/// One config's faults. The config itself is not kept.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckedConfig {
    /// Which config it is.
    pub input: Input,
    /// Every error, its parents' too.
    pub errors: Vec<Diagnostic>,
    /// What is legal but probably a mistake.
    pub warnings: Vec<Diagnostic>,
    /// What could not be known, each once.
    pub notes: Vec<Note>,
}

/// A folder that could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unreadable {
    /// Its path.
    pub path: PathBuf,
    /// Why.
    pub error: Diagnostic,
}

impl Survey {
    pub(crate) fn sort(&mut self) {
        self.configs.sort_by(|a, b| {
            let paths = a.input.path().as_os_str().cmp(b.input.path().as_os_str());
            paths.then_with(|| a.input.preset().cmp(&b.input.preset()))
        });
        self.unreadable.sort_by(|a, b| a.path.as_os_str().cmp(b.path.as_os_str()));
        self.unreadable.dedup();
        for paths in [&mut self.broken_links, &mut self.not_utf8] {
            paths.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
            paths.dedup();
        }
    }
}
