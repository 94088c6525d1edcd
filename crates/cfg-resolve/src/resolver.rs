//! The settings that make one tool's resolution differ from another's.

use std::path::{Path, PathBuf};

use crate::search::Search;
use crate::{Disk, ResolveError};

/// How a specifier becomes a file. A backslash in a specifier is a separator.
///
/// A path is tried as written, then with the extension, and links in the result stay. Anything
/// else is looked up through `node_modules`, and the result is made real.
#[derive(Clone, Debug)]
#[must_use]
pub struct Resolver {
    pub(crate) extension: String,
    pub(crate) extension_only: bool,
    pub(crate) entry_field: String,
    pub(crate) index: String,
    pub(crate) exports: Exports,
    pub(crate) conditions: Vec<String>,
    pub(crate) own_package: bool,
    pub(crate) from_real_folder: bool,
    pub(crate) dot_starts_path: bool,
}

/// When a package's `exports` is consulted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Exports {
    /// Never, as in Node.js's classic algorithm.
    Ignore,
    /// When the package has no such file.
    Fallback,
    /// Wherever it is present, and then nothing else counts.
    First,
}

impl Resolver {
    /// Node.js's classic algorithm for `.json` files, with `exports` as a fallback.
    pub fn new() -> Self {
        Self {
            extension: ".json".to_owned(),
            extension_only: false,
            entry_field: "main".to_owned(),
            index: "index".to_owned(),
            exports: Exports::Fallback,
            conditions: vec!["node".to_owned(), "require".to_owned()],
            own_package: false,
            from_real_folder: true,
            dot_starts_path: true,
        }
    }

    /// The extension that may be left off: `json` by default.
    pub fn extension(mut self, extension: &str) -> Self {
        self.extension = format!(".{}", extension.trim_start_matches('.'));
        self
    }

    /// Whether only files with the extension count in a package. If so, a `.js`, `.ts` or `.d.ts`
    /// name stands for the file beside it that has the extension. Off by default.
    pub fn extension_only(mut self, only: bool) -> Self {
        self.extension_only = only;
        self
    }

    /// The package.json field that names a folder's file: `main` by default.
    pub fn entry_field(mut self, field: impl Into<String>) -> Self {
        self.entry_field = field.into();
        self
    }

    /// A folder's file if that field names none, without the extension: `index` by default.
    pub fn index(mut self, name: impl Into<String>) -> Self {
        self.index = name.into();
        self
    }

    /// When `exports` counts: [`Exports::Fallback`] by default.
    pub fn exports(mut self, exports: Exports) -> Self {
        self.exports = exports;
        self
    }

    /// The conditions of `exports` and `imports` that hold: `node` and `require` by default. A
    /// target that is not found falls through to the next.
    pub fn conditions(mut self, conditions: impl IntoIterator<Item: Into<String>>) -> Self {
        self.conditions = conditions.into_iter().map(Into::into).collect();
        self
    }

    /// Whether the enclosing package's own name and its `#imports` count. Off by default.
    pub fn own_package(mut self, enabled: bool) -> Self {
        self.own_package = enabled;
        self
    }

    /// Whether to start from the folder's real path, as by default, or from the folder as it was
    /// reached.
    pub fn from_real_folder(mut self, real: bool) -> Self {
        self.from_real_folder = real;
        self
    }

    /// Whether any leading dot makes a specifier a path, as by default. Otherwise only `./` and
    /// `../` do, `.hidden` is a package, and `.` and `..` are searched as a package's folder is.
    pub fn dot_starts_path(mut self, enabled: bool) -> Self {
        self.dot_starts_path = enabled;
        self
    }

    /// The file that `specifier` names from `folder`, which is absolute.
    ///
    /// # Errors
    ///
    /// If there is none, or a package.json on the way is broken.
    pub fn resolve(
        &self,
        disk: &dyn Disk,
        specifier: &str,
        folder: &Path,
    ) -> Result<PathBuf, ResolveError> {
        let real = self.from_real_folder.then(|| disk.real_path(folder)).flatten();
        Search::new(self, disk).run(specifier, real.as_deref().unwrap_or(folder))
    }
}

impl Default for Resolver {
    fn default() -> Self {
        Self::new()
    }
}
