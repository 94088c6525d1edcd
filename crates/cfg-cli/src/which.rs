//! `which`.

use std::borrow::Cow;
use std::io;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use cfg_loader::{Batch, Diagnostic, Loader, Renderer, printable};
use cfg_tsconfig::{OwnerFinder, Tsconfig, Tsconfigs};
use serde::Serialize;

use crate::batch::{self, Outcome};
use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::inputs::{BLOCK_BYTES, Block, Inputs};
use crate::loaded::Status;
use crate::options::{BatchOptions, DialectArgs, RecordFormat};
use crate::records::{self, Record};
use crate::terminal::Terminal;
use crate::tsconfig::owner;

#[derive(Debug, clap::Args)]
pub(crate) struct WhichArgs {
    /// Source files, which need not exist
    #[arg(value_name = "FILE", required_unless_present = "paths_from")]
    paths: Vec<PathBuf>,
    /// Tell what was tried, and what decided
    #[arg(long)]
    why: bool,
    #[command(flatten)]
    dialect: DialectArgs,
    #[command(flatten)]
    batch: BatchOptions,
    /// Write for people, or one JSON record for each file
    #[arg(long, default_value = "human")]
    format: RecordFormat,
}

/// The config of one source file.
#[derive(Default)]
struct Answer<'a> {
    file: Option<Cow<'a, Path>>,
    /// A sentence for each step, under `--why`.
    why: Vec<String>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct WhichRecord<'a> {
    #[serde(flatten)]
    common: Record<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    why: &'a [String],
}

pub(crate) fn run(args: &WhichArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let (folder, renderer) = (terminal.working_folder().to_owned(), terminal.renderer());
    let loaders = Loaders::new(&args.dialect, &folder)?;
    let inputs = Inputs::read(&args.paths, args.batch.paths_from.as_deref())?;
    let owners = loaders.owners()?;
    // A finder is passed on from block to block, as it remembers folders. None is ever dropped.
    let finders = ManuallyDrop::new(Mutex::new(Vec::new()));
    let idle = || finders.lock().unwrap_or_else(PoisonError::into_inner);
    let work = |&block: &Block<'_>| {
        let mut answers = Answers::new(args, &renderer);
        if let Some(owners) = owners {
            let mut finder = idle().pop().unwrap_or_else(|| owners.owner_finder());
            answers.add_owners(block, owners, &mut finder)?;
            idle().push(finder);
        } else {
            for (input, text) in block.paths_with_text() {
                let source = folder.join(input);
                let answer = searched(loaders.main(), &source, args.why, &renderer);
                answers.add(&text, answer)?;
            }
        }
        io::Result::Ok(answers.outcome)
    };
    let batch = args.batch.jobs.into_iter().fold(Batch::new(), Batch::jobs);
    let mut report = batch::report_once();
    Ok(batch.try_for_each(&inputs.blocks(), work, |outcome| {
        let outcome = outcome?;
        report(&(), &outcome, terminal);
        outcome.write(terminal)
    })?)
}

/// The answers for one block of inputs.
struct Answers<'a> {
    args: &'a WhichArgs,
    renderer: &'a Renderer,
    outcome: Outcome,
    /// The latest configs, with their paths as people see them. Neighbours share a few.
    shown: Vec<(PathBuf, String)>,
}

impl<'a> Answers<'a> {
    fn new(args: &'a WhichArgs, renderer: &'a Renderer) -> Self {
        let (output, diagnostics) = (String::with_capacity(BLOCK_BYTES * 3), Vec::new());
        let outcome = Outcome { status: Status::Ok, has_warnings: false, output, diagnostics };
        Self { args, renderer, outcome, shown: Vec::new() }
    }

    fn add_owners(
        &mut self,
        block: Block<'_>,
        owners: &Tsconfigs,
        finder: &mut OwnerFinder<'_>,
    ) -> io::Result<()> {
        let mut warnings = Vec::new();
        for (input, text) in block.paths_with_text() {
            let owner = finder.find(input, &mut warnings);
            let file = owner.as_ref().map(Tsconfig::file);
            if self.args.format == RecordFormat::Human && !self.args.why && warnings.is_empty() {
                self.add_line(&text, file, "unowned");
                continue;
            }
            let (file, warnings) = (file.map(Cow::Borrowed), std::mem::take(&mut warnings));
            let mut answer = Answer { file, warnings, ..Answer::default() };
            if self.args.why {
                let lists_all = self.args.format == RecordFormat::Jsonl;
                answer.why = owner::reasons(&owners.attempts(input), lists_all, self.renderer);
            }
            self.add(&text, answer)?;
        }
        Ok(())
    }

    fn add(&mut self, input: &str, answer: Answer<'_>) -> io::Result<()> {
        let Answer { file, why, mut errors, mut warnings } = answer;
        let word = match (&file, &errors[..]) {
            (_, [_, ..]) => "error",
            (Some(_), []) => "owned",
            (None, []) => "unowned",
        };
        if !errors.is_empty() {
            self.outcome.status = Status::Error;
        }
        self.outcome.has_warnings |= !warnings.is_empty();
        if self.args.format == RecordFormat::Jsonl {
            let common = Record {
                errors: &errors,
                warnings: &warnings,
                ..Record::new(input.as_ref(), word)
            };
            let file = file.as_deref().map(Path::to_string_lossy);
            self.outcome.output += &records::json(&WhichRecord { common, file, why: &why })?;
            self.outcome.output.push('\n');
            return Ok(());
        }
        self.add_line(input, file.as_deref(), word);
        for step in why {
            self.outcome.output.extend(["  ", &printable(&step), "\n"]);
        }
        self.outcome.diagnostics.append(&mut warnings);
        self.outcome.diagnostics.append(&mut errors);
        Ok(())
    }

    fn add_line(&mut self, input: &str, file: Option<&Path>, without_file: &str) {
        self.outcome.output += &printable(input);
        self.outcome.output += ": ";
        match file {
            Some(file) => self.add_path(file),
            None => self.outcome.output += without_file,
        }
        self.outcome.output.push('\n');
    }

    fn add_path(&mut self, file: &Path) {
        const RECENT: usize = 4;
        let mut recent = self.shown.iter().rev().take(RECENT);
        if let Some((_, shown)) = recent.find(|(each, _)| each.as_os_str() == file.as_os_str()) {
            return self.outcome.output.push_str(shown);
        }
        let shown = self.renderer.path(file);
        self.outcome.output += &shown;
        self.shown.push((file.to_owned(), shown));
    }
}

/// The answer of a loader with search places, or with a file for each project.
fn searched(loader: &Loader, source: &Path, why: bool, renderer: &Renderer) -> Answer<'static> {
    let (mut files, dependencies) = match loader.find_for(source) {
        Ok(found) => found,
        Err(error) => return Answer { errors: error.errors().to_vec(), ..Answer::default() },
    };
    let mut answer = Answer { file: files.pop().map(Cow::Owned), ..Answer::default() };
    if why {
        let mut absent = dependencies.absent();
        let places = loader.search_places();
        let rank = |path: &Path| places.iter().position(|place| path.ends_with(place.path()));
        absent.sort_by_key(|path| (std::cmp::Reverse(path.components().count()), rank(path)));
        let say = |path: &Path, what| format!("{} {what}", renderer.path(path));
        answer.why.extend(absent.iter().map(|path| say(path, "does not exist")));
        answer.why.extend(answer.file.iter().map(|file| say(file, "is the nearest config")));
        answer.why.extend(files.iter().rev().map(|file| say(file, "is a lower layer")));
    }
    answer
}
