//! The first half of a load, strict or partial: from its files to a [`Draft`], which all the source
//! files of a config share.

use std::path::Path;
use std::sync::Arc;

use cfg_extends::{Entry, Layer, PrefixCache, Report, SnapshotDisk};
use cfg_merge::FoldStep;
use cfg_resolve::Anchors;
use cfg_tree::{Diagnostic, Node, Object, Severity};

use crate::config::Merged;
use crate::find::{Absence, Finder, Found, Input};
#[cfg(feature = "schema")]
use crate::schema::CompiledSchema;
use crate::settings::Settings;

pub(crate) struct Load<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) finder: Finder<'a>,
    pub(crate) folds: &'a PrefixCache<Fold>,
    #[cfg(feature = "schema")]
    pub(crate) schema: Option<Arc<CompiledSchema>>,
}

/// The work on one layer.
#[derive(Clone)]
pub(crate) struct Fold {
    prepared: Node,
    /// The result of this layer and all before it.
    folded: Node,
    diagnostics: Vec<Diagnostic>,
}

/// A load after its first half.
#[derive(Clone)]
pub(crate) struct Draft {
    pub(crate) merged: Merged,
    pub(crate) report: Report,
    /// The error that ended a strict load.
    pub(crate) failure: Option<Diagnostic>,
    pub(crate) content: Content,
    #[cfg(feature = "array")]
    pub(crate) overrides: Arc<[cfg_array::FileOverride]>,
}

/// How much of the config's files could be read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    Whole,
    Incomplete,
    /// A search found no file, so there is a config only if there are defaults.
    NoFile,
    Missing,
}

impl Draft {
    /// The positions of the overrides that take `source`.
    #[cfg_attr(not(feature = "array"), expect(unused_variables))]
    pub(crate) fn overrides_for(&self, source: &Path) -> Vec<usize> {
        #[cfg(feature = "array")]
        return (0..self.overrides.len()).filter(|&at| self.overrides[at].takes(source)).collect();
        #[cfg(not(feature = "array"))]
        Vec::new()
    }
}

impl Load<'_> {
    pub(crate) fn draft(&self, input: Input, report: Report) -> Draft {
        let mut draft = Draft {
            merged: Merged::new(Arc::clone(&self.settings.rules)),
            report,
            failure: None,
            content: Content::Whole,
            #[cfg(feature = "array")]
            overrides: Arc::default(),
        };
        draft.failure = self.read(input, &mut draft).and_then(|()| self.fold(&mut draft)).err();
        draft
    }

    fn read(&self, input: Input, draft: &mut Draft) -> Result<(), Diagnostic> {
        let (Draft { merged, report, content, .. }, settings) = (draft, self.settings);
        let walk =
            |entries, report: &mut _| settings.extends.walk(self.finder.files, entries, report);
        let found = self.finder.find(input, report);
        let is_found = found.is_ok();
        let Found { mut entries, project, absence } = report.check(found)?.unwrap_or_default();
        merged.project = project;
        let is_absent =
            |Absence(file, _): &Absence| !file.has_root() || !self.finder.files.is_file(file);
        if let Some(user_file) = &settings.user_file
            && !absence.as_ref().is_some_and(is_absent)
        {
            entries.insert(0, Entry::File(user_file.clone()));
        }
        merged.layers = walk(entries, report)?;
        if report.diagnostics().iter().any(|each| each.severity() == Severity::Error) {
            *content = Content::Incomplete;
        }
        if merged.layers.is_empty() {
            if let Some(absence) = &absence {
                *content = Content::Missing;
                report.add(match is_absent(absence) {
                    true => absence.error(),
                    false => absence.error().with_note("the file has no section for this tool"),
                })?;
            } else if is_found {
                *content = Content::NoFile;
            }
            let folder = absence.as_ref().and_then(|absence| absence.0.parent());
            let nothing = Entry::Value(Object::new().into(), folder.unwrap_or("".as_ref()).into());
            merged.layers = walk(vec![nothing], report)?;
        }
        report.add_all(merged.layers.iter().flat_map(Layer::warnings).cloned())
    }

    fn fold(&self, draft: &mut Draft) -> Result<(), Diagnostic> {
        let Draft { merged: Merged { tree, layers, steps, project, .. }, report, .. } = draft;
        let disk = SnapshotDisk::new(self.finder.files);
        let Some((entry, parents)) = layers.split_last() else { return Ok(()) };
        let mut cursor = self.folds.cursor();
        for (index, layer) in layers.iter().enumerate() {
            let mut anchors = Anchors::new(&disk, layer.file(), layer.folder())
                .in_project(project.folder.as_deref());
            if index < parents.len() {
                anchors = anchors.parent_of(entry.folder());
            } else if !project.shares_its_entry() {
                cursor.leave();
            }
            let fold = cursor.advance(self.finder.files, layer, &anchors, || {
                let ((prepared, folded), diagnostics) = report.part(|report| {
                    let prepared = self.prepare(layer, &anchors, report)?;
                    let step = FoldStep::Layer(prepared.clone());
                    Ok((prepared, self.apply(tree, &step, report)?))
                })?;
                let placed = |each: Diagnostic| each.at(layer.written().origin());
                let diagnostics = diagnostics.into_iter().map(placed).collect();
                Ok(Fold { prepared, folded, diagnostics })
            });
            let fold = fold.map_err(|error: Diagnostic| error.at(layer.written().origin()))?;
            report.add_all(fold.diagnostics)?;
            steps.push(FoldStep::Layer(fold.prepared));
            *tree = fold.folded;
        }
        #[cfg(feature = "array")]
        self.take_overrides(draft)?;
        Ok(())
    }

    #[cfg(feature = "array")]
    fn take_overrides(&self, draft: &mut Draft) -> Result<(), Diagnostic> {
        let Some(setting) = &self.settings.overrides else { return Ok(()) };
        let Merged { tree, layers, steps, .. } = &mut draft.merged;
        let Some(mut list) = take(tree, setting.key()) else { return Ok(()) };
        if let (Content::Incomplete, Some(entries)) = (draft.content, list.as_array_mut()) {
            // Its patterns may be the text that was lost.
            entries.retain(|entry| entry.get("files").is_some());
        }
        let writers = steps.iter().zip(&*layers).filter_map(|(step, layer)| match step {
            FoldStep::Layer(prepared) => Some((prepared, layer.folder())),
            _ => None,
        });
        let mut errors = Vec::new();
        draft.overrides = setting.read(&list, &Vec::from_iter(writers), &mut errors).into();
        steps.push(FoldStep::Rewrite(tree.clone()));
        if !errors.is_empty() {
            draft.content = Content::Incomplete;
        }
        draft.report.add_all(errors)
    }

    fn prepare(
        &self,
        layer: &Layer,
        anchors: &Anchors<'_>,
        report: &mut Report,
    ) -> Result<Node, Diagnostic> {
        let mut content = layer.content();
        if !self.settings.keep_schema_key {
            take(&mut content, "$schema");
        }
        if let Some(key) = &self.settings.root_key {
            take(&mut content, key);
        }
        content = self.expand(content, report)?;
        for step in &self.settings.prepare {
            content = attempt(content, report, |content, report| step(content, anchors, report))?;
        }
        Ok(content)
    }

    pub(crate) fn expand(&self, tree: Node, report: &mut Report) -> Result<Node, Diagnostic> {
        let Settings { environment: Some(environment), expand_env: true, .. } = self.settings
        else {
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

    /// `tree` after one step. It is taken, so that it is edited in place where no one shares it.
    pub(crate) fn apply(
        &self,
        tree: &mut Node,
        step: &FoldStep,
        report: &mut Report,
    ) -> Result<Node, Diagnostic> {
        let (rules, tree) = (&self.settings.rules, std::mem::take(tree));
        if !report.is_partial() {
            return rules.apply(tree, step);
        }
        let mut errors = Vec::new();
        let tree = rules.apply_partial(tree, step, &mut errors);
        report.add_all(errors).map(|()| tree)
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

/// Removes a key. A shared object that lacks it is not copied.
fn take(tree: &mut Node, key: &str) -> Option<Node> {
    tree.get(key)?;
    tree.as_object_mut()?.remove(key)
}
