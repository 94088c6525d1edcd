//! How the compiler reads the text of a path, before it looks at any file.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use cfg_loader::Snapshot;
use memchr::memchr;

pub(crate) const TSCONFIG: &str = "tsconfig.json";
pub(crate) const JSCONFIG: &str = "jsconfig.json";
pub(crate) const CONFIG_DIR: &str = "${configDir}";

/// A path as the compiler matches it: text, with `/` between names.
pub(crate) fn text_of(path: &Path) -> Cow<'_, str> {
    // `to_str` is the quicker of the two on valid text.
    let text = path.to_str().map_or_else(|| path.to_string_lossy(), Cow::Borrowed);
    if cfg!(windows) { text.replace('\\', "/").into() } else { text }
}

/// As [`text_of`], for a path that is text already.
pub(crate) fn slashed(path: &str) -> Cow<'_, str> {
    if cfg!(windows) { with_slashes(path) } else { path.into() }
}

/// `path` from the working folder, lexically normal.
pub(crate) fn absolute(path: &Path) -> Cow<'_, Path> {
    let below_root = path.as_os_str().as_encoded_bytes().strip_prefix(b"/");
    if cfg!(unix) && below_root.is_some_and(cfg_lexical::is_normal) {
        return path.into();
    }
    let folder = if path.has_root() { None } else { std::env::current_dir().ok() };
    cfg_loader::join(folder.unwrap_or_default(), path).into()
}

/// The parent of an [`absolute`] path.
pub(crate) fn folder_of(path: &Path) -> Option<&Path> {
    cfg_lexical::split_last(path).map(|(folder, _)| folder)
}

/// `folder.join(name)`, with one allocation.
pub(crate) fn child(folder: &Path, name: &OsStr) -> PathBuf {
    let mut path = PathBuf::with_capacity(folder.as_os_str().len() + name.len() + 1);
    path.push(folder);
    path.push(name);
    path
}

/// Written text with each backslash as `/`, which is how the compiler reads it on any platform.
pub(crate) fn with_slashes(written: &str) -> Cow<'_, str> {
    if memchr(b'\\', written.as_bytes()).is_some() {
        written.replace('\\', "/").into()
    } else {
        written.into()
    }
}

/// The compiler looks for the template in any letter case, but replaces only the usual one.
pub(crate) fn starts_with_config_dir(written: &str) -> bool {
    written.get(..CONFIG_DIR.len()).is_some_and(|start| start.eq_ignore_ascii_case(CONFIG_DIR))
}

/// Whether its first name is `.` or `..`.
pub(crate) fn is_relative(written: &str) -> bool {
    matches!(written.split(['/', '\\']).next(), Some("." | ".."))
}

/// Whether it starts at a root or a drive, of any platform.
pub(crate) fn is_rooted(written: &str) -> bool {
    match written.as_bytes() {
        [b'/' | b'\\', ..] => true,
        [drive, b':'] | [drive, b':', b'/' | b'\\', ..] => drive.is_ascii_alphabetic(),
        _ => false,
    }
}

/// The config that a reference's path names. The name alone decides, whatever is on disk.
pub(crate) fn referenced_file(mut path: PathBuf) -> PathBuf {
    if !path.as_os_str().as_encoded_bytes().ends_with(b".json") {
        path.push(TSCONFIG);
    }
    path
}

/// Whether a pattern's last name is `**`, which `include` does not allow.
pub(crate) fn ends_in_any_depth(pattern: &str) -> bool {
    let pattern = pattern.strip_suffix('/').unwrap_or(pattern);
    pattern == "**" || pattern.ends_with("/**")
}

/// Whether a pattern has `..` after `**`, which the compiler refuses.
pub(crate) fn climbs_from_any_depth(pattern: &str) -> bool {
    let Some(star) = memchr(b'*', pattern.as_bytes()) else { return false };
    pattern.as_bytes()[star..].windows(3).any(|three| three == b"/..")
        && pattern.split('/').skip_while(|name| *name != "**").any(|name| name == "..")
}

/// Whether the disk tells names apart by letter case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Case {
    Matters,
    Ignored,
}

impl Case {
    pub(crate) fn of(files: &Snapshot<'_>) -> Self {
        if files.ignores_case() { Self::Ignored } else { Self::Matters }
    }

    /// The spelling under which text is compared.
    pub(crate) fn fold(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Matters => text.into(),
            Self::Ignored => text.chars().flat_map(char::to_lowercase).collect(),
        }
    }
}
