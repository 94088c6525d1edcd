//! One load, strict or partial. Its first half gives a [`Draft`], which all the source files of a
//! config share.

use std::collections::HashSet;

use cfg_extends::{Entry, Layer};
use cfg_fold::{Extras, Folded, Pipeline};
use cfg_read::Snapshot;
#[cfg(feature = "schema")]
use cfg_schema::Schema;
use cfg_search::{Finder, Found, Start};
use cfg_tree::{Code, Diagnostic, Object, Report, Severity};

use crate::config::{Config, Merged};
use crate::partial::Outcome;
use crate::settings::Settings;

pub(crate) struct Load<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) finder: &'a Finder,
    pub(crate) pipeline: &'a Pipeline,
    pub(crate) files: &'a Snapshot<'a>,
    #[cfg(feature = "schema")]
    pub(crate) schema: Option<Result<Schema, Diagnostic>>,
}

#[derive(Clone)]
pub(crate) struct Draft {
    pub(crate) merged: Merged,
    report: Report,
    /// The error that ended a strict load.
    failure: Option<Diagnostic>,
    presence: Presence,
}

#[derive(Clone, Copy, PartialEq)]
enum Presence {
    Present,
    /// A search found no file, so there is a config only if there are defaults.
    NoFile,
    Missing,
}

impl Load<'_> {
    /// Finds, reads and folds the layers. `value` is an entry after those that are found.
    pub(crate) fn draft(&self, start: Start, value: Option<Entry>, report: Report) -> Draft {
        let merged = Merged::new(Folded::new(Vec::new()), Found::default());
        let mut draft = Draft { merged, report, failure: None, presence: Presence::Present };
        draft.failure = self.fold(start, value, &mut draft).err();
        draft
    }

    fn fold(
        &self,
        start: Start,
        value: Option<Entry>,
        draft: &mut Draft,
    ) -> Result<(), Diagnostic> {
        let (Draft { merged, report, presence, .. }, files) = (draft, self.files);
        let found = self.finder.find(files, start, report);
        let is_found = found.is_ok();
        let found = report.check(found)?.unwrap_or_default();
        let entries = found.files().iter().cloned().map(Entry::File).chain(value);
        let mut layers = self.settings.extends.walk(files, entries, report)?;
        let is_incomplete = report.diagnostics().iter().any(is_error);
        if layers.is_empty() {
            let absence = found.absence(files);
            let folder = absence.as_ref().and_then(|error| error.file()?.parent());
            let nothing = Entry::Value(Object::new().into(), folder.unwrap_or("".as_ref()).into());
            layers = self.settings.extends.walk(files, [nothing], report)?;
            if let Some(error) = absence {
                *presence = Presence::Missing;
                report.add(error)?;
            } else if is_found {
                *presence = Presence::NoFile;
            }
        }
        report.add_all(layers.iter().flat_map(Layer::warnings).cloned())?;
        let folded = Folded::new(layers).in_project(found.project_folder().map(Into::into));
        *merged =
            Merged::new(folded.sharing_entry(found.is_shared()).incomplete(is_incomplete), found);
        self.pipeline.fold_layers(&mut merged.folded, files, report)
    }

    /// Ends a load, with the overrides at these positions, and another loader's `defaults`.
    pub(crate) fn complete(
        &self,
        mut draft: Draft,
        overrides: &[usize],
        defaults: Option<Outcome>,
    ) -> Outcome {
        let failure =
            draft.failure.take().or_else(|| self.add(&mut draft, overrides, defaults).err());
        let is_missing = draft.presence == Presence::Missing;
        let (config, mut diagnostics) =
            (Config::new(draft.merged), draft.report.into_diagnostics());
        match failure {
            Some(error) => diagnostics.push(error),
            None if is_missing => {}
            None => diagnostics.extend(self.validate(&config, &diagnostics)),
        }
        // The walk has given its own their chains.
        for each in diagnostics.iter_mut().filter(|each| each.chain().is_empty()) {
            *each = config.trace(each.clone());
        }
        Outcome::new(config, diagnostics, is_missing)
    }

    fn add(
        &self,
        draft: &mut Draft,
        overrides: &[usize],
        defaults: Option<Outcome>,
    ) -> Result<(), Diagnostic> {
        let Draft { merged, report, presence, .. } = draft;
        if let Some((config, diagnostics)) = defaults.and_then(Outcome::unless_missing) {
            report.add_all(diagnostics)?;
            if config.tree().children().next().is_some() {
                merged.defaults = Some(config);
            }
        }
        if *presence == Presence::NoFile
            && merged.defaults.is_none()
            && !self.pipeline.has_defaults()
        {
            *presence = Presence::Missing;
            let message = "cannot find a config in the file's folder, or any above it";
            report.add(Diagnostic::error(Code::Io, message))?;
        }
        let mut extras = Extras::default();
        extras.overrides = overrides;
        extras.defaults = merged.defaults.as_ref().map(Config::tree);
        #[cfg(feature = "schema")]
        if let Some(Ok(schema)) = &self.schema {
            merged.schema = Some(schema.clone());
            let declared = |above: &[_]| schema.property_names(above);
            extras.declared_keys = Some(&declared);
            return self.pipeline.complete(&mut merged.folded, self.files, &extras, report);
        }
        self.pipeline.complete(&mut merged.folded, self.files, &extras, report)
    }

    fn validate(&self, config: &Config, earlier: &[Diagnostic]) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        #[cfg(feature = "schema")]
        found.extend(match &self.schema {
            Some(Ok(schema)) if config.is_incomplete() => schema.validate_incomplete(config.tree()),
            Some(Ok(schema)) => schema.validate(config.tree()),
            Some(Err(error)) => vec![error.clone()],
            None => Vec::new(),
        });
        if found.is_empty() {
            self.settings.validate.iter().for_each(|validate| validate(config, &mut found));
        }
        // To blame a value that an earlier step refused is to report one mistake twice.
        let place = |each: &Diagnostic| each.origin().map(|at| (at.file().to_owned(), at.range()));
        let refused: HashSet<_> =
            earlier.iter().filter(|it| is_error(it)).filter_map(place).collect();
        found.retain(|each| place(each).is_none_or(|place| !refused.contains(&place)));
        found.into_iter().map(|each| each.at(config.tree().origin())).collect()
    }
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Error
}
