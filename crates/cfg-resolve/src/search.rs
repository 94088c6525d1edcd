//! One search for a specifier's file.
//!
//! A search tries places in a fixed order, and the first file that exists is the answer. The
//! settings only switch places on and off. A path is one place. Any other specifier is tried in
//!
//! 1. the package around the folder: its `imports` for a `#name`, its `exports` for its own name;
//! 2. the copy of the package that a package manager's map gives;
//! 3. each copy in a `node_modules` folder, nearest first.
//!
//! A copy is searched to the end before the next one is looked at: the subpath as a file, then as
//! a folder, with `exports` either instead of those or after them.
//!
//! With the default settings, `kit/strict` from `/repo/app` is tried as
//!
//! ```text
//! /repo/app/node_modules/kit                   no such folder, so on to the next copy
//! /repo/node_modules/kit/strict                as a file
//! /repo/node_modules/kit/strict.json           with the extension
//! /repo/node_modules/kit/strict/               as a folder: its `main`, then its index.json
//! /repo/node_modules/kit/dist/strict.json      what `exports` gives for `./strict`
//! ```
//!
//! On the way the search notes what stood in its way, to say why if it finds nothing.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::exports::{self, Target};
use crate::field::Field;
use crate::files::Files;
use crate::manifest::Syntax;
use crate::obstacles::Obstacles;
use crate::package::{self, real};
use crate::settings::Settings;
use crate::types_versions::{self, Redirect};
use crate::{Disk, Exports, Manifest, ResolveError, join, relative};

/// How many times one search goes from an `imports` target or a `main` to another. Both can loop.
const MOST_REDIRECTIONS: u32 = 64;

/// The file, `None` to search on, or a broken package.json that ends the search.
type Found = Result<Option<PathBuf>, ResolveError>;

/// What an `exports` or `imports` table says of a request.
enum Answer {
    File(PathBuf),
    /// A `null`: the package says that there is no such file.
    Refusal,
    Nothing,
}

/// A folder and its package.json.
#[derive(Clone, Copy)]
struct Package<'a> {
    folder: &'a Path,
    manifest: &'a Manifest,
}

pub(crate) struct Search<'a> {
    settings: &'a Settings,
    disk: &'a dyn Disk,
    files: Files<'a>,
    obstacles: Obstacles,
    redirections: u32,
    /// TypeScript looks up what `imports` leads to as a module, not as a config: it adds no
    /// extension, and knows no entry field or index.
    needs_full_name: bool,
}

impl<'a> Search<'a> {
    pub(crate) fn new(settings: &'a Settings, disk: &'a dyn Disk) -> Self {
        let (files, obstacles) = (Files::new(settings, disk), Obstacles::default());
        Self { settings, disk, files, obstacles, redirections: 0, needs_full_name: false }
    }

    pub(crate) fn run(mut self, written: &str, folder: &Path) -> Result<PathBuf, ResolveError> {
        let specifier: Cow<'_, str> =
            if written.contains('\\') { written.replace('\\', "/").into() } else { written.into() };
        match self.find(&specifier, folder)? {
            Some(file) => Ok(file),
            None => Err(self.obstacles.into_error(written, self.files.tried)),
        }
    }

    fn find(&mut self, specifier: &str, folder: &Path) -> Found {
        let is_path = Path::new(specifier).has_root()
            || specifier.starts_with("./")
            || specifier.starts_with("../")
            || (self.settings.dot_starts_path && specifier.starts_with('.'));
        if is_path {
            return self.at_path(specifier, folder);
        }
        if matches!(specifier, "." | "..") {
            return self.in_folder_with_manifest(&join(folder, specifier));
        }
        if self.settings.own_package {
            match self.in_own_package(specifier, folder)? {
                Answer::File(file) => return Ok(Some(file)),
                Answer::Refusal => return Ok(None),
                Answer::Nothing => {}
            }
        }
        Ok(self.in_installed_package(specifier, folder)?.map(|file| real(self.disk, file)))
    }

    fn at_path(&mut self, specifier: &str, folder: &Path) -> Found {
        let path = join(folder, specifier);
        if self.settings.folder_paths {
            let names_folder = matches!(specifier.rsplit('/').next(), Some("" | "." | ".."));
            let file = if names_folder { None } else { self.files.by_path(path.clone()) };
            return if file.is_some() { Ok(file) } else { self.in_folder_with_manifest(&path) };
        }
        let file = self.files.by_path(path);
        if file.is_none() {
            self.obstacles.is_folder = self.disk.is_folder(&join(folder, specifier));
        }
        Ok(file)
    }

    fn in_own_package(&mut self, specifier: &str, folder: &Path) -> Result<Answer, ResolveError> {
        for root in folder.ancestors() {
            let Some(manifest) = self.manifest(root)? else { continue };
            if specifier.starts_with('#')
                && specifier != "#"
                && let Some(imports) = manifest.field("imports")
            {
                let targets = exports::imported(imports, specifier, &self.settings.conditions);
                return self.first_of(targets, root);
            }
            let (name, subpath) = package::split(specifier);
            return match manifest.field("exports") {
                Some(exports) if manifest.text("name") == Some(name) => {
                    self.exported(root, exports, name, subpath.strip_suffix('/').unwrap_or(subpath))
                }
                _ => Ok(Answer::Nothing),
            };
        }
        Ok(Answer::Nothing)
    }

    fn in_installed_package(&mut self, specifier: &str, folder: &Path) -> Found {
        let (name, subpath) = package::split(specifier);
        let mapped = self.disk.mapped_package(name, folder).unwrap_or_else(|why| {
            self.obstacles.unmapped = Some(why.to_string());
            None
        });
        for root in mapped.into_iter().chain(package::candidates(name, folder)) {
            // Once a copy has been seen, the places above it add nothing to an error.
            let worth_reporting =
                if self.obstacles.is_installed { self.files.tried.len() } else { usize::MAX };
            if let Some(file) = self.in_copy(&root, name, subpath, specifier.ends_with('/'))? {
                return Ok(Some(file));
            }
            self.files.tried.truncate(worth_reporting);
        }
        Ok(None)
    }

    /// In the copy of the package `name` that may be at `root`.
    fn in_copy(&mut self, root: &Path, name: &str, subpath: &str, names_folder: bool) -> Found {
        let path = join(root, subpath.trim_start_matches('/'));
        if self.disk.is_folder(root) {
            self.obstacles.is_installed = true;
        } else if path.starts_with(root) {
            // A bare file in `node_modules` is a package too.
            let before = self.files.tried.len();
            let file = if path == root && !names_folder { self.file(root) } else { None };
            self.files.tried.truncate(before);
            self.files.tried.push(path);
            return Ok(file);
        }

        let is_read_first = self.settings.exports == Exports::First
            || self.settings.conditions.typescript.is_some();
        let manifest = if is_read_first { self.manifest(root)? } else { None };
        let package = manifest.as_deref().map(|manifest| Package { folder: root, manifest });
        let exports = package.and_then(|package| package.manifest.field("exports"));
        if self.settings.exports == Exports::First
            && let Some(exports) = exports
        {
            if subpath.starts_with('/') {
                return Ok(None);
            }
            return Ok(self.exported(root, exports, name, subpath)?.into_file());
        }

        let file = self.at_subpath(package, subpath, &path, names_folder)?;
        if file.is_none()
            && self.settings.exports == Exports::Fallback
            && let Some(manifest) = self.manifest(root)?
            && let Some(exports) = manifest.field("exports")
        {
            return Ok(self.exported(root, exports, name, subpath)?.into_file());
        }
        Ok(file)
    }

    /// At `path`, which is `subpath` in a package, without regard to `exports`.
    fn at_subpath(
        &mut self,
        package: Option<Package<'_>>,
        subpath: &str,
        path: &Path,
        names_folder: bool,
    ) -> Found {
        // To TypeScript, a folder with its own package.json is a package of its own, unless the
        // outer one mentions `exports`.
        if self.settings.conditions.typescript.is_some()
            && !subpath.is_empty()
            && let Some(package) = package
            && (package.manifest.has("exports") || package.manifest.has("typesVersions"))
            && (package.manifest.has("exports") || self.manifest(path)?.is_none())
        {
            let load = |search: &mut Self, path: &Path, names_folder| {
                search.file_or_folder(path, names_folder, Some(package))
            };
            return match self.redirects(package, subpath) {
                Some(redirects) => self.first_redirect(redirects, package.folder, load),
                None => load(self, path, names_folder),
            };
        }
        match if names_folder { None } else { self.file(path) } {
            None => self.in_folder_with_manifest(path),
            file => Ok(file),
        }
    }

    fn file_or_folder(
        &mut self,
        path: &Path,
        names_folder: bool,
        package: Option<Package<'_>>,
    ) -> Found {
        match if names_folder { None } else { self.file(path) } {
            None => self.in_folder(path, package),
            file => Ok(file),
        }
    }

    fn in_folder_with_manifest(&mut self, folder: &Path) -> Found {
        if !self.disk.is_folder(folder) {
            return Ok(None);
        }
        let manifest = self.manifest(folder)?;
        self.in_folder(folder, manifest.as_deref().map(|manifest| Package { folder, manifest }))
    }

    /// The file that stands for `folder`, which is `package`'s own or one inside it.
    fn in_folder(&mut self, folder: &Path, package: Option<Package<'_>>) -> Found {
        if self.needs_full_name || !self.disk.is_folder(folder) {
            return Ok(None);
        }
        let own = package.filter(|package| package.folder == folder);
        let entry = own.and_then(|own| own.manifest.text(&self.settings.entry_field));
        let entry = entry.map(|entry| place(folder, entry));
        let name = match &entry {
            Some((path, _)) if !path.starts_with(folder) => None,
            Some((path, _)) => Some(relative(folder, path).to_string_lossy().replace('\\', "/")),
            None => Some(self.settings.index.clone()),
        };
        if let Some((package, name)) = package.zip(name.as_deref())
            && let Some(redirects) = self.redirects(package, name)
        {
            return self.first_redirect(redirects, folder, Self::at_entry);
        }
        let file = match entry {
            // The classic algorithm reads `"main": "."` as the index.
            Some((path, _)) if path == folder && self.settings.exports != Exports::First => None,
            Some((path, names_folder)) => self.at_entry(&path, names_folder)?,
            None => None,
        };
        Ok(file.or_else(|| self.files.index(folder)))
    }

    /// At the path that an entry field gives.
    fn at_entry(&mut self, path: &Path, names_folder: bool) -> Found {
        // TypeScript heeds a closing slash, and Node.js does not.
        let is_folder = names_folder && self.settings.extension_only;
        if self.settings.exports == Exports::First {
            return self.file_or_folder(path, is_folder, None);
        }
        // Only the classic algorithm goes on to the entry field of the folder that one names.
        match if is_folder { None } else { self.file(path) } {
            None if self.may_redirect() => self.in_folder_with_manifest(path),
            None => self.in_folder(path, None),
            file => Ok(file),
        }
    }

    fn file(&mut self, path: &Path) -> Option<PathBuf> {
        if self.needs_full_name {
            self.files.of_wanted_type(path)
        } else {
            self.files.in_package(path)
        }
    }

    fn exported(
        &mut self,
        root: &Path,
        exports: &Field,
        name: &str,
        subpath: &str,
    ) -> Result<Answer, ResolveError> {
        let request = if subpath.is_empty() { ".".to_owned() } else { format!("./{subpath}") };
        let conditions = &self.settings.conditions;
        let answer = self.first_of(exports::exported(exports, &request, conditions), root)?;
        if !matches!(answer, Answer::File(_)) && self.settings.exports == Exports::First {
            self.files.tried.push(root.join("package.json"));
            self.obstacles.note_unexported(self.settings, self.disk, root, exports, name, subpath);
        }
        Ok(answer)
    }

    fn first_of(
        &mut self,
        targets: impl Iterator<Item = Target>,
        root: &Path,
    ) -> Result<Answer, ResolveError> {
        for target in targets {
            let file = match target {
                Target::Refusal => return Ok(Answer::Refusal),
                Target::File(path) if self.needs_full_name => self.file(&join(root, path)),
                Target::File(path) => self.files.named_in_full(join(root, path)),
                Target::Specifier(specifier) if self.may_redirect() => {
                    let outer = self.needs_full_name;
                    self.needs_full_name = self.settings.extension_only;
                    let found = self.find(&specifier, root);
                    self.needs_full_name = outer;
                    found?
                }
                Target::Specifier(_) => {
                    self.obstacles.imports_loop = true;
                    None
                }
            };
            if let Some(file) = file {
                return Ok(Answer::File(file));
            }
        }
        Ok(Answer::Nothing)
    }

    fn redirects<'p>(
        &self,
        package: Package<'p>,
        name: &'p str,
    ) -> Option<impl Iterator<Item = Redirect> + use<'p>> {
        let version = self.settings.conditions.typescript?;
        types_versions::redirects(package.manifest.field("typesVersions")?, version, name)
    }

    fn first_redirect(
        &mut self,
        redirects: impl Iterator<Item = Redirect>,
        folder: &Path,
        load: impl Fn(&mut Self, &Path, bool) -> Found,
    ) -> Found {
        for redirect in redirects {
            if !self.may_redirect() {
                break;
            }
            let (path, names_folder) = place(folder, &redirect.path);
            if redirect.has_extension && self.disk.is_file(&path) {
                return Ok(Some(path));
            }
            if let Some(file) = load(self, &path, names_folder)? {
                return Ok(Some(file));
            }
        }
        Ok(None)
    }

    fn may_redirect(&mut self) -> bool {
        self.redirections += 1;
        self.redirections <= MOST_REDIRECTIONS
    }

    /// The package.json in `folder`. A broken one that is tolerated has no fields.
    fn manifest(&mut self, folder: &Path) -> Result<Option<Arc<Manifest>>, ResolveError> {
        let is_tolerant = self.settings.tolerant_manifests;
        let syntax = if is_tolerant { Syntax::Commented } else { Syntax::Json };
        match package::manifest(self.disk, folder, syntax) {
            Err(error) if is_tolerant || self.settings.exports != Exports::First => {
                self.obstacles.broken_manifest = Some(error);
                Ok(Some(Arc::new(Manifest::parse("{}"))))
            }
            other => other,
        }
    }
}

impl Answer {
    fn into_file(self) -> Option<PathBuf> {
        match self {
            Self::File(file) => Some(file),
            Self::Refusal | Self::Nothing => None,
        }
    }
}

/// Where a path in a package.json leads from `folder`, and whether it ends in a slash.
fn place(folder: &Path, written: &str) -> (PathBuf, bool) {
    (join(folder, written.replace('\\', "/")), written.ends_with(['/', '\\']))
}
