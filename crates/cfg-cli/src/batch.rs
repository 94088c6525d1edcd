//! Running a command on many inputs.

use std::io::{self, Write};
use std::path::Path;

use cfg_loader::{Batch, Diagnostic};

use crate::failure::Failure;
use crate::loaded::{Loaded, Status};
use crate::options::{BatchOptions, RecordFormat};
use crate::progress::Progress;
use crate::terminal::Terminal;

/// All that is kept of one input. It is made on the worker, so that no config outlives its load.
pub(crate) struct Outcome {
    pub(crate) status: Status,
    pub(crate) has_warnings: bool,
    pub(crate) output: String,
    /// For people. Under `--format jsonl` they are in the output instead.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Outcome {
    /// How a load ended, for a command that does not print the config.
    pub(crate) fn without_config(
        input: &Path,
        loaded: Loaded,
        format: RecordFormat,
    ) -> io::Result<Self> {
        let (status, has_warnings) = (loaded.status, !loaded.warnings.is_empty());
        let (output, diagnostics) = match format {
            RecordFormat::Jsonl => (loaded.record(input, None)?, Vec::new()),
            RecordFormat::Human => (String::new(), loaded.into_diagnostics()),
        };
        Ok(Self { status, has_warnings, output, diagnostics })
    }

    /// Writes its output, and counts it toward the exit status.
    pub(crate) fn write(&self, terminal: &mut Terminal) -> io::Result<()> {
        if self.status != Status::Ok {
            terminal.fail();
        }
        if self.has_warnings {
            terminal.note_a_warning();
        }
        terminal.write_all(self.output.as_bytes())
    }
}

/// Works on each path, and in their order calls `take`, then writes the output.
pub(crate) fn run(
    paths: &[&Path],
    options: &BatchOptions,
    terminal: &mut Terminal,
    work: impl Fn(&Path) -> io::Result<Outcome> + Sync,
    mut take: impl FnMut(&Path, &Outcome, &mut Terminal),
) -> Result<(), Failure> {
    let mut progress = Progress::new(paths.len());
    let batch = options.jobs.into_iter().fold(Batch::new(), Batch::jobs);
    let work = |&input: &_| work(input).map(|outcome| (input, outcome));
    Ok(batch.try_for_each(paths, work, |result| {
        let (input, outcome) = result?;
        if !outcome.output.is_empty() || !outcome.diagnostics.is_empty() {
            progress.hide();
        }
        take(input, &outcome, terminal);
        outcome.write(terminal)?;
        progress.advance(terminal)
    })?)
}

/// A `take` for [`run`] that reports each diagnostic once, however many inputs have it.
pub(crate) fn report_once<I: ?Sized>() -> impl FnMut(&I, &Outcome, &mut Terminal) {
    let mut reported = std::collections::HashSet::new();
    move |_, outcome, terminal| {
        for diagnostic in &outcome.diagnostics {
            if reported.insert(identity(diagnostic)) {
                terminal.report(diagnostic);
            }
        }
    }
}

/// What makes two inputs' diagnostics the same one. Their notes and chains may differ.
pub(crate) fn identity(diagnostic: &Diagnostic) -> String {
    let place = diagnostic.origin().map(|origin| (origin.file(), origin.range().start));
    format!("{:?} {place:?} {}", diagnostic.file(), diagnostic.message())
}
