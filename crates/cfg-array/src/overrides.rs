//! One entry of a list of per-file overrides.

use std::fmt;
use std::sync::Arc;

use cfg_tree::{Diagnostic, Node, nearest};

use crate::entry::{malformed, mismatch};
use crate::glob::{DEFAULT_MAX_EXPANSIONS, Dialect, PathGlob, split_file};

const FILES: &str = "files";
const EXCLUDE_FILES: &str = "excludeFiles";

/// Values for some files only: an object with `files`, perhaps `excludeFiles`, and the values.
///
/// Each of the two is a glob or a list of globs. A glob without a slash is tested against the
/// file's name, so it matches at any depth; one with a slash, even a leading `./`, is tested
/// against the whole path. Wildcards match dot files, but never `..`. A leading `!` matches all
/// that the rest does not: it takes nothing back from the other globs of its list.
///
/// ```
/// use cfg_array::{Node, Override};
/// use serde_json::json;
///
/// let entry = json!({"files": ["*.md", "docs/**"], "excludeFiles": "*.svg", "width": 100});
/// let entry = Override::new(&Node::from(entry))?;
/// assert_eq!(entry.values().to_value(), json!({"width": 100}));
/// assert_eq!(entry.matches("app/README.md"), Some(&Node::from("*.md")));
/// assert_eq!(entry.matches("docs/logo.svg"), None);
/// # Ok::<(), cfg_array::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Override {
    files: Arc<[FilePattern]>,
    excluded: Arc<[FilePattern]>,
    values: Node,
    dialect: Dialect,
}

struct FilePattern {
    written: Node,
    has_slash: bool,
    glob: PathGlob,
}

impl Override {
    /// Reads and compiles an entry. Its globs have the syntax of a
    /// [`ConfigArray`](crate::ConfigArray)'s.
    ///
    /// # Errors
    ///
    /// `array-entry` if it is no object, lacks `files`, or has a glob that is empty or no string;
    /// `limit` for braces that expand to more than 10,000 patterns or nest past 128 levels.
    pub fn new(entry: &Node) -> Result<Self, Diagnostic> {
        Self::read(entry, Dialect::Minimatch)
    }

    /// As [`new`](Self::new), with the quirks of Prettier 3.
    ///
    /// An `excludeFiles` glob is tested against whatever the `files` glob was, slash or no slash.
    /// So `*.test.js` excludes nothing from `src/**`, nor `src/**` from `*.js`. And globs are read
    /// as by picomatch: `(a|b)` is a group, `[id]` also matches that very text, and only `^`
    /// negates a class.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn as_in_prettier(entry: &Node) -> Result<Self, Diagnostic> {
        Self::read(entry, Dialect::Picomatch)
    }

    fn read(entry: &Node, dialect: Dialect) -> Result<Self, Diagnostic> {
        let object =
            entry.as_object().ok_or_else(|| mismatch("an override", "an object", entry))?;
        let files = object.get(FILES).ok_or_else(|| no_files(entry))?;
        let files = patterns(FILES, files, dialect)?;
        let excluded = match object.get(EXCLUDE_FILES) {
            Some(list) if !list.is_null() && list.as_str() != Some("") => {
                patterns(EXCLUDE_FILES, list, dialect)?
            }
            _ => Arc::default(),
        };
        let mut values = entry.clone();
        if let Some(values) = values.as_object_mut() {
            values.retain(|key, _| !matches!(key.as_str(), FILES | EXCLUDE_FILES));
        }
        Ok(Self { files, excluded, values, dialect })
    }

    /// The entry without `files` and `excludeFiles`. It keeps its origins.
    pub fn values(&self) -> &Node {
        &self.values
    }

    /// The first glob of `files` that takes a file, as it was written, unless the file is excluded.
    ///
    /// `path` leads from the folder that the globs are relative to. It is lexically normal, has `/`
    /// between names, and starts with `../` if the file is outside that folder.
    pub fn matches(&self, path: &str) -> Option<&Node> {
        let (_, name) = split_file(path);
        let passes = |pattern: &FilePattern, whole_path: bool| {
            // To picomatch, any glob also matches its own text.
            (self.dialect == Dialect::Picomatch && pattern.written.as_str() == Some(path))
                || pattern.glob.matches(if whole_path { path } else { name })
        };
        // Known for each of the two kinds of glob, so that long lists do not multiply.
        let mut is_excluded = [None; 2];
        let mut excludes = |taker: &FilePattern| {
            *is_excluded[usize::from(taker.has_slash)].get_or_insert_with(|| {
                self.excluded.iter().any(|pattern| match self.dialect {
                    Dialect::Minimatch => passes(pattern, pattern.has_slash),
                    Dialect::Picomatch => passes(pattern, taker.has_slash),
                })
            })
        };
        let mut files = self.files.iter();
        let taker =
            files.find(|pattern| passes(pattern, pattern.has_slash) && !excludes(pattern))?;
        Some(&taker.written)
    }
}

impl fmt::Debug for Override {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |list: &[FilePattern]| Node::from_iter(list.iter().map(|each| &each.written));
        f.debug_struct("Override")
            .field("files", &written(&self.files))
            .field("exclude_files", &written(&self.excluded))
            .field("values", &self.values)
            .finish_non_exhaustive()
    }
}

fn patterns(key: &str, list: &Node, dialect: Dialect) -> Result<Arc<[FilePattern]>, Diagnostic> {
    let (items, subject, expected) = match list.as_array() {
        Some(items) => (items, format!("an item of `{key}`"), "a string"),
        None => (std::slice::from_ref(list), format!("`{key}`"), "a string or an array of strings"),
    };
    let pattern = |item: &Node| match item.as_str() {
        None => Err(mismatch(&subject, expected, item)),
        Some("") => Err(malformed(format!("{subject} is empty"))
            .at(item.origin())
            .with_help("write a glob, such as `*.js`")),
        Some(text) => {
            let glob = PathGlob::new(text, dialect, DEFAULT_MAX_EXPANSIONS)
                .map_err(|error| error.at(item.origin()))?;
            Ok(FilePattern { written: item.clone(), has_slash: text.contains('/'), glob })
        }
    };
    items.iter().map(pattern).collect()
}

fn no_files(entry: &Node) -> Diagnostic {
    let error = malformed("an override needs `files`");
    let mut keys = entry.as_object().into_iter().flat_map(|object| object.keys());
    match keys.find(|key| nearest(key.as_str(), [FILES]).is_some()) {
        Some(key) => error.at(key.origin()).with_suggestion(Some(FILES)),
        None => error.at(entry.origin()).with_help("add the globs that it is for, such as `*.js`"),
    }
}
