//! `check`.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use cfg_loader::Diagnostic;

use crate::batch::{self, Outcome, identity};
use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::inputs::Inputs;
use crate::loaded::Status;
use crate::options::{BatchOptions, DialectArgs, RecordFormat, Subject};
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct CheckArgs {
    /// Config files or project folders
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    dialect: DialectArgs,
    #[command(flatten)]
    batch: BatchOptions,
    /// Write for people, or one JSON record for each input
    #[arg(long, default_value = "human")]
    format: RecordFormat,
}

pub(crate) fn run(args: &CheckArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let loaders = Loaders::new(&args.dialect, terminal.working_folder())?;
    let inputs = Inputs::read(&args.paths, args.batch.paths_from.as_deref())?;
    let work = |input: &Path| {
        Outcome::without_config(input, loaders.load(input, args.subject), args.format)
    };
    let (paths, mut tally) = (Vec::from_iter(inputs.paths()), Tally::default());
    batch::run(&paths, &args.batch, terminal, work, |input, outcome, _| tally.add(input, outcome))?;
    if args.format == RecordFormat::Human {
        tally.report(terminal)?;
    }
    Ok(())
}

/// What `check` has seen. An error in a shared base is kept once, with the inputs that it hit.
#[derive(Default)]
struct Tally {
    statuses: Vec<Status>,
    findings: Vec<Finding>,
    positions: HashMap<String, usize>,
}

struct Finding {
    diagnostic: Diagnostic,
    count: usize,
    examples: Vec<String>,
}

impl Tally {
    const EXAMPLES: usize = 3;

    fn add(&mut self, input: &Path, outcome: &Outcome) {
        self.statuses.push(outcome.status);
        for diagnostic in &outcome.diagnostics {
            let position = match self.positions.entry(identity(diagnostic)) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(slot) => {
                    self.findings.push(Finding {
                        diagnostic: diagnostic.clone(),
                        count: 0,
                        examples: Vec::new(),
                    });
                    *slot.insert(self.findings.len() - 1)
                }
            };
            let finding = &mut self.findings[position];
            finding.count += 1;
            if finding.count <= Self::EXAMPLES {
                finding.examples.push(format!("`{}`", input.display()));
            }
        }
    }

    fn report(self, terminal: &mut Terminal) -> io::Result<()> {
        for Finding { mut diagnostic, count, examples } in self.findings {
            if count > 1 {
                let more = if count > Self::EXAMPLES { ", ..." } else { "" };
                diagnostic = diagnostic.with_note(format!(
                    "this affects {count} inputs: {}{more}",
                    examples.join(", ")
                ));
            }
            terminal.report(&diagnostic);
        }
        terminal.count_the_rest();
        let count = |status| self.statuses.iter().filter(|&&each| each == status).count();
        let (ok, missing, invalid) =
            (count(Status::Ok), count(Status::Missing), count(Status::Error));
        writeln!(
            terminal,
            "{} checked: {ok} ok, {missing} missing, {invalid} invalid",
            self.statuses.len()
        )
    }
}
