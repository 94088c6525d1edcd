//! Paths as text, by the rules of either system.

/// Whose rules a path follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PathStyle {
    /// `/` separates names, and is the one root.
    Posix,
    /// `\` and `/` both separate names. A root is a drive or a network share.
    Windows,
}

impl PathStyle {
    /// The style in which `path` is absolute, if any.
    pub fn of(path: &str) -> Option<Self> {
        if path.starts_with('/') {
            Some(Self::Posix)
        } else if path.starts_with(r"\\") || drive(path)?.1.starts_with(['/', '\\']) {
            Some(Self::Windows)
        } else {
            None
        }
    }

    /// `path` joined to the absolute `folder`, with no `.` or `..`, and one `/` between names. Only
    /// a root ends in `/`. An absolute `path` is only normalised, and loses Windows's `\\?\`.
    pub fn join(self, folder: &str, path: &str) -> String {
        match self {
            Self::Posix if path.starts_with('/') => normalised("", &[path]),
            Self::Posix => normalised("", &[folder, path]),
            Self::Windows => join_windows(&folder.replace('\\', "/"), &path.replace('\\', "/")),
        }
    }

    /// Whether two names are the same: by Windows's rules, in any letter case.
    pub fn same_name(self, a: &str, b: &str) -> bool {
        fn folded(name: &str) -> impl Iterator<Item = char> {
            name.chars().flat_map(char::to_lowercase)
        }
        a == b || (self == Self::Windows && folded(a).eq(folded(b)))
    }

    /// Splits a path that has `/` between its names after its drive or share, if it has one.
    ///
    /// ```
    /// # use cfg_lexical::PathStyle;
    /// assert_eq!(PathStyle::Windows.split_root("//host/share/a"), ("//host/share", "/a"));
    /// assert_eq!(PathStyle::Windows.split_root("C:a"), ("C:", "a"));
    /// assert_eq!(PathStyle::Posix.split_root("C:a"), ("", "C:a"));
    /// ```
    pub fn split_root(self, path: &str) -> (&str, &str) {
        if self == Self::Posix {
            return ("", path);
        }
        match path.strip_prefix("//") {
            Some(share) if !share.starts_with('/') => {
                let end = share.match_indices('/').nth(1).map_or(share.len(), |(end, _)| end);
                path.split_at(end + 2)
            }
            _ => drive(path).unwrap_or(("", path)),
        }
    }
}

/// Whether `path` is names with one `/` between them, none of which is `.` or `..`. Such a path is
/// relative, and joining it to a folder leaves it as it is.
#[inline]
pub fn is_normal(path: impl AsRef<[u8]>) -> bool {
    let path = path.as_ref();
    has_plain_names(path)
        || path.split(|&byte| byte == b'/').all(|name| !matches!(name, b"" | b"." | b".."))
}

/// Whether no name is empty or starts with `.`, as is true of most paths. It tests sixteen bytes at
/// a time, with no branch for each.
#[inline]
fn has_plain_names(path: &[u8]) -> bool {
    const WIDTH: usize = 16;
    let starts_oddly = |byte| (byte == b'.') | (byte == b'/');
    let is_odd = |(&before, &byte): (&u8, &u8)| (before == b'/') & starts_oddly(byte);
    let has_odd = |block: &[u8; WIDTH + 1]| {
        block[..WIDTH].iter().zip(&block[1..]).fold(false, |found, pair| found | is_odd(pair))
    };
    let [first, rest @ ..] = path else { return false };
    if starts_oddly(*first) || path.ends_with(b"/") {
        return false;
    }
    let Some(last) = path.last_chunk() else { return !path.iter().zip(rest).any(is_odd) };
    let mut blocks = (0..path.len()).step_by(WIDTH).map_while(|at| path[at..].first_chunk());
    !(has_odd(last) || blocks.any(has_odd))
}

fn normalised(root: &str, parts: &[&str]) -> String {
    let joined = normalised_bytes(root.as_bytes(), parts.iter().map(|part| part.as_bytes()));
    String::from_utf8(joined).expect("text that is cut only at slashes is still text")
}

/// `root`, followed by the names in `parts`. A `..` never removes the root.
pub(crate) fn normalised_bytes<'a>(
    root: &[u8],
    parts: impl Iterator<Item = &'a [u8]> + Clone,
) -> Vec<u8> {
    let length: usize = parts.clone().map(|part| part.len() + 1).sum();
    let mut joined = Vec::with_capacity(root.len() + length);
    joined.extend_from_slice(root);
    for mut rest in parts {
        // The dots are nearly always at the start, so all after them is tried once as a whole.
        let mut is_untried = true;
        while !rest.is_empty() {
            if is_untried && !matches!(rest[0], b'.' | b'/') {
                if has_plain_names(rest) {
                    joined.push(b'/');
                    joined.extend_from_slice(rest);
                    break;
                }
                is_untried = false;
            }
            let end = rest.iter().position(|&byte| byte == b'/').unwrap_or(rest.len());
            match &rest[..end] {
                b"" | b"." => {}
                b".." => {
                    let last = joined.iter().rposition(|&byte| byte == b'/');
                    joined.truncate(last.unwrap_or(0).max(root.len()));
                }
                name => {
                    joined.push(b'/');
                    joined.extend_from_slice(name);
                }
            }
            rest = rest.get(end + 1..).unwrap_or_default();
        }
    }
    if joined.len() == root.len() {
        joined.push(b'/');
    }
    joined
}

fn join_windows(folder: &str, path: &str) -> String {
    let (folder, path) = (without_verbatim(folder), without_verbatim(path));
    let (folder_root, folder) = PathStyle::Windows.split_root(&folder);
    match PathStyle::Windows.split_root(&path) {
        ("", path) if path.starts_with('/') => normalised(folder_root, &[path]),
        ("", path) => normalised(folder_root, &[folder, path]),
        // `C:a` starts from the working folder of its drive.
        (root, path)
            if root.len() == 2
                && root.eq_ignore_ascii_case(folder_root)
                && !path.starts_with('/') =>
        {
            normalised(folder_root, &[folder, path])
        }
        (root, path) => normalised(root, &[path]),
    }
}

/// A device's path, such as `//./pipe/a`, has no other spelling, and passes for a share's.
fn without_verbatim(path: &str) -> String {
    match path.strip_prefix("//?/").or_else(|| path.strip_prefix("//./")) {
        Some(rest) if drive(rest).is_some() => rest.to_owned(),
        Some(rest) if let Some(share) = rest.strip_prefix("UNC/") => format!("//{share}"),
        _ => path.to_owned(),
    }
}

/// Splits off a leading `C:`.
fn drive(path: &str) -> Option<(&str, &str)> {
    match path.as_bytes() {
        [letter, b':', ..] if letter.is_ascii_alphabetic() => Some(path.split_at(2)),
        _ => None,
    }
}
