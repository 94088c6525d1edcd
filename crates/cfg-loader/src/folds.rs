//! Folds that several loads can share.
//!
//! Lists of layers that begin alike fold alike, as long as preparing those layers asked for
//! nothing that differs between the loads. The cache is a tree of such beginnings.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, PoisonError, RwLock};

use cfg_extends::Layer;
use cfg_read::{Changes, Dependencies};
use cfg_resolve::{Anchors, Reliance};
use cfg_tree::Node;

/// A file that each project reaches through its own link would otherwise have a fold for each.
const MOST_PER_FILE: usize = 4;

/// The ways in which one beginning has been continued, by the real path of the next file.
#[derive(Default)]
pub(crate) struct Folds(RwLock<BTreeMap<OsString, Vec<Arc<Fold>>>>);

pub(crate) struct Fold {
    pub(crate) step: Step,
    pub(crate) next: Folds,
    conditions: Conditions,
}

/// The work on one layer.
#[derive(Clone)]
pub(crate) struct Step {
    pub(crate) prepared: Node,
    /// The result of this layer and all before it.
    pub(crate) folded: Node,
    pub(crate) dependencies: Dependencies,
}

/// What must be the same for a fold to be reused.
#[derive(Clone)]
struct Conditions {
    written: Node,
    is_entry: bool,
    file: PathBuf,
    /// `None` if the work relied on `file` as a whole, and not just on its name.
    real_folder: Option<PathBuf>,
}

impl Folds {
    pub(crate) fn get(&self, layer: &Layer, anchors: &Anchors<'_>) -> Option<Arc<Fold>> {
        let folds = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let candidates = folds.get(layer.real_file()?.as_os_str())?;
        candidates.iter().find(|fold| fold.conditions.hold(layer, anchors)).cloned()
    }

    /// Keeps a step for other loads, unless it is of no use to them.
    pub(crate) fn share(
        &self,
        layer: &Layer,
        anchors: &Anchors<'_>,
        step: impl FnOnce() -> Step,
    ) -> Option<Arc<Fold>> {
        let key = layer.real_file()?.as_os_str();
        let is_full = |folds: &Vec<_>| folds.len() >= MOST_PER_FILE;
        if anchors.reliance() > Reliance::ReachedPath
            || self.0.read().unwrap_or_else(PoisonError::into_inner).get(key).is_some_and(is_full)
        {
            return None;
        }
        let conditions = Conditions {
            written: layer.written().clone(),
            is_entry: anchors.is_entry(),
            file: layer.file().to_owned(),
            real_folder: (anchors.reliance() == Reliance::RealFolder)
                .then(|| anchors.real_folder().into()),
        };
        let mut folds = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let candidates = folds.entry(key.to_owned()).or_default();
        // Another thread may have done the same work meanwhile.
        if !candidates.iter().any(|fold| fold.conditions.hold(layer, anchors)) {
            candidates.push(Arc::new(Fold { step: step(), next: Folds::default(), conditions }));
        }
        candidates.iter().find(|fold| fold.conditions.hold(layer, anchors)).cloned()
    }

    /// A copy without the folds that rest on a changed path.
    pub(crate) fn without(&self, changes: &Changes) -> Self {
        let mut kept = self.0.read().unwrap_or_else(PoisonError::into_inner).clone();
        kept.retain(|file, folds| {
            folds.retain(|fold| !changes.affect(&fold.step.dependencies));
            for fold in folds {
                let (step, conditions) = (fold.step.clone(), fold.conditions.clone());
                *fold = Arc::new(Fold { step, conditions, next: fold.next.without(changes) });
            }
            !changes.include(file)
        });
        Self(RwLock::new(kept))
    }
}

impl Conditions {
    fn hold(&self, layer: &Layer, anchors: &Anchors<'_>) -> bool {
        self.written.is_same(layer.written())
            && self.is_entry == anchors.is_entry()
            && match &self.real_folder {
                Some(folder) => {
                    folder.as_os_str() == anchors.real_folder().as_os_str()
                        && self.file.file_name() == Some(anchors.file_name())
                }
                None => self.file.as_os_str() == layer.file().as_os_str(),
            }
    }
}
