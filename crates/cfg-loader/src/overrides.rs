//! Per-file overrides: how a tool spells them, and those of one config.

use std::path::{Path, PathBuf};

use cfg_array::Override;
use cfg_extends::{Layer, Report};
use cfg_merge::FoldStep;
use cfg_resolve::relative;
use cfg_tree::{Code, Diagnostic, Node, Object};

/// Where a config keeps its list of [per-file overrides](Override), and how they are read.
#[derive(Clone, Debug)]
#[must_use]
pub struct Overrides {
    key: String,
    values_key: Option<String>,
    relative_to_file: bool,
    read: fn(&Node) -> Result<Override, Diagnostic>,
}

/// One entry of a config's list.
#[derive(Clone, Debug)]
pub(crate) struct FileOverride {
    pub(crate) written: Node,
    pub(crate) values: Node,
    patterns: Override,
    folder: PathBuf,
}

impl Overrides {
    /// The list is at this top-level key. Each entry has its values beside its patterns, which
    /// start at the entry file's folder.
    pub fn at(key: impl Into<String>) -> Self {
        Self { key: key.into(), values_key: None, relative_to_file: false, read: Override::new }
    }

    /// Each entry has its values in an object at this key.
    pub fn values_at(self, key: impl Into<String>) -> Self {
        Self { values_key: Some(key.into()), ..self }
    }

    /// Whether patterns start at the folder of the file that wrote them.
    pub fn relative_to_file(self, relative_to_file: bool) -> Self {
        Self { relative_to_file, ..self }
    }

    /// Matches [as Prettier does](Override::as_in_prettier).
    pub fn as_in_prettier(self) -> Self {
        Self { read: Override::as_in_prettier, ..self }
    }

    pub(crate) fn key(&self) -> &str {
        &self.key
    }

    /// Reads the merged `list` of `layers`, which were folded as `steps`.
    pub(crate) fn read(
        &self,
        list: &Node,
        layers: &[Layer],
        steps: &[FoldStep],
        report: &mut Report,
    ) -> Result<Vec<FileOverride>, Diagnostic> {
        if list.as_array().is_none() && !list.is_null() {
            report
                .add(wrong(list, format!("`{}` must be a list, not {}", self.key, list.kind())))?;
        }
        let mut overrides = Vec::new();
        for merged in list.as_array().unwrap_or_default() {
            // The fold took the directives out of the list, and they are meant for these values.
            let prepared = steps.iter().enumerate().find_map(|(index, step)| {
                let FoldStep::Layer(layer) = step else { return None };
                let list = layer.get(&self.key)?.as_array()?;
                let start = |entry: &Node| entry.origin().map(|origin| origin.range().start);
                let entry = &list[list.binary_search_by_key(&start(merged), start).ok()?];
                merged.origin().filter(|&origin| Some(origin) == entry.origin())?;
                Some((index, entry))
            });
            let writer = match prepared {
                Some((index, _)) if self.relative_to_file => layers.get(index),
                _ => layers.last(),
            };
            let entry = match prepared {
                Some((_, entry)) if has_directives(entry) => entry,
                _ => merged,
            };
            let folder = writer.map_or(Path::new(""), Layer::folder);
            overrides.extend(report.check(self.entry(entry, folder))?);
        }
        Ok(overrides)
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
    pub(crate) fn takes(&self, source: &Path) -> bool {
        let outside;
        let path = match source.strip_prefix(&self.folder) {
            Ok(inside) => inside.to_string_lossy(),
            Err(_) => {
                outside = relative(&self.folder, source);
                outside.to_string_lossy()
            }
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
