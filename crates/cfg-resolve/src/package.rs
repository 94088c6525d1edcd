//! From a package's name to its folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{Disk, Manifest, ResolveError, join};

/// The folder of the package `name`: the nearest `node_modules/<name>` at or above `folder` that
/// has a package.json. Links stay unresolved.
///
/// # Errors
///
/// If `name` is no package name, or the package is not installed.
pub fn find_package(disk: &dyn Disk, name: &str, folder: &Path) -> Result<PathBuf, ResolveError> {
    check_name(name)?;
    if disk.is_native()
        && let Some(found) = find_natively(name, folder)
    {
        let nearer = candidates(name, folder).take_while(|each| *each != found);
        nearer.for_each(|each| disk.note_absent(each.join("package.json")));
        // A disk that tracks dependencies must hear of this file too.
        if disk.is_file(&found.join("package.json")) {
            return Ok(found);
        }
    }
    search(disk, name, folder)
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
        _ => search(disk, name, &folder).map(|found| real(disk, found)),
    }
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

fn search(disk: &dyn Disk, name: &str, folder: &Path) -> Result<PathBuf, ResolveError> {
    candidates(name, folder).find(|each| disk.is_file(&each.join("package.json"))).ok_or_else(
        || {
            let message = format!("the package `{name}` is not installed");
            ResolveError::new(message, candidates(name, folder).collect())
        },
    )
}

/// Where the package `name` may be, nearest first.
pub(crate) fn candidates<'a>(
    name: &'a str,
    folder: &'a Path,
) -> impl Iterator<Item = PathBuf> + 'a {
    let below = format!("node_modules/{name}");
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
        if let Some(manifest) =
            Manifest::of(disk, level)?.filter(|each| each.text("name").is_some())
        {
            return Ok(Some((level, manifest)));
        }
    }
    Ok(None)
}

/// Splits `@org/name/a/b` into `@org/name` and `a/b`.
pub(crate) fn split(specifier: &str) -> (&str, &str) {
    match specifier.match_indices('/').nth(usize::from(specifier.starts_with('@'))) {
        Some((slash, _)) => (&specifier[..slash], &specifier[slash + 1..]),
        None => (specifier, ""),
    }
}

pub(crate) fn real(disk: &dyn Disk, path: PathBuf) -> PathBuf {
    disk.real_path(&path).map_or(path, |real| real.into_owned())
}

fn check_name(name: &str) -> Result<(), ResolveError> {
    let is_word = |word: &str| !matches!(word, "" | "." | "..") && !word.contains(['\\', ':']);
    let words = 1 + usize::from(name.starts_with('@'));
    if name.split('/').count() == words && name.split('/').all(is_word) {
        return Ok(());
    }
    Err(ResolveError::new(format!("`{name}` is not the name of a package"), Vec::new()))
}
