//! Which manifest answers for a folder.
//!
//! Usually it is the nearest one above the folder. But Yarn's global cache lies outside the
//! project and serves many, so a package there has no manifest above it, and its dependencies are
//! those that the project gave it. A snapshot therefore remembers the manifest that last led it to
//! a package, and whichever of the two knows the folder more closely answers:
//!
//! ```text
//! `kit` from /repo/app                          /repo/.pnp.cjs, which is above it
//! `core` from /cache/kit.zip/node_modules/kit   /repo/.pnp.cjs, which led to `kit`
//! ```

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};

use cfg_read::Snapshot;

use crate::manifest::Manifest;

/// What one snapshot has met.
#[derive(Clone)]
struct Context {
    last: Manifest,
    /// Whether `last` ever answered for a folder that it is not the nearest manifest of.
    is_used: bool,
}

/// The folder of the package `name` as seen from the absolute `folder`, or `None` if that is in no
/// Plug'n'Play install. The folder may lie in an archive or be virtual.
///
/// # Errors
///
/// If the manifest does not give `name` to the package that `folder` lies in, or if the manifest or
/// the package's archive is broken or missing.
pub fn find_package(
    files: &Snapshot<'_>,
    name: &str,
    folder: &Path,
) -> io::Result<Option<PathBuf>> {
    let Some(folder) = real_path(files, folder) else { return Ok(None) };
    let last = match files.local::<Context>() {
        Some(context) => Some(context.last),
        None if is_linked_nearby(files, name, &folder) => return Ok(None),
        None => None,
    };
    let nearest = nearest_manifest(files, &folder);
    let nearest_closeness = nearest.as_ref().ok().and_then(|it| it.as_ref()?.closeness(&folder));
    let (manifest, is_nearest) = match last {
        Some(last) if last.closeness(&folder) >= nearest_closeness.max(Some(0)) => {
            let is_nearest = matches!(&nearest, Ok(Some(nearest)) if nearest.file() == last.file());
            (last, is_nearest)
        }
        _ => match nearest? {
            Some(nearest) => (nearest, true),
            None => return Ok(None),
        },
    };
    let found = manifest.find(name, &folder);
    let is_used = depends_on_earlier_lookups(files) || !is_nearest;
    files.set_local(Context { last: manifest, is_used });
    match found? {
        Some(package) if !files.is_folder(&package) => Err(not_installed(files, &package)),
        found => Ok(found),
    }
}

fn not_installed(files: &Snapshot<'_>, package: &Path) -> io::Error {
    let why = match files.entries(package) {
        Err(error) => error.message().to_owned(),
        Ok(_) => format!("`{}` is missing", package.display()),
    };
    io::Error::other(format!("{why}; run `yarn install`"))
}

/// Whether [`find_package`] has asked a manifest on this snapshot.
pub fn has_read_manifest(files: &Snapshot<'_>) -> bool {
    files.local::<Context>().is_some()
}

/// Whether an answer of [`find_package`] has depended on an earlier one on this snapshot, so that
/// the same question on another snapshot might be answered otherwise.
pub fn depends_on_earlier_lookups(files: &Snapshot<'_>) -> bool {
    files.local::<Context>().is_some_and(|context| context.is_used)
}

/// `path` without links, if it exists. A virtual path stays virtual, as it does to Yarn, since it
/// tells which peers the package has.
pub fn real_path<'a>(files: &'a Snapshot<'_>, path: &Path) -> Option<Cow<'a, Path>> {
    let real = files.real_path(path)?;
    let is_virtual = |path: &Path| path.to_str().is_some_and(|text| text.contains("__virtual__"));
    if real.as_os_str() != path.as_os_str() && is_virtual(path) && !is_virtual(real) {
        Some(Cow::Owned(path.to_owned()))
    } else {
        Some(Cow::Borrowed(real))
    }
}

/// Whether `name` is a link in the `node_modules` of `folder` or of the one above, as pnpm leaves
/// it for a project and its `config` folder. Plug'n'Play makes no such links. The caller looks at
/// these paths next anyway, whereas looking for a manifest costs a system call for each project.
fn is_linked_nearby(files: &Snapshot<'_>, name: &str, folder: &Path) -> bool {
    let mut path = PathBuf::with_capacity(folder.as_os_str().len() + name.len() + 16);
    for level in folder.ancestors().take(2) {
        path.extend([level, "node_modules".as_ref()]);
        path.extend(name.split('/'));
        if let Some(real) = files.real_path(&path) {
            return real.as_os_str() != path.as_os_str();
        }
    }
    false
}

fn nearest_manifest(files: &Snapshot<'_>, folder: &Path) -> io::Result<Option<Manifest>> {
    // An archive may ship a manifest by mistake, and is no project. Nor is a virtual folder.
    let is_virtual = |level: &&Path| level.ends_with("__virtual__");
    let outside = folder.ancestors().find(is_virtual).or_else(|| files.archive_of(folder));
    let outside = outside.and_then(Path::parent).unwrap_or(folder);
    outside.ancestors().find_map(|level| Manifest::in_folder(files, level).transpose()).transpose()
}
