//! One entry of an array, written in code or read from data.

use std::path::{Path, PathBuf};

use cfg_tree::{Code, Diagnostic, Key, Node, Object, Origin};

use crate::pattern::Pattern;

/// The keys that say where an entry applies, and so are not among its values.
pub(crate) const OWN_KEYS: [&str; 4] = ["name", "basePath", "files", "ignores"];

/// Some values, and the files that they are for.
///
/// ```
/// use cfg_array::{ConfigArray, Entry};
///
/// let array = ConfigArray::builder("/project").build([
///     Entry::new().with_ignores(["**/vendor/"]),
///     Entry::new().with_base_path("web").with_files(["**/*.ts"]).with_value("strict", true),
/// ])?;
/// assert_eq!(array.config("web/a.ts")?.unwrap().to_string(), r#"{"strict":true}"#);
/// # Ok::<(), cfg_array::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Entry {
    name: Option<String>,
    pub(crate) base_path: Option<PathBuf>,
    pub(crate) files: Option<Vec<Pattern>>,
    pub(crate) ignores: Option<Vec<Pattern>>,
    pub(crate) values: Object,
    origin: Option<Origin>,
}

impl Entry {
    /// An entry with no values that applies to every file, and causes no config.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names it, for errors and explanations.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Confines it to a folder, to which its globs are then relative. A relative path is joined
    /// to the array's base.
    pub fn with_base_path(self, folder: impl Into<PathBuf>) -> Self {
        Self { base_path: Some(folder.into()), ..self }
    }

    /// Adds patterns, one of which a file must match.
    pub fn with_files(mut self, patterns: impl IntoIterator<Item: Into<Pattern>>) -> Self {
        self.files.get_or_insert_default().extend(patterns.into_iter().map(Into::into));
        self
    }

    /// Adds patterns for the files to leave out. A `!pattern` takes back what an earlier one
    /// left out.
    pub fn with_ignores(mut self, patterns: impl IntoIterator<Item: Into<Pattern>>) -> Self {
        self.ignores.get_or_insert_default().extend(patterns.into_iter().map(Into::into));
        self
    }

    /// Sets a value. Its key cannot be `name`, `basePath`, `files` or `ignores`.
    pub fn with_value(mut self, key: impl Into<Key>, value: impl Into<Node>) -> Self {
        self.values.insert(key, value);
        self
    }

    /// This entry, written at `origin`.
    pub fn at(self, origin: impl Into<Option<Origin>>) -> Self {
        Self { origin: origin.into(), ..self }
    }

    /// Its name.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its own base folder, which is absolute once the entry is in an array.
    pub fn base_path(&self) -> Option<&Path> {
        self.base_path.as_deref()
    }

    /// Its `files`. An entry without them applies to any file.
    pub fn files(&self) -> &[Pattern] {
        self.files.as_deref().unwrap_or_default()
    }

    /// Its `ignores`.
    pub fn ignores(&self) -> &[Pattern] {
        self.ignores.as_deref().unwrap_or_default()
    }

    /// What it adds to a config.
    pub fn values(&self) -> &Object {
        &self.values
    }

    /// Where it was written. An entry made in code has no origin.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    /// Whether it has `ignores` but neither `files` nor values, and so ignores for the whole
    /// array.
    pub fn is_global_ignore(&self) -> bool {
        self.ignores.is_some() && self.files.is_none() && self.values.is_empty()
    }

    /// Reads the data at `index` of an array.
    pub(crate) fn read(node: &Node, index: usize) -> Result<Self, Diagnostic> {
        let name = node.get("name").and_then(Node::as_str);
        read_members(node).map_err(|error| blame(index, name, &error))
    }

    /// Finds the mistakes that the types allow.
    pub(crate) fn check(&self) -> Result<(), Diagnostic> {
        if self.files.as_ref().is_some_and(Vec::is_empty) {
            return Err(no_files());
        }
        if let Some(list) = self.ignores().iter().find(|pattern| pattern.as_all().is_some()) {
            return Err(malformed("`ignores` cannot hold a list of patterns").at(list.origin()));
        }
        match OWN_KEYS.into_iter().find(|key| self.values.get(key).is_some()) {
            Some(key) => Err(malformed(format!("`{key}` cannot be the key of a value"))),
            None => Ok(()),
        }
    }
}

pub(crate) fn read_members(node: &Node) -> Result<Entry, Diagnostic> {
    let object = node.as_object().ok_or_else(|| mismatch("an entry", "an object", node))?;
    let mut entry = Entry::new().at(node.origin().cloned());
    for (key, value) in object {
        entry = match key.as_str() {
            "name" => entry.with_name(string("`name`", value)?),
            "basePath" => entry.with_base_path(string("`basePath`", value)?),
            "files" if value.as_array().is_some_and(<[Node]>::is_empty) => {
                return Err(no_files().at(value.origin()));
            }
            "files" => entry.with_files(list("`files`", value, files_item)?),
            "ignores" => entry
                .with_ignores(list("`ignores`", value, |item| glob("an item of `ignores`", item))?),
            _ => entry.with_value(key, value),
        };
    }
    Ok(entry)
}

fn files_item(item: &Node) -> Result<Pattern, Diagnostic> {
    let subject = "an item of `files`";
    if item.as_array().is_none() {
        return glob(subject, item)
            .map_err(|_| mismatch(subject, "a string or an array of strings", item));
    }
    let parts = list(subject, item, |part| glob("an item of a list in `files`", part))?;
    Ok(Pattern::all(parts).at(item.origin().cloned()))
}

fn list(
    subject: &str,
    node: &Node,
    read: impl Fn(&Node) -> Result<Pattern, Diagnostic>,
) -> Result<Vec<Pattern>, Diagnostic> {
    let error = || mismatch(subject, "an array", node);
    match node.as_array() {
        Some(items) => items.iter().map(read).collect(),
        None if node.as_str().is_some() => Err(error().with_help(format!("write `[{node}]`"))),
        None => Err(error()),
    }
}

fn glob(subject: &str, node: &Node) -> Result<Pattern, Diagnostic> {
    Ok(Pattern::from(string(subject, node)?).at(node.origin().cloned()))
}

fn string<'a>(subject: &str, node: &'a Node) -> Result<&'a str, Diagnostic> {
    node.as_str().ok_or_else(|| mismatch(subject, "a string", node))
}

pub(crate) fn mismatch(subject: &str, expected: &str, found: &Node) -> Diagnostic {
    malformed(format!("{subject} must be {expected}, not {}", found.kind())).at(found.origin())
}

fn no_files() -> Diagnostic {
    malformed("`files` is empty")
        .with_help("add a pattern, or leave `files` out to apply to any file")
}

pub(crate) fn malformed(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::ArrayEntry, message)
}

/// How messages refer to an entry.
pub(crate) fn title(index: usize, name: Option<&str>) -> String {
    match name {
        Some(name) if !name.is_empty() => format!("entry {index} (\"{name}\")"),
        _ => format!("entry {index}"),
    }
}

/// `error` with the entry at fault named in its message.
pub(crate) fn blame(index: usize, name: Option<&str>, error: &Diagnostic) -> Diagnostic {
    reworded(error, error.code(), &title(index, name))
}

/// `error` under `code`, with `subject` before its message.
pub(crate) fn reworded(error: &Diagnostic, code: Code, subject: &str) -> Diagnostic {
    let mut reworded = Diagnostic::error(code, format!("{subject}: {}", error.message()))
        .at(error.origin())
        .with_chain(error.chain().iter().cloned());
    if let Some(file) = error.file() {
        reworded = reworded.in_file(file);
    }
    if let Some(help) = error.help() {
        reworded = reworded.with_help(help);
    }
    if let Some(replacement) = error.replacement() {
        reworded = reworded.with_replacement(&replacement.origin, replacement.text);
    }
    for label in error.labels() {
        reworded = reworded.with_label(&label.origin, &label.message);
    }
    error.notes().iter().fold(reworded, Diagnostic::with_note)
}
