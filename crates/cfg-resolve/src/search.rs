//! One search for a specifier's file.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::manifest::Field;
use crate::package::{self, real};
use crate::{Disk, Exports, Manifest, ResolveError, Resolver, exports, join};

/// The file, `None` to search on, or a broken package.json.
type Found = Result<Option<PathBuf>, ResolveError>;

pub(crate) struct Search<'a> {
    resolver: &'a Resolver,
    disk: &'a dyn Disk,
    tried: Vec<PathBuf>,
    /// A package that was found, but whose `exports` withheld the file.
    sealed: bool,
    /// Whether any folder of the package was found.
    is_installed: bool,
}

impl<'a> Search<'a> {
    pub(crate) fn new(resolver: &'a Resolver, disk: &'a dyn Disk) -> Self {
        Self { resolver, disk, tried: Vec::new(), sealed: false, is_installed: false }
    }

    pub(crate) fn run(mut self, written: &str, folder: &Path) -> Result<PathBuf, ResolveError> {
        let specifier: Cow<'_, str> =
            if written.contains('\\') { written.replace('\\', "/").into() } else { written.into() };
        let is_path = Path::new(&*specifier).has_root()
            || specifier.starts_with("./")
            || specifier.starts_with("../")
            || (self.resolver.dot_starts_path && specifier.starts_with('.'));
        let found = match &*specifier {
            path if is_path => self.as_written_or_extended(join(folder, path)),
            "." | ".." => self.in_folder(&join(folder, &*specifier))?,
            name => self.in_packages(name, folder)?.map(|file| real(self.disk, file)),
        };
        found.ok_or_else(|| {
            let is_package =
                !is_path && !matches!(&*specifier, "." | "..") && !specifier.starts_with('#');
            let why = match self.tried.first() {
                _ if self.sealed => ": the package's `exports` leads to no such file",
                Some(first) if is_path && self.disk.is_folder(first) => {
                    ": it is a folder, not a file"
                }
                _ if is_package && !self.is_installed => ": no such package is installed",
                _ => "",
            };
            ResolveError::new(format!("cannot find `{written}`{why}"), self.tried)
        })
    }

    fn in_packages(&mut self, specifier: &str, folder: &Path) -> Found {
        if self.resolver.own_package
            && let Some(file) = self.in_own_package(specifier, folder)?
        {
            return Ok(Some(file));
        }
        self.in_node_modules(specifier, folder)
    }

    fn in_own_package(&mut self, specifier: &str, folder: &Path) -> Found {
        let has_manifest = |level: &&Path| self.disk.is_file(&level.join("package.json"));
        let Some(root) = folder.ancestors().find(has_manifest) else { return Ok(None) };
        let Some(manifest) = Manifest::of(self.disk, root)? else { return Ok(None) };
        if let (true, Some(Field::Table(table))) =
            (specifier.starts_with('#') && specifier != "#", manifest.field("imports"))
        {
            for target in exports::mapped(table, specifier, &self.resolver.conditions) {
                let file = match target.starts_with(['.', '/']) {
                    true => self.target(root, &target),
                    false => self.in_node_modules(&target, root)?,
                };
                if file.is_some() {
                    return Ok(file);
                }
            }
        }
        let (name, subpath) = package::split(specifier);
        let exports = manifest.field("exports").filter(|_| manifest.text("name") == Some(name));
        Ok(exports.and_then(|exports| self.exported(root, exports, subpath)))
    }

    fn in_node_modules(&mut self, specifier: &str, folder: &Path) -> Found {
        let (name, subpath) = package::split(specifier);
        for root in package::candidates(name, folder) {
            // Once the package is found, the folders above add nothing to an error.
            let telling = if self.is_installed { self.tried.len() } else { usize::MAX };
            if let Some(file) = self.in_package(&root, subpath, specifier.ends_with('/'))? {
                return Ok(Some(file));
            }
            self.tried.truncate(telling);
        }
        if self.resolver.exports == Exports::Fallback {
            for root in package::candidates(name, folder) {
                let manifest = Manifest::of(self.disk, &root)?;
                let exports = manifest.as_ref().and_then(|manifest| manifest.field("exports"));
                if let Some(file) = exports.and_then(|each| self.exported(&root, each, subpath)) {
                    return Ok(Some(file));
                }
            }
        }
        Ok(None)
    }

    fn in_package(&mut self, root: &Path, subpath: &str, is_folder: bool) -> Found {
        if !self.disk.is_folder(root) {
            // A bare file in `node_modules` is a package too.
            let before = self.tried.len();
            let file =
                (subpath.is_empty() && !is_folder).then(|| self.in_file(root.to_owned())).flatten();
            self.tried.truncate(before);
            self.tried.push(join(root, subpath));
            return Ok(file);
        }
        self.is_installed = true;
        let exports_rule = self.resolver.exports == Exports::First;
        let manifest = if exports_rule { Manifest::of(self.disk, root)? } else { None };
        if let Some(exports) = manifest.as_ref().and_then(|manifest| manifest.field("exports")) {
            let file = self.exported(root, exports, subpath);
            self.sealed = file.is_none();
            if self.sealed {
                self.tried.push(root.join("package.json"));
            }
            return Ok(file);
        }
        let path = join(root, subpath);
        match (!is_folder).then(|| self.in_file(path.clone())).flatten() {
            None => self.in_folder(&path),
            file => Ok(file),
        }
    }

    fn in_folder(&mut self, folder: &Path) -> Found {
        if !self.disk.is_folder(folder) {
            return Ok(None);
        }
        let manifest = Manifest::of(self.disk, folder)?;
        let entry =
            manifest.as_ref().and_then(|manifest| manifest.text(&self.resolver.entry_field));
        // The entry's own package.json is never read, so `"main": "."` cannot loop.
        let file = entry.and_then(|entry| {
            let path = join(folder, entry.replace('\\', "/"));
            let file = (!entry.ends_with(['/', '\\'])).then(|| self.in_file(path.clone()));
            file.flatten().or_else(|| self.index(&path))
        });
        Ok(file.or_else(|| self.index(folder)))
    }

    fn exported(&mut self, root: &Path, exports: &Field, subpath: &str) -> Option<PathBuf> {
        let subpath = if subpath.is_empty() { ".".to_owned() } else { format!("./{subpath}") };
        let targets = exports::exported(exports, &subpath, &self.resolver.conditions);
        targets.iter().find_map(|target| self.target(root, target))
    }

    fn target(&mut self, root: &Path, target: &str) -> Option<PathBuf> {
        exports::stays_inside(target).then(|| self.exactly(join(root, target)))?
    }

    fn index(&mut self, folder: &Path) -> Option<PathBuf> {
        self.file(self.extended(folder.join(&self.resolver.index)))
    }

    /// A file in a package, whose extension may be left off.
    fn in_file(&mut self, path: PathBuf) -> Option<PathBuf> {
        if !self.resolver.extension_only {
            return self.as_written_or_extended(path);
        }
        self.exactly(path.clone()).or_else(|| self.file(self.extended(path)))
    }

    /// A file in a package that is named in full.
    fn exactly(&mut self, path: PathBuf) -> Option<PathBuf> {
        if !self.resolver.extension_only || self.has_extension(&path) {
            return self.file(path);
        }
        let text = path.to_str()?;
        let stem = [".d.ts", ".ts", ".js"].iter().find_map(|ending| text.strip_suffix(ending))?;
        self.file(self.extended(stem.into()))
    }

    fn as_written_or_extended(&mut self, path: PathBuf) -> Option<PathBuf> {
        if self.has_extension(&path) {
            return self.file(path);
        }
        self.file(path.clone()).or_else(|| self.file(self.extended(path)))
    }

    fn has_extension(&self, path: &Path) -> bool {
        path.as_os_str().as_encoded_bytes().ends_with(self.resolver.extension.as_bytes())
    }

    fn extended(&self, mut path: PathBuf) -> PathBuf {
        path.as_mut_os_string().push(&self.resolver.extension);
        path
    }

    fn file(&mut self, path: PathBuf) -> Option<PathBuf> {
        if self.disk.is_file(&path) {
            return Some(path);
        }
        self.tried.push(path);
        None
    }
}
