//! Making paths absolute after the parents' fold, so that projects can share that fold.
//!
//! A parent's `"outDir": "${configDir}/lib"` is another path in each project. Resolved before the
//! fold, it makes each project prepare and fold all its parents again. But if the rules read no
//! strings, the order does not matter:
//!
//! ```text
//! base ─┬─ fold, shared by all ─── relocate what is left ─┬─ fold
//! rig ──┘                          entry ─── relocate ────┘
//! ```
//!
//! A value's origin tells which parent wrote it. Where it does not, or the step fails, each parent
//! is relocated alone and folded again. A history does the same, since it shows overridden values.

use std::cell::Cell;
use std::fmt;
use std::path::Path;

use cfg_extends::Layer;
use cfg_merge::FoldStep;
use cfg_resolve::Anchors;
use cfg_tree::{Diagnostic, Node, Origin};

/// Each path's writer is sought among all parents, which for very many would take quadratic time.
const MOST_PARENTS: usize = 16;

pub(crate) type Relocate = dyn Fn(Node, &Folders<'_>) -> Result<Node, Diagnostic> + Send + Sync;

/// The folders from which a tree's paths start: see
/// [`PipelineBuilder::relocate`](crate::PipelineBuilder::relocate). They are absolute, with links
/// unresolved.
pub struct Folders<'a> {
    writers: Writers<'a>,
    has_guessed: Cell<bool>,
}

enum Writers<'a> {
    Anchored(&'a Anchors<'a>),
    One { layer: &'a Layer, entry: &'a Layer },
    Several { parents: &'a [Layer], entry: &'a Layer },
}

impl<'a> Folders<'a> {
    /// The folder of the layer that wrote `value`, which is a part of the step's tree.
    pub fn of(&self, value: &Node) -> &'a Path {
        match self.writers {
            Writers::Anchored(anchors) => anchors.folder(),
            Writers::One { layer, .. } => layer.folder(),
            Writers::Several { parents, entry } => {
                sole_folder(value, parents).unwrap_or_else(|| {
                    self.has_guessed.set(true);
                    entry.folder()
                })
            }
        }
    }

    /// The entry file's folder.
    pub fn entry(&self) -> &'a Path {
        match self.writers {
            Writers::Anchored(anchors) => anchors.entry_folder(),
            Writers::One { entry, .. } | Writers::Several { entry, .. } => entry.folder(),
        }
    }

    pub(crate) fn anchored(anchors: &'a Anchors<'a>) -> Self {
        Self::new(Writers::Anchored(anchors))
    }

    fn new(writers: Writers<'a>) -> Self {
        Self { writers, has_guessed: Cell::new(false) }
    }
}

/// The fold of `parents`, relocated. `None` if each must be relocated alone.
pub(crate) fn after_fold(
    relocate: &Relocate,
    tree: Node,
    parents: &[Layer],
    entry: &Layer,
) -> Option<Node> {
    if parents.len() > MOST_PARENTS {
        return None;
    }
    let folders = Folders::new(Writers::Several { parents, entry });
    let relocated = relocate(tree, &folders);
    if folders.has_guessed.get() { None } else { relocated.ok() }
}

/// Relocates the steps of the parents among `layers`, and gives the errors. A step that fails stays
/// as it was.
pub(crate) fn of_each_parent(
    relocate: &Relocate,
    steps: &mut [FoldStep],
    layers: &[Layer],
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let Some((entry, parents)) = layers.split_last() else { return errors };
    for (step, layer) in steps.iter_mut().zip(parents) {
        let FoldStep::Layer(prepared) = step else { continue };
        match relocate(prepared.clone(), &Folders::new(Writers::One { layer, entry })) {
            Ok(relocated) => *prepared = relocated,
            Err(error) => errors.push(error.at(layer.written().origin())),
        }
    }
    errors
}

/// The folder of the layers in whose source `value` was written, if they agree on one.
fn sole_folder<'a>(value: &Node, layers: &'a [Layer]) -> Option<&'a Path> {
    let source = value.origin()?.source();
    let has_it = |layer: &&Layer| layer.written().origin().map(Origin::source) == Some(source);
    let mut folders = layers.iter().filter(has_it).map(Layer::folder);
    let first = folders.next()?;
    if folders.all(|other| other == first) { Some(first) } else { None }
}

impl fmt::Debug for Folders<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Folders").finish_non_exhaustive()
    }
}
