//! The array's base folder, and where other paths lie in relation to it.
//!
//! Paths are text here. The base's form chooses between POSIX and Windows rules, so both work,
//! and are tested, on any host.

use std::borrow::Cow;
use std::path::Path;

use cfg_tree::{Code, Diagnostic};

pub(crate) struct Base {
    style: Style,
    /// The root (empty for POSIX, `C:` or `//host/share` for Windows), then each folder.
    names: Vec<String>,
    /// The names, each followed by the style's own separator.
    prefix: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Posix,
    Windows,
}

impl Base {
    pub(crate) fn new(folder: &Path) -> Result<Self, Diagnostic> {
        let folder = match Style::of(&folder.to_string_lossy()) {
            Some(_) => folder.to_owned(),
            None => std::path::absolute(Path::new(".").join(folder)).map_err(|error| {
                let message = format!("cannot make the array's base folder absolute: {error}");
                Diagnostic::error(Code::Io, message).in_file(folder)
            })?,
        };
        let text = folder.to_string_lossy();
        let style = Style::of(&text).unwrap_or(Style::Posix);
        let names = style.resolve(&[], &text);
        Ok(Self { style, prefix: style.folder_text(&names), names })
    }

    pub(crate) fn style(&self) -> Style {
        self.style
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn path(&self) -> &Path {
        Path::new(trim_folder(&self.prefix, &self.names))
    }

    /// The names of `path`, from the root, after joining it to the base.
    pub(crate) fn resolve(&self, path: &str) -> Vec<String> {
        self.style.resolve(&self.names, path)
    }

    /// The absolute form of what [`resolve`](Self::resolve) gave.
    pub(crate) fn text_of(&self, names: &[String]) -> String {
        trim_folder(&self.style.folder_text(names), names).to_owned()
    }

    /// The absolute form of what [`relative`](Self::relative) gave.
    pub(crate) fn absolute(&self, relative: &str) -> String {
        self.prefix.clone() + &relative.replace('/', self.style.separator())
    }

    /// The normal path from the base, with `/` between names. It is empty for the base itself,
    /// and there is none for a path outside it.
    pub(crate) fn relative<'a>(&self, path: &'a str) -> Option<Cow<'a, str>> {
        let rest = path.strip_prefix(self.prefix.as_str()).unwrap_or(path);
        let rest = match self.style {
            Style::Windows if rest.contains('\\') => Cow::Owned(rest.replace('\\', "/")),
            _ => Cow::Borrowed(rest),
        };
        let has_drive = self.style == Style::Windows && drive(&rest).is_some();
        if is_normal(&rest) && !has_drive {
            return Some(rest);
        }
        let names = self.resolve(path);
        let (above, below) = names.split_at_checked(self.names.len())?;
        let is_inside = above.iter().zip(&self.names).all(|(a, b)| self.style.same_name(a, b));
        is_inside.then(|| below.join("/").into())
    }
}

/// Whether `path` is relative, with no empty name, `.` or `..`.
fn is_normal(path: &str) -> bool {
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

/// Drops the final separator, which only a root needs.
fn trim_folder<'a>(text: &'a str, names: &[String]) -> &'a str {
    if names.len() > 1 { &text[..text.len() - 1] } else { text }
}

impl Style {
    /// The style in which `path` is absolute, if any.
    fn of(path: &str) -> Option<Self> {
        let after_drive = drive(path).map(|(_, rest)| rest);
        if path.starts_with('/') {
            Some(Style::Posix)
        } else if path.starts_with(r"\\") || after_drive?.starts_with(['/', '\\']) {
            Some(Style::Windows)
        } else {
            None
        }
    }

    /// Whether two names of base folders are the same. Globs always heed case.
    pub(crate) fn same_name(self, a: &str, b: &str) -> bool {
        fn folded(name: &str) -> impl Iterator<Item = char> {
            name.chars().flat_map(char::to_lowercase)
        }
        a == b || (self == Style::Windows && folded(a).eq(folded(b)))
    }

    fn separator(self) -> &'static str {
        if self == Style::Windows { r"\" } else { "/" }
    }

    fn folder_text(self, names: &[String]) -> String {
        (names.join("/") + "/").replace('/', self.separator())
    }

    fn resolve(self, base: &[String], path: &str) -> Vec<String> {
        let path = path.replace(self.separator(), "/");
        let (mut names, rest) = match self {
            Style::Windows => windows_start(base, &path),
            Style::Posix if path.starts_with('/') => (vec![String::new()], path.as_str()),
            Style::Posix => (base.to_vec(), path.as_str()),
        };
        for name in rest.split('/') {
            match name {
                "" | "." => {}
                ".." => names.truncate(names.len().saturating_sub(1).max(1)),
                _ => names.push(name.to_owned()),
            }
        }
        names
    }
}

/// The folder that a Windows path starts from, and the rest of it.
fn windows_start<'a>(base: &[String], path: &'a str) -> (Vec<String>, &'a str) {
    let verbatim = path.strip_prefix("//?/").or_else(|| path.strip_prefix("//./"));
    let on_network = match verbatim {
        Some(rest) => rest.strip_prefix("UNC/"),
        None => path.strip_prefix("//").filter(|rest| !rest.starts_with('/')),
    };
    if let Some((letter, rest)) = drive(verbatim.unwrap_or(path)) {
        let on_base_drive = base.first().is_some_and(|root| root.eq_ignore_ascii_case(letter));
        let from_base = on_base_drive && !rest.starts_with('/');
        (if from_base { base.to_vec() } else { vec![letter.to_owned()] }, rest)
    } else if let Some(share) = on_network.or(verbatim.and(path.get(2..))) {
        let end = share.match_indices('/').nth(1).map_or(share.len(), |(end, _)| end);
        (vec![format!("//{}", &share[..end])], &share[end..])
    } else if path.starts_with('/') {
        (vec![base.first().cloned().unwrap_or_default()], path)
    } else {
        (base.to_vec(), path)
    }
}

/// Splits off a leading `C:`.
fn drive(path: &str) -> Option<(&str, &str)> {
    matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
        .then(|| path.split_at(2))
}
