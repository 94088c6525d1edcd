//! What the cache remembers of a file's answer.

use std::sync::{Arc, OnceLock};

use cfg_tree::{Diagnostic, Node};

#[derive(Clone)]
pub(crate) enum Verdict {
    Matched(Arc<Selection>),
    Ignored,
    Unconfigured,
    External,
}

/// A set of entries, shared by all the files that they apply to.
pub(crate) struct Selection {
    pub(crate) entries: Vec<usize>,
    /// Folded on first use, since a status needs no values.
    pub(crate) config: OnceLock<Result<Node, Diagnostic>>,
}

impl Selection {
    pub(crate) fn new(entries: Vec<usize>) -> Self {
        Self { entries, config: OnceLock::new() }
    }
}
