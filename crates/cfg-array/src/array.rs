//! The built array and its queries.

use std::borrow::Cow;
use std::fmt;
use std::path::Path;

use cfg_tree::{Diagnostic, Node};

use crate::cache::Cache;
use crate::entry::Entry;
use crate::lookup::{Lookup, Status};
use crate::near_miss::{self, NearMiss};
use crate::pattern::Pattern;
use crate::selector::Selector;
use crate::settings::Settings;
use crate::unreachable;
use crate::verdict::Verdict;
use crate::why::{self, Cause};

/// A flat, checked list of entries that gives each file its config.
///
/// It is immutable, and threads can share it. A path in a query is absolute or relative to the
/// [base](Self::base). It is normalised lexically and need not exist; bytes that are not UTF-8
/// match as U+FFFD. Answers are cached for folders and for sets of entries, never for files.
pub struct ConfigArray {
    entries: Vec<Entry>,
    selector: Selector,
    settings: Settings,
    pub(crate) cache: Cache,
}

impl ConfigArray {
    pub(crate) fn new(entries: Vec<Entry>, selector: Selector, settings: Settings) -> Self {
        Self { entries, cache: Cache::new(&selector), selector, settings }
    }

    /// A file's status, entries and config, for the price of one query.
    pub fn lookup(&self, file: impl AsRef<Path>) -> Lookup<'_> {
        let verdict = self.verdict(file.as_ref());
        Lookup { all_entries: &self.entries, settings: &self.settings, verdict }
    }

    /// A file's status.
    pub fn status(&self, file: impl AsRef<Path>) -> Status {
        self.lookup(file).status()
    }

    /// A file's config, if it is [matched](Status::Matched).
    ///
    /// # Errors
    ///
    /// As [`Lookup::config`].
    pub fn config(&self, file: impl AsRef<Path>) -> Result<Option<Node>, Diagnostic> {
        Ok(self.lookup(file).config()?.cloned())
    }

    /// Whether a file is [ignored](Status::Ignored) or [external](Status::External).
    pub fn is_file_ignored(&self, file: impl AsRef<Path>) -> bool {
        matches!(self.status(file), Status::Ignored | Status::External)
    }

    /// Whether a folder is outside the base, or a global `ignores` covers it or one above it.
    /// The base itself is never ignored.
    pub fn is_folder_ignored(&self, folder: impl AsRef<Path>) -> bool {
        let folder = text(folder.as_ref());
        let relative = self.selector.base().relative(&folder);
        relative.is_none_or(|relative| self.cache.is_folder_ignored(&self.selector, &relative))
    }

    /// The entries and patterns behind a file's status: the global `ignores` that bear on it or
    /// on a folder above it, from the top; then, unless it is ignored, the other entries in order.
    /// There are none for a path outside the base.
    ///
    /// ```
    /// use cfg_array::{ConfigArray, Effect};
    /// use serde_json::json;
    ///
    /// let entries = json!([{"files": ["**/*.ts"], "ignores": ["**/*.d.ts"]}]);
    /// let array = ConfigArray::builder("/project").build(entries)?;
    /// let causes = array.why("src/a.d.ts");
    /// assert_eq!(causes[0].effect, Effect::Excludes);
    /// assert_eq!(causes[0].pattern.unwrap().as_glob(), Some("**/*.d.ts"));
    /// # Ok::<(), cfg_array::Diagnostic>(())
    /// ```
    pub fn why(&self, file: impl AsRef<Path>) -> Vec<Cause<'_>> {
        let file = text(file.as_ref());
        self.selector
            .base()
            .relative(&file)
            .map_or_else(Vec::new, |file| why::file(&self.selector, &self.entries, &file))
    }

    /// As [`why`](Self::why), for [`is_folder_ignored`](Self::is_folder_ignored).
    pub fn why_folder(&self, folder: impl AsRef<Path>) -> Vec<Cause<'_>> {
        let folder = text(folder.as_ref());
        let relative = self.selector.base().relative(&folder);
        relative.map_or_else(Vec::new, |folder| why::folder(&self.selector, &self.entries, &folder))
    }

    /// The globs that miss a file only by a common slip, each with the glob that would match: a
    /// missing `**/`, a folder's name without `/**`, a leading slash, or backslashes. There are
    /// none for a file that is ignored or external.
    ///
    /// ```
    /// # use cfg_array::ConfigArray;
    /// # use serde_json::json;
    /// let array = ConfigArray::builder("/project").build(json!([{"files": ["*.js"]}]))?;
    /// assert_eq!(array.near_misses("src/a.js")[0].suggestion, "**/*.js");
    /// # Ok::<(), cfg_array::Diagnostic>(())
    /// ```
    pub fn near_misses(&self, file: impl AsRef<Path>) -> Vec<NearMiss<'_>> {
        let file = file.as_ref();
        let (status, causes) = (self.status(file), self.why(file));
        near_miss::find(self.selector.base(), &self.entries, &text(file), status, &causes)
    }

    /// An `unreachable-pattern` warning for each global `!pattern` that is sure to have no effect
    /// because all it matches is below an ignored folder. Predicates are not called.
    ///
    /// ```
    /// # use cfg_array::ConfigArray;
    /// # use serde_json::json;
    /// let builder = ConfigArray::builder("/project");
    /// assert_eq!(builder.build(json!([{"ignores": ["gen/**", "!gen/a.js"]}]))?.warnings().len(), 1);
    /// assert_eq!(builder.build(json!([{"ignores": ["gen/*", "!gen/a.js"]}]))?.warnings().len(), 0);
    /// # Ok::<(), cfg_array::Diagnostic>(())
    /// ```
    pub fn warnings(&self) -> Vec<Diagnostic> {
        unreachable::warnings(&self.selector, &self.entries)
    }

    /// The absolute, lexically normal base folder.
    pub fn base(&self) -> &Path {
        self.selector.base().path()
    }

    /// The entries, flattened.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The items of every entry's `files`, in order.
    pub fn files(&self) -> impl Iterator<Item = &Pattern> {
        self.entries.iter().flat_map(Entry::files)
    }

    /// The entries whose `ignores` are [global](Entry::is_global_ignore), in order. They come
    /// whole, since each may have a base of its own.
    pub fn ignores(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.is_global_ignore())
    }

    fn verdict(&self, file: &Path) -> &Verdict {
        match self.selector.base().relative(&text(file)).as_deref() {
            None => &Verdict::External,
            // As a file, the base would lie in a folder outside the base, and those are ignored.
            Some("") => &Verdict::Ignored,
            Some(relative) => self.cache.verdict(&self.selector, relative),
        }
    }
}

/// The strict check is several times as fast as the lossy one.
fn text(path: &Path) -> Cow<'_, str> {
    path.to_str().map_or_else(|| path.to_string_lossy(), Cow::Borrowed)
}

impl fmt::Debug for ConfigArray {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConfigArray")
            .field("base", &self.base())
            .field("entries", &self.entries)
            .finish_non_exhaustive()
    }
}
