//! Paths by the rules of the system that runs this.

use std::path::{Component, Path, PathBuf};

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
    #[cfg(unix)]
    if let Some(joined) = join_bytes(folder, path) {
        return joined;
    }
    join_components(folder, path)
}

/// `None` if both are relative.
#[cfg(unix)]
fn join_bytes(folder: &Path, path: &Path) -> Option<PathBuf> {
    use std::os::unix::ffi::{OsStrExt, OsStringExt};
    let parts = [folder.as_os_str().as_bytes(), path.as_os_str().as_bytes()];
    let start = parts.iter().rposition(|part| part.starts_with(b"/"))?;
    let joined = crate::style::normalised_bytes(b"", parts[start..].iter().copied());
    Some(std::ffi::OsString::from_vec(joined).into())
}

/// For what that does not cover: a relative result, or a `\\?\` that stays.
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
    fn joining_bytes_agrees_with_joining_components() {
        let names = [
            "",
            ".",
            "..",
            "a",
            ".b",
            "é.",
            "..c",
            "fifteen-bytes-x",
            "a-name-of-more-than-one-block",
        ];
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
