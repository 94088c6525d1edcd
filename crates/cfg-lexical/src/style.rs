//! Paths as text, by the rules of either system.

/// Whose rules a path follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// `/` separates names, and is the one root.
    Posix,
    /// `\` and `/` both separate names. A root is a drive or a network share.
    Windows,
}

impl Style {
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
    /// # use cfg_lexical::Style;
    /// assert_eq!(Style::Windows.split_root("//host/share/a"), ("//host/share", "/a"));
    /// assert_eq!(Style::Windows.split_root("C:a"), ("C:", "a"));
    /// assert_eq!(Style::Posix.split_root("C:a"), ("", "C:a"));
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
pub fn is_normal(path: &str) -> bool {
    let bytes = path.as_bytes();
    // Most paths pass a test that has no branch for each byte: no name starts with `.` or is empty.
    let starts_oddly = |byte| (byte == b'.') | (byte == b'/');
    let [first, rest @ ..] = bytes else { return false };
    let is_suspect =
        bytes.iter().zip(rest).fold(starts_oddly(*first), |found, (&before, &byte)| {
            found | ((before == b'/') & starts_oddly(byte))
        });
    !(is_suspect || path.ends_with('/'))
        || bytes.split(|&byte| byte == b'/').all(|name| !matches!(name, b"" | b"." | b".."))
}

/// `root`, followed by the names in `parts`. A `..` never removes the root.
fn normalised(root: &str, parts: &[&str]) -> String {
    let length: usize = parts.iter().map(|part| part.len() + 1).sum();
    let mut joined = String::with_capacity(root.len() + length);
    joined += root;
    for part in parts {
        let part = part.strip_prefix('/').unwrap_or(part);
        if is_normal(part) {
            joined.extend(["/", part]);
            continue;
        }
        // Splitting bytes is several times faster than splitting the text.
        let mut start = 0;
        for length in part.as_bytes().split(|&byte| byte == b'/').map(<[u8]>::len) {
            match &part[start..start + length] {
                "" | "." => {}
                ".." => {
                    let last = joined.bytes().rposition(|byte| byte == b'/');
                    joined.truncate(last.unwrap_or(0).max(root.len()));
                }
                name => joined.extend(["/", name]),
            }
            start += length + 1;
        }
    }
    if joined.len() == root.len() {
        joined.push('/');
    }
    joined
}

fn join_windows(folder: &str, path: &str) -> String {
    let (folder, path) = (without_verbatim(folder), without_verbatim(path));
    let (folder_root, folder) = Style::Windows.split_root(&folder);
    match Style::Windows.split_root(&path) {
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
