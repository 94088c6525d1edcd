//! From a specifier to a file, by one tool's settings.

use std::path::{Path, PathBuf};

use crate::exports::Conditions;
use crate::search::Search;
use crate::settings::Settings;
use crate::{Disk, Exports, ResolveError};

/// How a specifier becomes a file. A backslash in a specifier is a separator.
///
/// A path is tried as written, then with the extension, and links in the result stay. Anything
/// else is looked up through `node_modules`, and the result is made real.
#[derive(Clone, Debug)]
#[must_use]
pub struct Resolver(Settings);

impl Resolver {
    /// Node.js's classic algorithm for `.json` files, with `exports` as a fallback.
    pub fn new() -> Self {
        let names = vec!["node".to_owned(), "require".to_owned()];
        Self(Settings {
            extensions: vec![".json".to_owned()],
            extension_only: false,
            entry_field: "main".to_owned(),
            index: "index".to_owned(),
            exports: Exports::Fallback,
            conditions: Conditions { names, typescript: None },
            own_package: false,
            from_real_folder: true,
            dot_starts_path: true,
            folder_paths: false,
            tolerant_manifests: false,
        })
    }

    /// The extension that may be left off: `json` by default.
    pub fn extension(self, extension: &str) -> Self {
        self.extensions([extension])
    }

    /// Several extensions that may be left off, in the order in which they are tried.
    pub fn extensions(mut self, extensions: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let dotted = |extension: &str| format!(".{}", extension.trim_start_matches('.'));
        self.0.extensions = extensions.into_iter().map(|each| dotted(each.as_ref())).collect();
        self
    }

    /// Whether only files with the extension count in a package. If so, a `.js`, `.ts` or `.d.ts`
    /// name stands for the file beside it that has the extension, and a package to which `#imports`
    /// leads must be named with its file in full. Off by default.
    pub fn extension_only(mut self, only: bool) -> Self {
        self.0.extension_only = only;
        self
    }

    /// The package.json field that names a folder's file: `main` by default.
    pub fn entry_field(mut self, field: impl Into<String>) -> Self {
        self.0.entry_field = field.into();
        self
    }

    /// A folder's file if that field names none, without the extension: `index` by default.
    pub fn index(mut self, name: impl Into<String>) -> Self {
        self.0.index = name.into();
        self
    }

    /// When `exports` counts: [`Exports::Fallback`] by default.
    pub fn exports(mut self, exports: Exports) -> Self {
        self.0.exports = exports;
        self
    }

    /// The conditions of `exports` and `imports` that hold: `node` and `require` by default. A
    /// target that is not found falls through to the next.
    pub fn conditions(mut self, conditions: impl IntoIterator<Item: Into<String>>) -> Self {
        self.0.conditions.names = conditions.into_iter().map(Into::into).collect();
        self
    }

    /// Whether the enclosing package's own name and its `#imports` count. Off by default.
    pub fn own_package(mut self, enabled: bool) -> Self {
        self.0.own_package = enabled;
        self
    }

    /// Whether to start from the folder's real path, as by default, or from the folder as it was
    /// reached.
    pub fn from_real_folder(mut self, real: bool) -> Self {
        self.0.from_real_folder = real;
        self
    }

    /// What [`from_real_folder`](Self::from_real_folder) is set to, for a cache of lookups.
    pub fn starts_from_real_folder(&self) -> bool {
        self.0.from_real_folder
    }

    /// Whether any leading dot makes a specifier a path, as by default. Otherwise only `./` and
    /// `../` do, `.hidden` is a package, and `.` and `..` are searched as a package's folder is.
    pub fn dot_starts_path(mut self, enabled: bool) -> Self {
        self.0.dot_starts_path = enabled;
        self
    }

    /// Whether a path may name a folder, whose entry field or index is then the file. Off by
    /// default.
    ///
    /// ```
    /// use cfg_resolve::{Exports, Resolver};
    ///
    /// // As `require` finds a module.
    /// let resolver = Resolver::new()
    ///     .extensions(["js", "json"])
    ///     .exports(Exports::First)
    ///     .own_package(true)
    ///     .dot_starts_path(false)
    ///     .folder_paths(true);
    /// ```
    pub fn folder_paths(mut self, allow: bool) -> Self {
        self.0.folder_paths = allow;
        self
    }

    /// The version of TypeScript that chooses among a package's `typesVersions`, and, if `types`
    /// is one of the [`conditions`](Self::conditions), among conditions such as `types@>=5`. By
    /// default there is none, and neither counts.
    pub fn typescript_version(mut self, major: u32, minor: u32, patch: u32) -> Self {
        self.0.conditions.typescript = Some([major, minor, patch]);
        self
    }

    /// Whether a package.json may have comments and trailing commas, and counts as empty if it is
    /// broken even so, as to TypeScript.
    ///
    /// By default it must be JSON. A broken one is then an error under [`Exports::First`], as to
    /// Node.js, and otherwise counts as empty, as to Heft. A lookup that finds nothing always
    /// names the broken package.json that it met.
    pub fn tolerant_manifests(mut self, tolerant: bool) -> Self {
        self.0.tolerant_manifests = tolerant;
        self
    }

    /// The file that `specifier` names from `folder`, which is absolute.
    ///
    /// # Errors
    ///
    /// If there is none, or a package.json on the way is broken and not
    /// [tolerated](Self::tolerant_manifests).
    pub fn resolve(
        &self,
        disk: &dyn Disk,
        specifier: &str,
        folder: &Path,
    ) -> Result<PathBuf, ResolveError> {
        let real = if self.0.from_real_folder { disk.real_path(folder) } else { None };
        Search::new(&self.0, disk).run(specifier, real.as_deref().unwrap_or(folder))
    }
}

impl Default for Resolver {
    fn default() -> Self {
        Self::new()
    }
}
