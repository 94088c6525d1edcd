//! Path arithmetic that never looks at the disk.

use std::path::{Component, Path, PathBuf};

/// `path` joined to `folder`, with no `.`, `..`, doubled or trailing separator. An absolute `path`
/// is only normalised.
///
/// ```
/// # use std::path::Path;
/// assert_eq!(cfg_resolve::join("/app/config", "../lib/"), Path::new("/app/lib"));
/// ```
pub fn join(folder: impl AsRef<Path>, path: impl AsRef<Path>) -> PathBuf {
    let (folder, path) = (folder.as_ref(), path.as_ref());
    let mut joined = PathBuf::with_capacity(folder.as_os_str().len() + path.as_os_str().len() + 1);
    for component in folder.components().chain(path.components()) {
        match component {
            Component::CurDir => {}
            Component::ParentDir if joined.file_name().is_some() => drop(joined.pop()),
            Component::ParentDir if joined.has_root() => {}
            _ => joined.push(component),
        }
    }
    joined
}

/// The way from `folder` to `path`, both absolute and normal. It is `path` itself if they are on
/// different drives.
///
/// ```
/// # use std::path::Path;
/// assert_eq!(cfg_resolve::relative("/app/config", "/app/lib"), Path::new("../lib"));
/// ```
pub fn relative(folder: impl AsRef<Path>, path: impl AsRef<Path>) -> PathBuf {
    let (folder, path) = (folder.as_ref(), path.as_ref());
    match folder.components().zip(path.components()).take_while(|(a, b)| a == b).count() {
        0 => path.to_owned(),
        shared => {
            let up = folder.components().skip(shared).map(|_| Component::ParentDir);
            up.chain(path.components().skip(shared)).collect()
        }
    }
}
