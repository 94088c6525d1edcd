//! `show`, `check` and `files`.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use cfg_loader::{Batch, Config, Diagnostic, printable};

use crate::dialect::{Loaders, Refusal};
use crate::failure::Failure;
use crate::inputs::Inputs;
use crate::options::{DialectArgs, RecordFormat};
use crate::progress::Progress;
use crate::records::{self, Record};
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct BatchArgs {
    /// Config files or project folders
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    pub(crate) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) dialect: DialectArgs,
    /// Read more paths from this file, one a line, or with - from standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) paths_from: Option<PathBuf>,
    /// Write for people, or one JSON record for each input
    #[arg(long, default_value = "human")]
    pub(crate) format: RecordFormat,
    /// Load on this many threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct FilesArgs {
    /// A config file or a project folder
    pub(crate) path: PathBuf,
    #[command(flatten)]
    pub(crate) dialect: DialectArgs,
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Ok,
    Missing,
    Error,
}

/// All that is kept of one load. It is made on the worker, so that no config outlives its load.
struct Outcome<'a> {
    input: &'a Path,
    status: Status,
    output: String,
    /// For people. Under `--format jsonl` they are in the output instead.
    diagnostics: Vec<Diagnostic>,
}

pub(crate) fn show(args: &BatchArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let mut reported = HashSet::new();
    run(args, true, terminal, |outcome, terminal| {
        for diagnostic in &outcome.diagnostics {
            if reported.insert(identity(diagnostic)) {
                terminal.report(diagnostic);
            }
        }
    })
}

pub(crate) fn check(args: &BatchArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let mut tally = Tally::default();
    run(args, false, terminal, |outcome, _| tally.add(outcome))?;
    if args.format == RecordFormat::Human {
        tally.report(terminal)?;
    }
    Ok(())
}

pub(crate) fn files(args: &FilesArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let config =
        Loaders::new(&args.dialect, terminal.working_folder())?.load_one(&args.path, terminal)?;
    for file in config.files() {
        writeln!(terminal, "{}", printable(&file.to_string_lossy()))?;
    }
    Ok(())
}

fn run(
    args: &BatchArgs,
    with_config: bool,
    terminal: &mut Terminal,
    mut take: impl FnMut(&Outcome<'_>, &mut Terminal),
) -> Result<(), Failure> {
    let loaders = Loaders::new(&args.dialect, terminal.working_folder())?;
    let inputs = Inputs::read(&args.paths, args.paths_from.as_deref())?;
    let paths: Vec<&Path> = inputs.paths().collect();
    let is_batch = paths.len() > 1 || args.paths_from.is_some();
    let work = |&input: &_| -> io::Result<Outcome<'_>> {
        let loaded = loaders.load(input);
        let status = match &loaded {
            Ok(_) => Status::Ok,
            Err(refusal) if refusal.is_missing => Status::Missing,
            Err(_) => Status::Error,
        };
        let (output, diagnostics) = match (args.format, loaded) {
            (RecordFormat::Jsonl, loaded) => (record(input, &loaded, with_config)?, Vec::new()),
            (_, Ok(config)) if with_config => {
                (pretty(is_batch.then_some(input), &config), config.warnings().to_vec())
            }
            (_, Ok(config)) => (String::new(), config.warnings().to_vec()),
            (_, Err(refusal)) => (String::new(), [refusal.warnings, refusal.errors].concat()),
        };
        Ok(Outcome { input, status, output, diagnostics })
    };
    let mut progress = Progress::new(paths.len());
    let batch = args.jobs.into_iter().fold(Batch::new(), Batch::jobs);
    Ok(batch.try_for_each(&paths, work, |outcome| {
        let outcome = outcome?;
        if outcome.status != Status::Ok {
            terminal.fail();
        }
        if with_config || !outcome.output.is_empty() {
            progress.hide();
        }
        take(&outcome, terminal);
        terminal.write_all(outcome.output.as_bytes())?;
        progress.advance(terminal)
    })?)
}

fn record(input: &Path, loaded: &Result<Config, Refusal>, with_config: bool) -> io::Result<String> {
    let record = match loaded {
        Ok(config) => Record {
            config: with_config.then(|| config.tree()),
            warnings: config.warnings(),
            ..Record::new(input, "ok")
        },
        Err(Refusal { is_missing: true, warnings, .. }) => {
            Record { warnings, ..Record::new(input, "missing") }
        }
        Err(Refusal { errors, warnings, .. }) => {
            Record { errors, warnings, ..Record::new(input, "error") }
        }
    };
    Ok(records::json(&record)? + "\n")
}

fn pretty(heading: Option<&Path>, config: &Config) -> String {
    let heading = heading.map(|input| format!("// {}", input.display()));
    let json = format!("{:#}", config.tree());
    heading.as_deref().into_iter().chain(json.lines()).map(|line| printable(line) + "\n").collect()
}

/// What makes two inputs' diagnostics the same one. Their notes and chains may differ.
fn identity(diagnostic: &Diagnostic) -> String {
    let place = diagnostic.origin().map(|origin| origin.range().start);
    format!("{:?} {place:?} {}", diagnostic.file(), diagnostic.message())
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

    fn add(&mut self, outcome: &Outcome<'_>) {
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
                finding.examples.push(format!("`{}`", outcome.input.display()));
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
