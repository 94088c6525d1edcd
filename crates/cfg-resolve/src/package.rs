//! From a package's name to its folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::manifest::Syntax;
use crate::{Disk, Manifest, ResolveError, join};

/// The folder of the package `name`: the one that the disk [maps](Disk::mapped_package) it to, or
/// else the nearest `node_modules/<name>` at or above `folder` that has a package.json. Links stay
/// unresolved.
///
/// # Errors
///
/// If `name` is no package name, or the package is not installed.
pub fn find_package(disk: &dyn Disk, name: &str, folder: &Path) -> Result<PathBuf, ResolveError> {
    check_name(name)?;
    unless_mapped(disk, name, folder, || {
        // A package beside the project is one question to the disk, which has to hear of it anyway.
        let nearest = candidates(name, folder).next()?;
        if has_manifest(disk, &nearest) {
            return Some(nearest);
        }
        find_hoisted(disk, name, folder).or_else(|| search(disk, name, folder))
    })
}

/// The real folder of the package `name` as seen from `folder`, which may lie in that package.
///
/// # Errors
///
/// As [`find_package`], or if the enclosing package.json is broken.
pub fn real_package_folder(
    disk: &dyn Disk,
    name: &str,
    folder: &Path,
) -> Result<PathBuf, ResolveError> {
    check_name(name)?;
    let folder = real(disk, folder.to_owned());
    match named_package_around(disk, &folder)? {
        Some((own, manifest)) if manifest.text("name") == Some(name) => Ok(own.to_owned()),
        _ => unless_mapped(disk, name, &folder, || search(disk, name, &folder))
            .map(|found| real(disk, found)),
    }
}

/// The folder that the disk maps a package to, or else the one that `search` finds.
fn unless_mapped(
    disk: &dyn Disk,
    name: &str,
    folder: &Path,
    search: impl FnOnce() -> Option<PathBuf>,
) -> Result<PathBuf, ResolveError> {
    match disk.mapped_package(name, folder) {
        Ok(Some(mapped)) => Ok(mapped),
        Ok(None) => search().ok_or_else(|| {
            let message = format!("the package `{name}` is not installed");
            ResolveError::new(message, candidates(name, folder).collect())
        }),
        Err(why) => search().ok_or_else(|| {
            ResolveError::new(format!("cannot find the package `{name}`: {why}"), Vec::new())
        }),
    }
}

/// A package that is installed above `folder` on the real disk.
fn find_hoisted(disk: &dyn Disk, name: &str, folder: &Path) -> Option<PathBuf> {
    if !disk.is_native() {
        return None;
    }
    let found = find_natively(name, folder.parent()?)?;
    for candidate in candidates(name, folder).skip(1) {
        if candidate == found {
            // A disk that tracks dependencies must hear of this file too.
            return Some(found).filter(|found| has_manifest(disk, found));
        }
        disk.note_absent(candidate.join("package.json"));
    }
    None
}

/// With no extensions and no main fields, node-resolve never enters the `main` handling in which
/// it can recurse without end.
fn find_natively(name: &str, folder: &Path) -> Option<PathBuf> {
    const NONE: [&str; 0] = [];
    let resolver = node_resolve::Resolver::new()
        .with_extensions(NONE)
        .with_main_fields(NONE)
        .preserve_symlinks(true)
        .with_basedir(folder.to_owned());
    let mut manifest = resolver.resolve(&format!("{name}/package.json")).ok()?;
    manifest.pop().then_some(manifest)
}

fn search(disk: &dyn Disk, name: &str, folder: &Path) -> Option<PathBuf> {
    candidates(name, folder).find(|each| has_manifest(disk, each))
}

fn has_manifest(disk: &dyn Disk, folder: &Path) -> bool {
    disk.is_file(&join(folder, "package.json"))
}

/// Where the package `name` may be, nearest first.
pub(crate) fn candidates<'a>(
    name: &'a str,
    folder: &'a Path,
) -> impl Iterator<Item = PathBuf> + 'a {
    let below = ["node_modules/", name].concat();
    let levels =
        folder.ancestors().filter(|level| level.file_name() != Some("node_modules".as_ref()));
    levels.map(move |level| join(level, &below))
}

/// The nearest folder at or above `folder` whose package.json has a name.
pub(crate) fn named_package_around<'a>(
    disk: &dyn Disk,
    folder: &'a Path,
) -> Result<Option<(&'a Path, Arc<Manifest>)>, ResolveError> {
    for level in folder.ancestors() {
        if let Some(manifest) = manifest(disk, level, Syntax::Json5)?
            && manifest.text("name").is_some()
        {
            return Ok(Some((level, manifest)));
        }
    }
    Ok(None)
}

/// The package.json in `folder`, if it has one. It is an error if it does not keep to `syntax`.
pub(crate) fn manifest(
    disk: &dyn Disk,
    folder: &Path,
    syntax: Syntax,
) -> Result<Option<Arc<Manifest>>, ResolveError> {
    let path = join(folder, "package.json");
    let manifest = disk.manifest(&path).map_err(|why| ResolveError::bad_manifest(&path, why))?;
    match manifest.as_ref().and_then(|manifest| manifest.fault(syntax)) {
        Some(why) => Err(ResolveError::bad_manifest(&path, why)),
        None => Ok(manifest),
    }
}

/// Splits `@org/name/a/b` into `@org/name` and `a/b`.
pub(crate) fn split(specifier: &str) -> (&str, &str) {
    match specifier.match_indices('/').nth(usize::from(specifier.starts_with('@'))) {
        Some((slash, _)) => (&specifier[..slash], &specifier[slash + 1..]),
        None => (specifier, ""),
    }
}

pub(crate) fn real(disk: &dyn Disk, path: PathBuf) -> PathBuf {
    match disk.real_path(&path) {
        Some(real) if real.as_os_str() != path.as_os_str() => real.into_owned(),
        _ => path,
    }
}

fn check_name(name: &str) -> Result<(), ResolveError> {
    let is_word = |word: &str| !matches!(word, "" | "." | "..") && !word.contains(['\\', ':']);
    let words = 1 + usize::from(name.starts_with('@'));
    if name.split('/').count() == words && name.split('/').all(is_word) {
        return Ok(());
    }
    Err(ResolveError::new(format!("`{name}` is not the name of a package"), Vec::new()))
}
