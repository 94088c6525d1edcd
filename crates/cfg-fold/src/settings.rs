//! What a builder collects, and the steps that both halves of a fold take.

use std::sync::Arc;

use cfg_env::{Assignment, Environment};
use cfg_extends::Layer;
use cfg_merge::Rules;
use cfg_resolve::Anchors;
use cfg_tree::{Diagnostic, Node, Report};

use crate::relocation::{Folders, Relocate};

type Prepare = dyn Fn(Node, &Anchors<'_>, &mut Report) -> Result<Node, Diagnostic> + Send + Sync;
type Finish = dyn Fn(Node, &[Layer], &Anchors<'_>) -> Result<Node, Diagnostic> + Send + Sync;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) rules: Arc<Rules>,
    pub(crate) dropped_keys: Vec<String>,
    pub(crate) prepare: Vec<Arc<Prepare>>,
    /// A step after all those, which for parents can wait until they are folded.
    pub(crate) relocate: Option<Arc<Relocate>>,
    #[cfg(feature = "array")]
    pub(crate) overrides: Option<cfg_array::Overrides>,
    pub(crate) defaults: Option<Node>,
    pub(crate) environment: Option<Environment>,
    pub(crate) expand_env: bool,
    /// The flags, and once the pipeline is built, the variables before them.
    pub(crate) assignments: Vec<Result<Assignment, Diagnostic>>,
    pub(crate) finish: Vec<Arc<Finish>>,
}

impl Settings {
    /// Makes the relocation an ordinary step, since something must see its result in each layer.
    pub(crate) fn relocate_each_layer(&mut self) {
        if let Some(relocate) = self.relocate.take() {
            self.prepare.push(Arc::new(move |layer, anchors, _| {
                relocate(layer, &Folders::anchored(anchors))
            }));
        }
    }

    pub(crate) fn expand(&self, tree: Node, report: &mut Report) -> Result<Node, Diagnostic> {
        let Self { environment: Some(environment), expand_env: true, .. } = self else {
            return Ok(tree);
        };
        tree.map_scalars(|value, _| {
            let Some(text) = value.as_str().filter(|text| text.contains("${")) else {
                return Ok(None);
            };
            let expanded = environment.expand(text).map_err(|error| error.at(value.origin()));
            Ok(report.check(expanded)?.map(|text| text.as_ref().into()))
        })
    }
}

/// Runs a hook on `tree`. If it fails in a partial load, the tree stays as it was.
pub(crate) fn attempt(
    tree: Node,
    report: &mut Report,
    hook: impl FnOnce(Node, &mut Report) -> Result<Node, Diagnostic>,
) -> Result<Node, Diagnostic> {
    if !report.is_partial() {
        return hook(tree, report);
    }
    let edited = hook(tree.clone(), report);
    Ok(report.check(edited)?.unwrap_or(tree))
}
