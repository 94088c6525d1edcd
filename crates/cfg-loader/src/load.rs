//! One load, strict or partial: the layers' steps, wired in order.
//!
//! The first half folds the files into a [`Draft`], which all the source files of a config share.
//! The second adds what lies over and under them, and validates.

use std::path::Path;
use std::sync::Arc;

use cfg_extends::{Entry, Layer, PrefixCache, Report, SnapshotDisk};
use cfg_merge::FoldStep;
use cfg_resolve::Anchors;
use cfg_tree::{Code, Diagnostic, Key, Node, Object, Severity};

use crate::config::{Config, Merged, traced};
use crate::find::{Absence, Finder, Found, Input};
use crate::partial::Outcome;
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
    merged: Merged,
    report: Report,
    /// The error that ended a strict load.
    failure: Option<Diagnostic>,
    content: Content,
    #[cfg(feature = "array")]
    overrides: Arc<[crate::overrides::FileOverride]>,
}

/// How much of the config's files could be read.
#[derive(Clone, Copy, PartialEq)]
enum Content {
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

    /// The second half, with the overrides at these positions, and another loader's `defaults`.
    pub(crate) fn complete(
        &self,
        mut draft: Draft,
        overrides: &[usize],
        defaults: Option<Outcome>,
    ) -> Outcome {
        if draft.failure.is_none() {
            let found = self.take_defaults(&mut draft, defaults);
            draft.failure = found.and_then(|()| self.surround(&mut draft, overrides)).err();
        }
        let Draft { mut merged, report, failure, content, .. } = draft;
        let mut diagnostics = report.into_diagnostics();
        let is_validated = failure.is_none() && content != Content::Missing;
        diagnostics.extend(failure);
        #[cfg(feature = "schema")]
        {
            merged.schema_files = self.schema.as_ref().map(|schema| Arc::clone(&schema.files));
        }
        let config = Config::new(merged);
        if is_validated {
            let found = self.validate(&config, content, &diagnostics);
            diagnostics.extend(found);
        }
        // One that has its chain, or no place, is from the walk.
        for each in diagnostics.iter_mut().filter(|each| each.chain().is_empty()) {
            *each = traced(each.clone(), config.layers());
        }
        Outcome::new(config, diagnostics, content == Content::Missing)
    }

    fn read(&self, input: Input, draft: &mut Draft) -> Result<(), Diagnostic> {
        let (Draft { merged, report, content, .. }, settings) = (draft, self.settings);
        let walk =
            |entries, report: &mut _| settings.extends.walk(self.finder.files, entries, report);
        let found = self.finder.find(input, report);
        let is_found = found.is_ok();
        let Found { mut entries, project, absence } = report.check(found)?.unwrap_or_default();
        merged.project = project;
        let is_absent = |absence: &Absence| !self.finder.files.is_file(&absence.0);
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
                report.add(absence.error())?;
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
        if let Some(overrides) = &self.settings.overrides {
            let inherited = self.settings.defaults.as_ref().and_then(|it| it.get(overrides.key()));
            if let Some(list) = take(tree, overrides.key()).as_ref().or(inherited) {
                draft.overrides = overrides.read(list, layers, steps, report)?.into();
                steps.push(FoldStep::Rewrite(tree.clone()));
            }
        }
        Ok(())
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

    fn expand(&self, tree: Node, report: &mut Report) -> Result<Node, Diagnostic> {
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

    fn take_defaults(&self, draft: &mut Draft, other: Option<Outcome>) -> Result<(), Diagnostic> {
        if let Some((config, diagnostics)) = other.and_then(Outcome::unless_missing) {
            draft.report.add_all(diagnostics)?;
            draft.merged.defaults = Some(config).filter(|it| it.tree().children().next().is_some());
        }
        let has_defaults = self.settings.defaults.is_some() || draft.merged.defaults.is_some();
        if draft.content == Content::NoFile && !has_defaults {
            draft.content = Content::Missing;
            let message = "cannot find a config in the file's folder, or any above it";
            draft.report.add(Diagnostic::error(Code::Io, message))?;
        }
        Ok(())
    }

    /// Adds the overrides, the defaults, the variables and the flags, and runs the last hooks.
    fn surround(&self, draft: &mut Draft, overrides: &[usize]) -> Result<(), Diagnostic> {
        let Draft { merged, report, .. } = draft;
        let add = |merged: &mut Merged, step, report: &mut _| {
            merged.tree = self.apply(&mut merged.tree, &step, report)?;
            merged.steps.push(step);
            Ok::<_, Diagnostic>(())
        };
        #[cfg(feature = "array")]
        for applied in overrides.iter().map(|&at| &draft.overrides[at]) {
            add(merged, FoldStep::Layer(applied.values.clone()), report)?;
            merged.overrides.push(applied.written.clone());
        }
        if let Some(defaults) = merged.defaults.clone() {
            add(merged, FoldStep::Defaults(defaults.tree().clone()), report)?;
        }
        if let Some(defaults) = &self.settings.defaults {
            let mut defaults = self.expand(defaults.clone(), report)?;
            #[cfg(feature = "array")]
            if let Some(overrides) = &self.settings.overrides {
                take(&mut defaults, overrides.key());
            }
            add(merged, FoldStep::Defaults(defaults), report)?;
        }
        let parse = |text: &str| {
            let document = self.finder.files.reader().parse("value.json", text).ok()?;
            document.root().ok().cloned()
        };
        for assignment in &self.settings.assignments {
            let assignment = assignment.as_ref().map_err(Diagnostic::clone);
            let set =
                assignment.and_then(|it| it.resolve(&merged.tree, |at| self.declared(at), parse));
            if let Some((keys, value)) = report.check(set)? {
                add(merged, FoldStep::Set(keys, value), report)?;
            }
        }
        let Merged { tree, layers, project, .. } = merged;
        let (disk, Some(entry)) = (SnapshotDisk::new(self.finder.files), layers.last()) else {
            return Ok(());
        };
        let anchors =
            Anchors::new(&disk, entry.file(), entry.folder()).in_project(project.folder.as_deref());
        for step in &self.settings.finish {
            *tree = attempt(std::mem::take(tree), report, |tree, _| {
                step(tree, layers, &anchors).map_err(|error| error.at(entry.written().origin()))
            })?;
        }
        Ok(())
    }

    /// `tree` after one step. It is taken, so that it is edited in place where no one shares it.
    fn apply(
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

    /// The keys that the schema knows below these.
    fn declared(&self, above: &[Key]) -> Vec<&str> {
        #[cfg(feature = "schema")]
        if let Some(Ok(schema)) = self.schema.as_ref().map(|compiled| &compiled.schema) {
            return schema.property_names(above);
        }
        let _ = above;
        Vec::new()
    }

    fn validate(
        &self,
        config: &Config,
        content: Content,
        earlier: &[Diagnostic],
    ) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        #[cfg(feature = "schema")]
        match self.schema.as_ref().map(|compiled| &compiled.schema) {
            Some(Ok(schema)) if content != Content::Incomplete => {
                found = schema.validate(config.tree())
            }
            Some(Ok(schema)) => found = schema.validate_incomplete(config.tree()),
            Some(Err(error)) => found.push(error.clone()),
            None => {}
        }
        let _ = content;
        if found.is_empty() {
            self.settings.validate.iter().for_each(|validate| validate(config, &mut found));
        }
        // A value that an earlier step refused is the same mistake again.
        let errors = earlier.iter().filter(|each| each.severity() == Severity::Error);
        let refused: std::collections::HashSet<_> = errors.filter_map(place).collect();
        found.retain(|each| place(each).is_none_or(|place| !refused.contains(&place)));
        found.into_iter().map(|each| each.at(config.tree().origin())).collect()
    }
}

fn place(diagnostic: &Diagnostic) -> Option<(&Path, std::ops::Range<usize>)> {
    diagnostic.origin().map(|origin| (origin.file(), origin.range()))
}

/// Runs a hook on `tree`. If it fails in a partial load, the tree stays as it was.
fn attempt(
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
