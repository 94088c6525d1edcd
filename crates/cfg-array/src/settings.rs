//! What a builder has been told.

use std::fmt;
use std::sync::Arc;

use cfg_merge::Rules;
use cfg_tree::{Diagnostic, Node};

use crate::glob::DEFAULT_MAX_EXPANSIONS;
use crate::keys::Keys;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) rules: Rules,
    pub(crate) keys: Keys,
    pub(crate) nested_arrays: bool,
    pub(crate) functions: bool,
    pub(crate) expand_extends: bool,
    pub(crate) max_expansions: usize,
    pub(crate) max_depth: usize,
    pub(crate) prepare: Hooks,
    pub(crate) finish: Hooks,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            rules: Rules::new(),
            keys: Keys::default(),
            nested_arrays: true,
            functions: true,
            expand_extends: false,
            max_expansions: DEFAULT_MAX_EXPANSIONS,
            max_depth: 128,
            prepare: Hooks::default(),
            finish: Hooks::default(),
        }
    }
}

type Hook = dyn Fn(Node) -> Result<Node, Diagnostic> + Send + Sync;

#[derive(Clone, Default)]
pub(crate) struct Hooks(Vec<Arc<Hook>>);

impl Hooks {
    pub(crate) fn push(
        &mut self,
        hook: impl Fn(Node) -> Result<Node, Diagnostic> + Send + Sync + 'static,
    ) {
        self.0.push(Arc::new(hook));
    }

    pub(crate) fn call(&self, node: Node) -> Result<Node, Diagnostic> {
        self.0.iter().try_fold(node, |node, hook| hook(node))
    }
}

impl fmt::Debug for Hooks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Hooks").field(&self.0.len()).finish()
    }
}
