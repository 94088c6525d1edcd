//! The last step of a search: from a path that may lack its extension to a file.

use std::path::{Path, PathBuf};

use crate::settings::Settings;
use crate::{Disk, join};

/// Tries the spellings of a path, and remembers those that were not there.
pub(crate) struct Files<'a> {
    settings: &'a Settings,
    disk: &'a dyn Disk,
    pub(crate) tried: Vec<PathBuf>,
}

impl<'a> Files<'a> {
    pub(crate) fn new(settings: &'a Settings, disk: &'a dyn Disk) -> Self {
        Self { settings, disk, tried: Vec::new() }
    }

    /// A file of any type, whose extension may be left off.
    pub(crate) fn by_path(&mut self, path: PathBuf) -> Option<PathBuf> {
        if self.has_extension(&path) {
            return self.as_it_stands(path);
        }
        self.as_it_stands(path.clone()).or_else(|| self.with_extension(&path))
    }

    /// A file in a package, whose extension may be left off.
    pub(crate) fn in_package(&mut self, path: &Path) -> Option<PathBuf> {
        if self.settings.extension_only {
            self.named_in_full(path.to_owned()).or_else(|| self.with_extension(path))
        } else {
            self.by_path(path.to_owned())
        }
    }

    /// A file in a package, whose extension is not left off.
    pub(crate) fn named_in_full(&mut self, path: PathBuf) -> Option<PathBuf> {
        if !self.settings.extension_only || self.has_extension(&path) {
            return self.as_it_stands(path);
        }
        let text = path.to_str()?;
        let stem = [".d.ts", ".ts", ".js"].iter().find_map(|ending| text.strip_suffix(ending))?;
        self.with_extension(stem.as_ref())
    }

    /// A file that has one of the extensions as it stands.
    pub(crate) fn of_wanted_type(&mut self, path: &Path) -> Option<PathBuf> {
        if self.has_extension(path) { self.as_it_stands(path.to_owned()) } else { None }
    }

    pub(crate) fn index(&mut self, folder: &Path) -> Option<PathBuf> {
        self.with_extension(&join(folder, &self.settings.index))
    }

    pub(crate) fn as_it_stands(&mut self, path: PathBuf) -> Option<PathBuf> {
        if self.disk.is_file(&path) {
            return Some(path);
        }
        self.tried.push(path);
        None
    }

    fn with_extension(&mut self, stem: &Path) -> Option<PathBuf> {
        self.settings.extensions.iter().find_map(|extension| {
            let mut path = stem.as_os_str().to_owned();
            path.push(extension);
            self.as_it_stands(path.into())
        })
    }

    fn has_extension(&self, path: &Path) -> bool {
        let path = path.as_os_str().as_encoded_bytes();
        self.settings.extensions.iter().any(|extension| path.ends_with(extension.as_bytes()))
    }
}
