//! How one tool's `extends` differs from another's.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use cfg_read::Snapshot;
use cfg_resolve::Resolver;
use cfg_tree::{Diagnostic, Node};

use crate::walk::Walk;
use crate::{Layer, Parent, ParentRequest};

type Hook = dyn Fn(&ParentRequest<'_>) -> Result<Option<Parent>, Diagnostic> + Send + Sync;

/// How files name their parents.
#[derive(Clone)]
#[must_use]
pub struct Extends {
    pub(crate) keys: Arc<[String]>,
    pub(crate) resolver: Resolver,
    pub(crate) hooks: Vec<Arc<Hook>>,
    pub(crate) repeats: Repeats,
    pub(crate) cut_cycles: bool,
    pub(crate) inline_parents: bool,
    pub(crate) blank_parents: bool,
    pub(crate) empty_files: bool,
    pub(crate) max_chain: usize,
}

/// Where a file that is reached twice stands among the layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repeats {
    /// At its first position, so that all who extend it can override it.
    KeepFirst,
    /// At its last position, as if it were applied again.
    KeepLast,
}

impl Extends {
    /// The key `extends` holds a specifier or a list of them, and a cycle is an error.
    pub fn new() -> Self {
        Self {
            keys: ["extends".to_owned()].into(),
            resolver: Resolver::new(),
            hooks: Vec::new(),
            repeats: Repeats::KeepFirst,
            cut_cycles: false,
            inline_parents: false,
            blank_parents: true,
            empty_files: false,
            max_chain: 256,
        }
    }

    /// The top-level keys that name parents, in the order in which their parents are applied.
    pub fn keys(mut self, keys: impl IntoIterator<Item: Into<String>>) -> Self {
        self.keys = keys.into_iter().map(Into::into).collect();
        self
    }

    /// How a specifier becomes a file.
    pub fn resolver(mut self, resolver: Resolver) -> Self {
        self.resolver = resolver;
        self
    }

    /// Asks `resolve` about each specifier first. `None` leaves it to later hooks and the
    /// resolver. An error with no place is placed at the specifier.
    pub fn resolve_with(
        mut self,
        resolve: impl Fn(&ParentRequest<'_>) -> Result<Option<Parent>, Diagnostic>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        self.hooks.push(Arc::new(resolve));
        self
    }

    /// Where a file that is reached twice stands: [`Repeats::KeepFirst`] by default.
    pub fn repeats(mut self, repeats: Repeats) -> Self {
        self.repeats = repeats;
        self
    }

    /// Whether a cycle is cut where it closes, instead of being an error. Off by default.
    pub fn cut_cycles(mut self, cut: bool) -> Self {
        self.cut_cycles = cut;
        self
    }

    /// Whether a parent may be an object written in place. Off by default.
    pub fn inline_parents(mut self, allow: bool) -> Self {
        self.inline_parents = allow;
        self
    }

    /// Whether `null` and `""` mean no parent, as by default, instead of being errors.
    pub fn blank_parents(mut self, allow: bool) -> Self {
        self.blank_parents = allow;
        self
    }

    /// Whether a file with no value is `{}`, instead of an error. Off by default.
    pub fn empty_files(mut self, allow: bool) -> Self {
        self.empty_files = allow;
        self
    }

    /// The most files on one `extends` path: 256 by default.
    pub fn max_chain(mut self, files: usize) -> Self {
        self.max_chain = files;
        self
    }

    /// The layers of the file at an absolute path, ending with its own, or `None` if it does not
    /// exist.
    ///
    /// # Errors
    ///
    /// `extends-not-found`, `extends-invalid`, `extends-cycle` or `limit` at an `extends` value,
    /// or the first error in reading a file.
    pub fn layers(
        &self,
        files: &Snapshot<'_>,
        file: impl Into<PathBuf>,
    ) -> Result<Option<Vec<Layer>>, Diagnostic> {
        let walk = Walk::new(self, files);
        walk.file_layer(file.into(), None)?.map(|entry| walk.run(entry)).transpose()
    }

    /// The layers of an object in memory, as if it were a file in an absolute `folder`.
    ///
    /// # Errors
    ///
    /// As [`layers`](Self::layers).
    pub fn layers_of_value(
        &self,
        files: &Snapshot<'_>,
        value: Node,
        folder: impl Into<PathBuf>,
    ) -> Result<Vec<Layer>, Diagnostic> {
        let walk = Walk::new(self, files);
        let entry = walk.tree_layer(value, "(value)".into(), folder.into(), None)?;
        walk.run(entry)
    }
}

impl Default for Extends {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Extends {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Extends")
            .field("keys", &self.keys)
            .field("resolver", &self.resolver)
            .field("repeats", &self.repeats)
            .finish_non_exhaustive()
    }
}
