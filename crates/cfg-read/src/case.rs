//! Comparing names and paths as the disk does.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::{Path, PathBuf, is_separator};

/// Whether letter case tells two names apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Case {
    #[default]
    Matters,
    Ignored,
}

impl Case {
    /// What all spellings of a name or a path have in common.
    pub(crate) fn key(self, name: &OsStr) -> Cow<'_, OsStr> {
        let may_change = |byte: &u8| byte.is_ascii_uppercase() || !byte.is_ascii();
        if self == Self::Matters || !name.as_encoded_bytes().iter().any(may_change) {
            return Cow::Borrowed(name);
        }
        Cow::Owned(match name.to_str() {
            Some(text) => text.chars().map(folded).collect::<String>().into(),
            None => name.to_ascii_lowercase(),
        })
    }

    /// As [`key`](Self::key), for a map whose order must be that of paths.
    pub(crate) fn path_key(self, path: &Path) -> Cow<'_, Path> {
        match self.key(path.as_os_str()) {
            Cow::Borrowed(_) => Cow::Borrowed(path),
            Cow::Owned(key) => Cow::Owned(key.into()),
        }
    }

    /// Whether two names, or two [`tidy`] paths, are spellings of one.
    pub(crate) fn same(self, a: impl AsRef<OsStr>, b: impl AsRef<OsStr>) -> bool {
        let (a, b) = (a.as_ref(), b.as_ref());
        match self {
            Self::Matters => a == b,
            Self::Ignored if a.is_ascii() && b.is_ascii() => a.eq_ignore_ascii_case(b),
            Self::Ignored => self.key(a) == self.key(b),
        }
    }

    /// Whether `path` is `folder` or lies below it. Both are [`tidy`], so bytes can be compared,
    /// which is many times faster than [`Path::starts_with`].
    pub(crate) fn is_within(self, path: &Path, folder: &Path) -> bool {
        let (path, folder) = (self.key(path.as_os_str()), self.key(folder.as_os_str()));
        let (path, folder) = (path.as_encoded_bytes(), folder.as_encoded_bytes());
        let is_boundary = |byte: Option<&u8>| byte.is_none_or(|&byte| is_separator(byte.into()));
        path.starts_with(folder)
            && (is_boundary(path.get(folder.len())) || is_boundary(folder.last()))
    }
}

/// `path` with single, native separators and no `.`. A `..` stays, as a link may come before it.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    path.components().collect()
}

/// Disks map one character to one, so `ß` is not `ss`. Going through the capital joins `σ` and `ς`.
fn folded(character: char) -> char {
    fn only(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if mapped.len() == 1 { mapped.next() } else { None }
    }
    let capital = only(character.to_uppercase()).unwrap_or(character);
    only(capital.to_lowercase()).unwrap_or(capital)
}
