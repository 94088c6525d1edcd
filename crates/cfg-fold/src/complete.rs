//! The second half of a fold: what lies over and under the files.

use std::{fmt, mem};

use cfg_extends::SnapshotDisk;
use cfg_merge::FoldStep;
use cfg_read::Snapshot;
use cfg_resolve::Anchors;
use cfg_tree::{Diagnostic, Key, Node, Report};

use crate::folded::Folded;
use crate::settings::{Settings, attempt};

/// What one load adds to a [`Pipeline`](crate::Pipeline)'s settings. By default there is nothing.
#[derive(Default)]
#[non_exhaustive]
pub struct Extras<'a> {
    /// The overrides to fold on top, from [`Folded::overrides_for`].
    pub overrides: &'a [usize],
    /// Defaults that come before the pipeline's own.
    pub defaults: Option<&'a Node>,
    /// The keys whose spelling a variable's name may take, beside those that are there.
    pub declared_keys: Option<&'a DeclaredKeys<'a>>,
}

/// Gives the keys that a schema knows below these.
pub type DeclaredKeys<'a> = dyn Fn(&[Key]) -> Vec<&'a str> + 'a;

pub(crate) fn run(
    settings: &Settings,
    folded: &mut Folded,
    files: &Snapshot<'_>,
    extras: &Extras<'_>,
    report: &mut Report,
) -> Result<(), Diagnostic> {
    folded.history.take();
    let mut completion = Completion { settings, folded, files, report };
    #[cfg(feature = "array")]
    completion.add_overrides(extras.overrides)?;
    completion.add_defaults(extras.defaults)?;
    completion.add_assignments(extras.declared_keys)?;
    completion.finish()
}

struct Completion<'a> {
    settings: &'a Settings,
    folded: &'a mut Folded,
    files: &'a Snapshot<'a>,
    report: &'a mut Report,
}

impl Completion<'_> {
    #[cfg(feature = "array")]
    fn add_overrides(&mut self, positions: &[usize]) -> Result<(), Diagnostic> {
        let Some(listed) = self.folded.listed_overrides.take() else { return Ok(()) };
        for applied in positions.iter().filter_map(|&position| listed.get(position)) {
            self.folded.applied_overrides.push(applied.written().clone());
            self.add(FoldStep::Layer(applied.values().clone()))?;
        }
        Ok(())
    }

    fn add_defaults(&mut self, first: Option<&Node>) -> Result<(), Diagnostic> {
        if let Some(defaults) = first {
            self.add(FoldStep::Defaults(defaults.clone()))?;
        }
        if let Some(defaults) = &self.settings.defaults {
            let defaults = self.settings.expand(defaults.clone(), self.report)?;
            self.add(FoldStep::Defaults(defaults))?;
        }
        Ok(())
    }

    fn add_assignments(&mut self, declared: Option<&DeclaredKeys<'_>>) -> Result<(), Diagnostic> {
        let reader = self.files.reader();
        let parse = |text: &str| reader.parse("value.json", text).ok()?.root().ok().cloned();
        let declared = |above: &[Key]| declared.map(|keys| keys(above)).unwrap_or_default();
        for assignment in &self.settings.assignments {
            let resolved = match assignment {
                Ok(assignment) => assignment.resolve(&self.folded.tree, declared, parse),
                Err(error) => Err(error.clone()),
            };
            match self.report.check(resolved)? {
                Some((keys, value)) => self.add(FoldStep::Set(keys, value))?,
                None => self.folded.is_incomplete = true,
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<(), Diagnostic> {
        let Folded { tree, layers, project_folder, .. } = self.folded;
        let Some(entry) = layers.last() else { return Ok(()) };
        let disk = SnapshotDisk::new(self.files);
        let anchors =
            Anchors::new(&disk, entry.file(), entry.folder()).in_project(project_folder.as_deref());
        *tree = self.settings.finish.iter().try_fold(mem::take(tree), |tree, step| {
            attempt(tree, self.report, |tree, _| {
                step(tree, layers, &anchors).map_err(|error| error.at(entry.written().origin()))
            })
        })?;
        Ok(())
    }

    fn add(&mut self, step: FoldStep) -> Result<(), Diagnostic> {
        let Folded { tree, steps, .. } = self.folded;
        *tree = self.settings.rules.apply(mem::take(tree), &step, self.report)?;
        steps.push(step);
        Ok(())
    }
}

impl fmt::Debug for Extras<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Extras").field("overrides", &self.overrides).finish_non_exhaustive()
    }
}
