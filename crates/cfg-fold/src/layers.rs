//! The first half of a fold: the layers, which all the source files of a config share.

use std::mem;
use std::sync::Arc;

use cfg_extends::{Layer, SnapshotDisk};
use cfg_merge::FoldStep;
use cfg_read::Snapshot;
use cfg_resolve::Anchors;
use cfg_tree::{Diagnostic, Node, Object, Report};

use crate::folded::Folded;
use crate::prefix_cache::PrefixCache;
use crate::relocation::{self, Folders, Relocate};
use crate::settings::{Settings, attempt};

/// The work on one layer.
#[derive(Clone)]
pub(crate) struct LayerFold {
    prepared: FoldStep,
    /// The result of this layer and all before it.
    tree: Node,
    diagnostics: Vec<Diagnostic>,
}

pub(crate) fn fold(
    settings: &Settings,
    folds: &PrefixCache<LayerFold>,
    folded: &mut Folded,
    files: &Snapshot<'_>,
    report: &mut Report,
) -> Result<(), Diagnostic> {
    let Folded { tree, layers, steps, project_folder, shares_entry, history, pending, .. } = folded;
    history.take();
    let disk = SnapshotDisk::new(files);
    let Some((entry, parents)) = layers.split_last() else { return Ok(()) };
    let mut cursor = folds.cursor();
    for (index, layer) in layers.iter().enumerate() {
        let mut anchors =
            Anchors::new(&disk, layer.file(), layer.folder()).in_project(project_folder.as_deref());
        if index < parents.len() {
            anchors = anchors.parent_of(entry.folder());
        } else if let (Some(relocate), [_, ..]) = (&settings.relocate, parents) {
            cursor.leave();
            match relocation::after_fold(&**relocate, mem::take(tree), parents, entry) {
                Some(relocated) => (*tree, *pending) = (relocated, Some(Arc::clone(relocate))),
                None => *tree = relocate_and_fold(settings, &**relocate, steps, layers, report)?,
            }
        } else if !*shares_entry {
            cursor.leave();
        }
        let placed = |each: Diagnostic| each.at(layer.written().origin());
        let fold = cursor.advance(files, layer, &anchors, || {
            let ((tree, prepared), diagnostics) = report.nested(|report| {
                let prepared = FoldStep::Layer(prepare(settings, layer, &anchors, report)?);
                // Taken, so that it is edited in place where no one shares it.
                Ok((settings.rules.apply(mem::take(tree), &prepared, report)?, prepared))
            })?;
            Ok(LayerFold {
                prepared,
                tree,
                diagnostics: diagnostics.into_iter().map(placed).collect(),
            })
        });
        let fold = fold.map_err(placed)?;
        report.add_all(fold.diagnostics)?;
        steps.push(fold.prepared);
        *tree = fold.tree;
    }
    #[cfg(feature = "array")]
    if let Some(overrides) = &settings.overrides {
        take_overrides(overrides, folded, report)?;
    }
    Ok(())
}

fn prepare(
    settings: &Settings,
    layer: &Layer,
    anchors: &Anchors<'_>,
    report: &mut Report,
) -> Result<Node, Diagnostic> {
    let mut content = layer.content();
    for key in &settings.dropped_keys {
        take(&mut content, key);
    }
    content = settings.expand(content, report)?;
    for step in &settings.prepare {
        content = attempt(content, report, |content, report| step(content, anchors, report))?;
    }
    match &settings.relocate {
        Some(relocate) if anchors.is_entry() => {
            attempt(content, report, |content, _| relocate(content, &Folders::anchored(anchors)))
        }
        _ => Ok(content),
    }
}

/// Relocates each parent's step alone, and folds them again.
fn relocate_and_fold(
    settings: &Settings,
    relocate: &Relocate,
    steps: &mut [FoldStep],
    layers: &[Layer],
    report: &mut Report,
) -> Result<Node, Diagnostic> {
    report.add_all(relocation::of_each_parent(relocate, steps, layers))?;
    // What the fold finds was reported the first time.
    let fold = |tree, step| settings.rules.apply(tree, step, &mut Report::partial());
    steps.iter().try_fold(Object::new().into(), fold)
}

#[cfg(feature = "array")]
fn take_overrides(
    setting: &cfg_array::Overrides,
    folded: &mut Folded,
    report: &mut Report,
) -> Result<(), Diagnostic> {
    let Folded { tree, layers, steps, is_incomplete, listed_overrides, .. } = folded;
    let Some(mut list) = take(tree, setting.key()) else { return Ok(()) };
    if *is_incomplete && let Some(entries) = list.as_array_mut() {
        // Its patterns may be the text that was lost.
        entries.retain(|entry| entry.get("files").is_some());
    }
    let writers = steps.iter().zip(&*layers).filter_map(|(step, layer)| match step {
        FoldStep::Layer(prepared) => Some((prepared, layer.folder())),
        _ => None,
    });
    let mut errors = Vec::new();
    *listed_overrides = Some(setting.read(&list, &Vec::from_iter(writers), &mut errors).into());
    steps.push(FoldStep::Rewrite(tree.clone()));
    *is_incomplete |= !errors.is_empty();
    report.add_all(errors)
}

/// Removes a key. A shared object that lacks it is not copied.
fn take(tree: &mut Node, key: &str) -> Option<Node> {
    tree.get(key)?;
    tree.as_object_mut()?.remove(key)
}
