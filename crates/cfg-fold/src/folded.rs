//! A list of layers, and what has been made of it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use cfg_extends::Layer;
use cfg_merge::{FoldStep, History, Rules};
use cfg_tree::{Diagnostic, Node, Object, Origin};

use crate::relocation::{self, Relocate};

/// A list of layers, and the tree that a [`Pipeline`](crate::Pipeline) has made of it so far.
#[derive(Clone)]
#[must_use]
pub struct Folded {
    pub(crate) tree: Node,
    pub(crate) layers: Vec<Layer>,
    pub(crate) project_folder: Option<PathBuf>,
    pub(crate) shares_entry: bool,
    pub(crate) is_incomplete: bool,
    /// Each layer as it was folded, and then all else that was.
    pub(crate) steps: Vec<FoldStep>,
    /// What the parents' steps have yet to go through, since it was done to their fold instead.
    pub(crate) pending: Option<Arc<Relocate>>,
    #[cfg(feature = "array")]
    pub(crate) listed_overrides: Option<Arc<[cfg_array::FileOverride]>>,
    pub(crate) applied_overrides: Vec<Node>,
    pub(crate) rules: Option<Arc<Rules>>,
    pub(crate) history: OnceLock<Box<History>>,
}

impl Folded {
    /// Layers that are yet to be folded, the entry last.
    pub fn new(layers: Vec<Layer>) -> Self {
        Self {
            tree: Object::new().into(),
            steps: Vec::with_capacity(layers.len()),
            layers,
            pending: None,
            project_folder: None,
            shares_entry: false,
            is_incomplete: false,
            #[cfg(feature = "array")]
            listed_overrides: None,
            applied_overrides: Vec::new(),
            rules: None,
            history: OnceLock::new(),
        }
    }

    /// Makes them the layers of the project in an absolute folder.
    pub fn in_project(self, folder: impl Into<Option<PathBuf>>) -> Self {
        Self { project_folder: folder.into(), ..self }
    }

    /// Whether other lists end in the same file, so that its fold is worth keeping too.
    pub fn sharing_entry(self, shares_entry: bool) -> Self {
        Self { shares_entry, ..self }
    }

    /// Whether some of the layers' text was lost, as to a syntax error.
    pub fn incomplete(self, is_incomplete: bool) -> Self {
        Self { is_incomplete, ..self }
    }

    /// The object so far.
    pub fn tree(&self) -> &Node {
        &self.tree
    }

    /// The layers, the entry last.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// Whether the tree may lack values, since text, an override or a variable was left out.
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }

    /// The positions of the overrides that apply to the file at an absolute, normal path.
    #[cfg_attr(not(feature = "array"), expect(unused_variables))]
    pub fn overrides_for(&self, source: &Path) -> Vec<usize> {
        #[cfg(feature = "array")]
        if let Some(listed) = &self.listed_overrides {
            return (0..listed.len()).filter(|&at| listed[at].applies_to(source)).collect();
        }
        Vec::new()
    }

    /// The overrides that were folded on top, in order, each with its patterns.
    pub fn applied_overrides(&self) -> &[Node] {
        &self.applied_overrides
    }

    /// How every value came about. The first call folds again, with a recorder.
    pub fn history(&self) -> &History {
        self.history.get_or_init(|| {
            let mut steps = self.steps.clone();
            if let Some(relocate) = &self.pending {
                // Only an overridden value can fail now, and it then shows as it was written.
                relocation::of_each_parent(&**relocate, &mut steps, &self.layers);
            }
            let history = self.rules.clone().unwrap_or_default().replay(&steps);
            Box::new(history.with_result(self.tree.clone()))
        })
    }

    /// Gives a diagnostic the chain of `extends` values that led to its file.
    pub fn trace(&self, diagnostic: Diagnostic) -> Diagnostic {
        let Some(source) = diagnostic.origin().map(Origin::source) else { return diagnostic };
        let holds_it =
            |layer: &&Layer| layer.written().origin().map(Origin::source) == Some(source);
        // From the end, so that a file is found before the inline parents in it.
        match self.layers.iter().rev().find(holds_it) {
            Some(layer) => diagnostic.with_chain(layer.chain()),
            None => diagnostic,
        }
    }
}

impl fmt::Debug for Folded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Folded").field("tree", &self.tree).finish_non_exhaustive()
    }
}
