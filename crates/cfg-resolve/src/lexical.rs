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
    // Every load joins dozens of paths, and `Path`'s own parsing is several times slower.
    match folder.to_str().zip(path.to_str()) {
        Some((folder, path))
            if cfg!(unix) && (folder.starts_with('/') || path.starts_with('/')) =>
        {
            join_from_root(if path.starts_with('/') { "" } else { folder }, path).into()
        }
        _ => join_components(folder, path),
    }
}

fn join_from_root(folder: &str, path: &str) -> String {
    let mut joined = String::with_capacity(folder.len() + path.len() + 2);
    for part in [folder, path] {
        if is_normal(part) {
            joined += if part.starts_with('/') { "" } else { "/" };
            joined += part;
            continue;
        }
        let mut start = 0;
        for length in part.as_bytes().split(|&byte| byte == b'/').map(<[u8]>::len) {
            match &part[start..start + length] {
                "" | "." => {}
                ".." => joined.truncate(joined.bytes().rposition(|byte| byte == b'/').unwrap_or(0)),
                name => joined.extend(["/", name]),
            }
            start += length + 1;
        }
    }
    if joined.is_empty() { "/".to_owned() } else { joined }
}

/// Whether no name in `part` is empty or starts with a dot.
fn is_normal(part: &str) -> bool {
    let bytes = part.as_bytes();
    let is_odd = |odd, (&a, &b): (&u8, &u8)| odd | ((a == b'/') & ((b == b'/') | (b == b'.')));
    !matches!(bytes, [] | [b'.', ..] | [.., b'/'])
        && !bytes.iter().zip(&bytes[1..]).fold(false, is_odd)
}

fn join_components(folder: &Path, path: &Path) -> PathBuf {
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
