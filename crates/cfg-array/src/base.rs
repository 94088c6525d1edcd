//! The array's base folder, and where other paths lie in relation to it.
//!
//! Paths are text here. The base's form chooses between POSIX and Windows rules, so both work,
//! and are tested, on any host.

use std::borrow::Cow;
use std::path::Path;

pub(crate) use cfg_lexical::PathStyle;
use cfg_lexical::is_normal;
use cfg_tree::{Code, Diagnostic};

pub(crate) struct Base {
    style: PathStyle,
    /// The root (empty for POSIX, `C:` or `//host/share` for Windows), then each folder.
    names: Vec<String>,
    /// The names, each followed by the style's own separator.
    prefix: String,
}

impl Base {
    pub(crate) fn new(folder: &Path) -> Result<Self, Diagnostic> {
        let folder = match PathStyle::of(&folder.to_string_lossy()) {
            Some(_) => folder.to_owned(),
            None => std::path::absolute(Path::new(".").join(folder)).map_err(|error| {
                let message = format!("cannot make the array's base folder absolute: {error}");
                Diagnostic::error(Code::Io, message).in_file(folder)
            })?,
        };
        let text = folder.to_string_lossy();
        let style = PathStyle::of(&text).unwrap_or(PathStyle::Posix);
        let names = names_of(style, &style.join("", &text));
        Ok(Self { style, prefix: folder_text(style, &names), names })
    }

    pub(crate) fn style(&self) -> PathStyle {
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
        names_of(self.style, &self.style.join(&self.prefix, path))
    }

    /// The absolute form of what [`resolve`](Self::resolve) gave.
    pub(crate) fn text_of(&self, names: &[String]) -> String {
        trim_folder(&folder_text(self.style, names), names).to_owned()
    }

    /// The absolute form of what [`relative`](Self::relative) gave.
    pub(crate) fn absolute(&self, relative: &str) -> String {
        self.prefix.clone() + &relative.replace('/', separator(self.style))
    }

    /// The normal path from the base, with `/` between names. It is empty for the base itself,
    /// and there is none for a path outside it.
    pub(crate) fn relative<'a>(&self, path: &'a str) -> Option<Cow<'a, str>> {
        let rest = path.strip_prefix(self.prefix.as_str()).unwrap_or(path);
        let rest = match self.style {
            PathStyle::Windows if rest.contains('\\') => Cow::Owned(rest.replace('\\', "/")),
            _ => Cow::Borrowed(rest),
        };
        if is_normal(&*rest) && self.style.split_root(&rest).0.is_empty() {
            return Some(rest);
        }
        let names = self.resolve(path);
        let (above, below) = names.split_at_checked(self.names.len())?;
        let is_inside = above.iter().zip(&self.names).all(|(a, b)| self.style.same_name(a, b));
        is_inside.then(|| below.join("/").into())
    }
}

/// Drops the final separator, which only a root needs.
fn trim_folder<'a>(text: &'a str, names: &[String]) -> &'a str {
    if names.len() > 1 { &text[..text.len() - 1] } else { text }
}

fn separator(style: PathStyle) -> &'static str {
    if style == PathStyle::Windows { r"\" } else { "/" }
}

fn folder_text(style: PathStyle, names: &[String]) -> String {
    (names.join("/") + "/").replace('/', separator(style))
}

/// The root of a joined path, then its names.
fn names_of(style: PathStyle, joined: &str) -> Vec<String> {
    let (root, rest) = style.split_root(joined);
    let names = rest.split('/').filter(|name| !name.is_empty());
    std::iter::once(root).chain(names).map(str::to_owned).collect()
}
