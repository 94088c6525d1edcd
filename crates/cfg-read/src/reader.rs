//! The long-lived owner of the cache.

use std::borrow::Cow;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cfg_tree::{Diagnostic, Node};

use crate::cache::Cache;
use crate::format::Formats;
use crate::{Changes, Document, FileSystem, Snapshot, invalidation};

/// Reads and parses files, each once. Clones share one cache, across threads too.
#[derive(Clone)]
pub struct Reader(Arc<Shared>);

struct Shared {
    formats: Formats,
    cache: Mutex<Arc<Cache>>,
}

impl Reader {
    /// A reader of the operating system's files, with the default limits.
    pub fn new() -> Self {
        Self::with(None, Formats::default())
    }

    pub(crate) fn with(disk: Option<Arc<dyn FileSystem>>, formats: Formats) -> Self {
        let cache = Mutex::new(Arc::new(Cache::new(disk)));
        Self(Arc::new(Shared { formats, cache }))
    }

    /// A reader with the same settings, file system and overlays, which starts with all that this
    /// one has read. From then on, an overlay or an invalidation in one does not touch the other.
    /// Its cost does not depend on how much was read.
    ///
    /// ```
    /// # use std::path::Path;
    /// let reader = cfg_read::Reader::new();
    /// let trial = reader.fork();
    /// trial.set_overlay("draft.json", "{}");
    /// assert!(trial.snapshot().is_file(Path::new("draft.json")));
    /// assert!(!reader.snapshot().is_file(Path::new("draft.json")));
    /// ```
    pub fn fork(&self) -> Self {
        let cache = Mutex::new(Arc::new(self.cache().fork()));
        Self(Arc::new(Shared { formats: self.formats().clone(), cache }))
    }

    /// A view of the files for one piece of work, such as one load.
    pub fn snapshot(&self) -> Snapshot<'_> {
        Snapshot::new(self, Arc::clone(&self.cache()))
    }

    /// Decodes and parses bytes from elsewhere, in the format that `name` implies.
    ///
    /// # Errors
    ///
    /// `encoding`, `syntax`, `limit` or `script`.
    pub fn parse(
        &self,
        name: impl AsRef<Path>,
        content: impl Into<Vec<u8>>,
    ) -> Result<Document, Diagnostic> {
        self.parse_partial(name, content)?.strict()
    }

    /// As [`parse`](Self::parse), but content with faults gives what can be known of it, and lists
    /// them as its [`errors`](Document::errors).
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse), if nothing can be known of the content.
    pub fn parse_partial(
        &self,
        name: impl AsRef<Path>,
        content: impl Into<Vec<u8>>,
    ) -> Result<Document, Diagnostic> {
        let name = name.as_ref();
        self.formats().parse(self.formats().of(name), name, content.into())
    }

    /// Holds a tree from elsewhere to the nesting limit.
    ///
    /// # Errors
    ///
    /// `limit` at the first container that is too deep.
    pub fn check_depth(&self, tree: &Node) -> Result<(), Diagnostic> {
        self.formats().check_depth(tree, 0)
    }

    /// Whether script configs are evaluated.
    pub fn allows_scripts(&self) -> bool {
        self.formats().allow_scripts
    }

    /// Forgets a file, link or folder that was edited, created or deleted, however it is spelled.
    /// Its cost does not depend on how much else was read.
    pub fn invalidate(&self, path: impl AsRef<Path>) -> Changes {
        self.change(path.as_ref(), invalidation::invalidate)
    }

    /// Forgets all that was read. The overlay stays.
    pub fn clear(&self) {
        let mut cache = self.cache();
        *cache = Arc::new(cache.emptied());
    }

    /// Reads `text` in place of the file that `path` leads to, which need not exist.
    pub fn set_overlay(&self, path: impl AsRef<Path>, text: &str) -> Changes {
        self.change(path.as_ref(), |cache, path| invalidation::overlay(cache, path, Some(text)))
    }

    /// Goes back to the file itself after [`set_overlay`](Self::set_overlay).
    pub fn remove_overlay(&self, path: impl AsRef<Path>) -> Changes {
        self.change(path.as_ref(), |cache, path| invalidation::overlay(cache, path, None))
    }

    fn change(&self, path: &Path, change: impl FnOnce(&mut Cache, &Path) -> Changes) -> Changes {
        let mut current = self.cache();
        // If a snapshot holds the cache, this copies its top alone.
        let cache = Arc::make_mut(&mut current);
        cache.known_folder = None;
        let changes = change(cache, &rooted(path));
        cache.version.advance(changes.clone());
        changes
    }

    pub(crate) fn formats(&self) -> &Formats {
        &self.0.formats
    }

    fn cache(&self) -> MutexGuard<'_, Arc<Cache>> {
        self.0.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Default for Reader {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("limits", &self.formats().limits).finish_non_exhaustive()
    }
}

/// `path` from a root. If the working folder is gone it stays relative, and leads nowhere.
pub(crate) fn rooted(path: &Path) -> Cow<'_, Path> {
    if path.has_root() {
        return Cow::Borrowed(path);
    }
    std::path::absolute(path).map_or(Cow::Borrowed(path), Cow::Owned)
}
