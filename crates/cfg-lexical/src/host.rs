//! Paths by the rules of the system that runs this.

use std::ffi::OsStr;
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

/// The [`parent`](Path::parent) and the [`file_name`](Path::file_name) of `path`, if it has both. It
/// is several times quicker than either.
///
/// ```
/// # use std::path::Path;
/// let (folder, name) = cfg_lexical::split_last(Path::new("/app/a.json")).unwrap();
/// assert_eq!((folder, name), (Path::new("/app"), "a.json".as_ref()));
/// ```
#[inline]
pub fn split_last(path: &Path) -> Option<(&Path, &OsStr)> {
    #[cfg(unix)]
    {
        use std::os::unix::ffi::OsStrExt;
        let bytes = path.as_os_str().as_bytes();
        if let Some(slash) = bytes.iter().rposition(|&byte| byte == b'/')
            && let (folder, name) = (&bytes[..slash], &bytes[slash + 1..])
            && !matches!(folder, [] | [.., b'/' | b'.'])
            && !matches!(name, b"" | b"." | b"..")
        {
            return Some((OsStr::from_bytes(folder).as_ref(), OsStr::from_bytes(name)));
        }
    }
    path.parent().zip(path.file_name())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn splitting_agrees_with_the_standard_library() {
        let mut paths = vec![String::new()];
        for _ in 0..6 {
            let longer =
                paths.iter().flat_map(|path| ["", "/", ".", "a"].map(|it| path.clone() + it));
            paths = longer.collect();
        }
        for path in paths.iter().map(Path::new) {
            let found = split_last(path).map(|(folder, name)| (folder.as_os_str(), name));
            assert_eq!(found, path.parent().map(Path::as_os_str).zip(path.file_name()), "{path:?}");
        }
    }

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
