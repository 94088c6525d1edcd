//! A config's list of per-file overrides.

use std::borrow::Cow;
use std::path::{Path, PathBuf, is_separator};

use cfg_lexical::relative;
use cfg_tree::{Code, Diagnostic, Node, Object};

use crate::overrides::Override;

/// Where a config keeps its list of [per-file overrides](Override), and how they are read.
///
/// ```
/// use cfg_array::{Node, Overrides};
///
/// let config = Node::from(serde_json::json!({"overrides": [{"files": "*.md", "width": 100}]}));
/// let (setting, mut errors) = (Overrides::at("overrides"), Vec::new());
/// let list = config.get(setting.key()).unwrap();
/// let overrides = setting.read(list, &[(&config, "/repo".as_ref())], &mut errors);
/// assert!(overrides[0].applies_to("/repo/docs/guide.md".as_ref()) && errors.is_empty());
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Overrides {
    key: String,
    values_key: Option<String>,
    relative_to: RelativeTo,
    read: fn(&Node) -> Result<Override, Diagnostic>,
}

/// The file at whose folder the patterns of [`Overrides`] start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RelativeTo {
    /// The config's entry file.
    Entry,
    /// The file that wrote them.
    File,
}

/// One entry of a config's list, with the folder at which its patterns start.
#[derive(Clone, Debug)]
pub struct FileOverride {
    written: Node,
    values: Node,
    patterns: Override,
    folder: PathBuf,
}

impl Overrides {
    /// The list is at this top-level key. Each entry has its values beside its patterns, which
    /// start at the entry file's folder.
    pub fn at(key: impl Into<String>) -> Self {
        Self {
            key: key.into(),
            values_key: None,
            relative_to: RelativeTo::Entry,
            read: Override::new,
        }
    }

    /// Each entry has its values in an object at this key.
    pub fn values_at(self, key: impl Into<String>) -> Self {
        Self { values_key: Some(key.into()), ..self }
    }

    /// The file at whose folder patterns start.
    pub fn relative_to(self, relative_to: RelativeTo) -> Self {
        Self { relative_to, ..self }
    }

    /// Matches [as Prettier does](Override::as_in_prettier).
    pub fn as_in_prettier(self) -> Self {
        Self { read: Override::as_in_prettier, ..self }
    }

    /// The list's key.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Reads the merged `list` of `layers`: each as it was folded, with its folder, and the entry
    /// file last. A malformed override is left out, and adds an `array-entry` error.
    pub fn read(
        &self,
        list: &Node,
        layers: &[(&Node, &Path)],
        errors: &mut Vec<Diagnostic>,
    ) -> Vec<FileOverride> {
        if list.as_array().is_none() && !list.is_null() {
            errors.push(wrong(list, format!("`{}` must be a list, not {}", self.key, list.kind())));
        }
        let entry_folder = layers.last().map_or(Path::new(""), |&(_, folder)| folder);
        let mut overrides = Vec::new();
        for merged in list.as_array().unwrap_or_default() {
            let (written, writers_folder) =
                self.as_written(merged, layers).unwrap_or((merged, entry_folder));
            // The fold took the directives out of the list, but they are meant for these values.
            let entry = if has_directives(written) { written } else { merged };
            let folder = match self.relative_to {
                RelativeTo::Entry => entry_folder,
                RelativeTo::File => writers_folder,
            };
            match self.entry(entry, folder) {
                Ok(entry) => overrides.push(entry),
                Err(error) => errors.push(error),
            }
        }
        overrides
    }

    /// A merged entry as its layer has it, and that layer's folder.
    fn as_written<'a>(
        &self,
        merged: &Node,
        layers: &[(&'a Node, &'a Path)],
    ) -> Option<(&'a Node, &'a Path)> {
        let origin = merged.origin()?;
        layers.iter().find_map(|&(layer, folder)| {
            let list = layer.get(&self.key)?.as_array()?;
            let start = |entry: &Node| entry.origin().map(|origin| origin.range().start);
            let entry = &list[list.binary_search_by_key(&start(merged), start).ok()?];
            if entry.origin() == Some(origin) { Some((entry, folder)) } else { None }
        })
    }

    fn entry(&self, entry: &Node, folder: &Path) -> Result<FileOverride, Diagnostic> {
        let patterns = (self.read)(entry)?;
        let values = match self.values_key.as_deref().map(|key| (key, entry.get(key))) {
            None => patterns.values().clone(),
            Some((_, Some(values))) if values.as_object().is_some() => values.clone(),
            Some((key, Some(other))) if !other.is_null() => {
                return Err(wrong(
                    other,
                    format!("`{key}` must be an object, not {}", other.kind()),
                ));
            }
            Some(_) => Object::new().into(),
        };
        if let Some(nested) = values.get(&self.key) {
            return Err(wrong(nested, "an override cannot have overrides of its own".into()));
        }
        Ok(FileOverride { written: entry.clone(), values, patterns, folder: folder.into() })
    }
}

impl FileOverride {
    /// The entry, with its patterns.
    pub fn written(&self) -> &Node {
        &self.written
    }

    /// What it sets.
    pub fn values(&self) -> &Node {
        &self.values
    }

    /// Whether it applies to the file at an absolute, normal path.
    pub fn applies_to(&self, source: &Path) -> bool {
        let (whole, folder) = (source.to_string_lossy(), self.folder.to_string_lossy());
        let path = match whole.strip_prefix(&*folder).and_then(|it| it.strip_prefix(is_separator)) {
            Some(inside) => Cow::Borrowed(inside),
            None => relative(&self.folder, source).to_string_lossy().into_owned().into(),
        };
        let path = if cfg!(windows) { path.replace('\\', "/").into() } else { path };
        self.patterns.matches(&path).is_some()
    }
}

fn has_directives(node: &Node) -> bool {
    let mut keys = node.as_object().into_iter().flat_map(Object::keys);
    keys.any(|key| key.as_str().ends_with(".inheritanceType"))
        || node.children().any(|(_, child)| has_directives(child))
}

fn wrong(node: &Node, message: String) -> Diagnostic {
    Diagnostic::error(Code::ArrayEntry, message).at(node.origin())
}
