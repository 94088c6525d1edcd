//! Paths by the rules of the system that runs this.

use std::path::{Component, Path, PathBuf};

use crate::Style;

/// `path` joined to `folder`, with no `.`, `..`, doubled or trailing separator. An absolute `path`
/// is only normalised.
///
/// ```
/// # use std::path::Path;
/// assert_eq!(cfg_lexical::join("/app/config", "../lib/"), Path::new("/app/lib"));
/// ```
pub fn join(folder: impl AsRef<Path>, path: impl AsRef<Path>) -> PathBuf {
    let (folder, path) = (folder.as_ref(), path.as_ref());
    // Every load joins dozens of paths, and `Path`'s own parsing is several times slower.
    match folder.to_str().zip(path.to_str()) {
        Some((folder, path))
            if cfg!(unix) && (folder.starts_with('/') || path.starts_with('/')) =>
        {
            Style::Posix.join(folder, path).into()
        }
        _ => join_components(folder, path),
    }
}

/// For what text cannot hold or does not cover: any bytes, a relative result, or a `\\?\` that stays.
fn join_components(folder: &Path, path: &Path) -> PathBuf {
    let mut joined = PathBuf::with_capacity(folder.as_os_str().len() + path.as_os_str().len() + 1);
    for component in folder.components().chain(path.components()) {
        match component {
            Component::CurDir => {}
            Component::ParentDir if joined.file_name().is_some() => {
                joined.pop();
            }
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
/// assert_eq!(cfg_lexical::relative("/app/config", "/app/lib"), Path::new("../lib"));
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

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn joining_text_agrees_with_joining_components() {
        let names = ["", ".", "..", "a", ".b", "é.", "..c"];
        let pairs = || names.iter().flat_map(|a| names.iter().map(move |b| format!("{a}/{b}")));
        for folder in pairs().map(|pair| format!("/{pair}")) {
            for path in pairs().chain(names.map(String::from)) {
                let general = join_components(folder.as_ref(), path.as_ref());
                assert_eq!(
                    join(&folder, &path).as_os_str(),
                    general.as_os_str(),
                    "{folder} + {path}"
                );
            }
        }
    }
}
