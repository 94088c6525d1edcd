//! The second half of a load: what lies over and under the files, and validation.

use std::collections::HashSet;
use std::mem;

use cfg_extends::SnapshotDisk;
use cfg_merge::FoldStep;
use cfg_resolve::Anchors;
use cfg_tree::{Code, Diagnostic, Key, Severity};

use crate::config::{Config, Merged};
use crate::load::{Content, Draft, Load, attempt};
use crate::partial::Outcome;

impl Load<'_> {
    /// Ends a load, with the overrides at these positions, and another loader's `defaults`.
    pub(crate) fn complete(
        &self,
        mut draft: Draft,
        overrides: &[usize],
        defaults: Option<Outcome>,
    ) -> Outcome {
        let failure = draft.failure.take().or_else(|| {
            self.add_overrides(&mut draft, overrides)
                .and_then(|()| self.add_defaults(&mut draft, defaults))
                .and_then(|()| self.add_assignments(&mut draft))
                .and_then(|()| self.finish(&mut draft))
                .err()
        });
        #[cfg(feature = "schema")]
        if let Some(schema) = &self.schema {
            draft.merged.schema_files = Some(schema.files.clone());
        }
        let (config, mut diagnostics) =
            (Config::new(draft.merged), draft.report.into_diagnostics());
        match failure {
            Some(error) => diagnostics.push(error),
            None if draft.content == Content::Missing => {}
            None => diagnostics.extend(self.validate(&config, draft.content, &diagnostics)),
        }
        // The walk has given its own their chains.
        for each in diagnostics.iter_mut().filter(|each| each.chain().is_empty()) {
            *each = config.trace(each.clone());
        }
        Outcome::new(config, diagnostics, draft.content == Content::Missing)
    }

    fn add(&self, draft: &mut Draft, step: FoldStep) -> Result<(), Diagnostic> {
        draft.merged.tree = self.apply(&mut draft.merged.tree, &step, &mut draft.report)?;
        draft.merged.steps.push(step);
        Ok(())
    }

    #[cfg_attr(not(feature = "array"), expect(unused_variables))]
    fn add_overrides(&self, draft: &mut Draft, positions: &[usize]) -> Result<(), Diagnostic> {
        #[cfg(feature = "array")]
        for &position in positions {
            let applied = &draft.overrides[position];
            draft.merged.overrides.push(applied.written().clone());
            self.add(draft, FoldStep::Layer(applied.values().clone()))?;
        }
        Ok(())
    }

    fn add_defaults(&self, draft: &mut Draft, other: Option<Outcome>) -> Result<(), Diagnostic> {
        if let Some((config, diagnostics)) = other.and_then(Outcome::unless_missing) {
            draft.report.add_all(diagnostics)?;
            if config.tree().children().next().is_some() {
                self.add(draft, FoldStep::Defaults(config.tree().clone()))?;
                draft.merged.defaults = Some(config);
            }
        }
        if let Some(defaults) = &self.settings.defaults {
            let defaults = self.expand(defaults.clone(), &mut draft.report)?;
            self.add(draft, FoldStep::Defaults(defaults))?;
        } else if draft.content == Content::NoFile && draft.merged.defaults.is_none() {
            draft.content = Content::Missing;
            let message = "cannot find a config in the file's folder, or any above it";
            draft.report.add(Diagnostic::error(Code::Io, message))?;
        }
        Ok(())
    }

    fn add_assignments(&self, draft: &mut Draft) -> Result<(), Diagnostic> {
        let parse = |text: &str| {
            let document = self.finder.files.reader().parse("value.json", text).ok()?;
            document.root().ok().cloned()
        };
        for assignment in &self.settings.assignments {
            let resolved = match assignment {
                Ok(it) => it.resolve(&draft.merged.tree, |above| self.declared(above), parse),
                Err(error) => Err(error.clone()),
            };
            if let Some((keys, value)) = draft.report.check(resolved)? {
                self.add(draft, FoldStep::Set(keys, value))?;
            } else if draft.content != Content::Missing {
                draft.content = Content::Incomplete;
            }
        }
        Ok(())
    }

    /// The keys that the schema knows below these.
    #[cfg_attr(not(feature = "schema"), expect(unused_variables))]
    fn declared(&self, above: &[Key]) -> Vec<&str> {
        #[cfg(feature = "schema")]
        if let Some(Ok(schema)) = self.schema.as_ref().map(|compiled| &compiled.schema) {
            return schema.property_names(above);
        }
        Vec::new()
    }

    fn finish(&self, draft: &mut Draft) -> Result<(), Diagnostic> {
        let Merged { tree, layers, project, .. } = &mut draft.merged;
        let Some(entry) = layers.last() else { return Ok(()) };
        let disk = SnapshotDisk::new(self.finder.files);
        let anchors =
            Anchors::new(&disk, entry.file(), entry.folder()).in_project(project.folder.as_deref());
        for step in &self.settings.finish {
            *tree = attempt(mem::take(tree), &mut draft.report, |tree, _| {
                step(tree, layers, &anchors).map_err(|error| error.at(entry.written().origin()))
            })?;
        }
        Ok(())
    }

    #[cfg_attr(not(feature = "schema"), expect(unused_variables))]
    fn validate(
        &self,
        config: &Config,
        content: Content,
        earlier: &[Diagnostic],
    ) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        #[cfg(feature = "schema")]
        found.extend(match (self.schema.as_ref().map(|compiled| &compiled.schema), content) {
            (Some(Ok(schema)), Content::Incomplete) => schema.validate_incomplete(config.tree()),
            (Some(Ok(schema)), _) => schema.validate(config.tree()),
            (Some(Err(error)), _) => vec![error.clone()],
            (None, _) => Vec::new(),
        });
        if found.is_empty() {
            self.settings.validate.iter().for_each(|validate| validate(config, &mut found));
        }
        // To blame a value that an earlier step refused is to report one mistake twice.
        let place = |each: &Diagnostic| each.origin().map(|at| (at.file().to_owned(), at.range()));
        let errors = earlier.iter().filter(|each| each.severity() == Severity::Error);
        let refused: HashSet<_> = errors.filter_map(place).collect();
        found.retain(|each| place(each).is_none_or(|place| !refused.contains(&place)));
        found.into_iter().map(|each| each.at(config.tree().origin())).collect()
    }
}
