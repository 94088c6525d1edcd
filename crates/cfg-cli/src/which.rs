//! `which`.

use std::fmt::Write;
use std::io;
use std::path::{Path, PathBuf};

use cfg_loader::{Diagnostic, Loader, Renderer, printable};
use cfg_tsconfig::Tsconfigs;
use serde::Serialize;

use crate::batch::{self, Outcome};
use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::inputs::Inputs;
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
pub(crate) struct Answer {
    pub(crate) file: Option<PathBuf>,
    /// A sentence for each step, under `--why`.
    pub(crate) why: Vec<String>,
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct WhichRecord<'a> {
    #[serde(flatten)]
    common: Record<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<std::borrow::Cow<'a, str>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    why: &'a [String],
}

pub(crate) fn run(args: &WhichArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let (folder, renderer) = (terminal.working_folder().to_owned(), terminal.renderer());
    let loaders = Loaders::new(&args.dialect, &folder)?;
    let inputs = Inputs::read(&args.paths, args.batch.paths_from.as_deref())?;
    let owners = loaders.owners()?;
    let work = |input: &Path| {
        let source = cfg_loader::join(&folder, input);
        let answer = match owners {
            Some(owners) => owned(owners, &source, args.why, &renderer),
            None => searched(loaders.main(), &source, args.why, &renderer),
        };
        answer.into_outcome(input, args.format, &renderer)
    };
    batch::run(&Vec::from_iter(inputs.paths()), &args.batch, terminal, work, batch::report_once())
}

/// The answer for tsconfigs.
fn owned(owners: &Tsconfigs, source: &Path, why: bool, renderer: &Renderer) -> Answer {
    let ownership = if why { owners.explain_ownership(source) } else { owners.ownership(source) };
    Answer {
        file: ownership.owner().map(|owner| owner.file().to_owned()),
        why: if why { owner::reasons(&ownership, renderer) } else { Vec::new() },
        errors: Vec::new(),
        warnings: ownership.warnings().to_vec(),
    }
}

/// The answer of a loader with search places, or with a file for each project.
fn searched(loader: &Loader, source: &Path, why: bool, renderer: &Renderer) -> Answer {
    let (mut files, dependencies) = match loader.find_for(source) {
        Ok(found) => found,
        Err(error) => return Answer { errors: error.errors().to_vec(), ..Answer::default() },
    };
    let mut answer = Answer { file: files.pop(), ..Answer::default() };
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

impl Answer {
    fn into_outcome(
        self,
        input: &Path,
        format: RecordFormat,
        renderer: &Renderer,
    ) -> io::Result<Outcome> {
        let Self { file, why, errors, warnings } = self;
        let (status, word) = match (&file, &errors[..]) {
            (_, [_, ..]) => (Status::Error, "error"),
            (Some(_), []) => (Status::Ok, "owned"),
            (None, []) => (Status::Ok, "unowned"),
        };
        let has_warnings = !warnings.is_empty();
        if format == RecordFormat::Jsonl {
            let common =
                Record { errors: &errors, warnings: &warnings, ..Record::new(input, word) };
            let file = file.as_deref().map(Path::to_string_lossy);
            let output = records::json(&WhichRecord { common, file, why: &why })? + "\n";
            return Ok(Outcome { status, has_warnings, output, diagnostics: Vec::new() });
        }
        let owner = file.map_or_else(|| word.to_owned(), |file| renderer.path(&file));
        let mut output = [&*printable(&input.to_string_lossy()), ": ", &owner, "\n"].concat();
        for step in why {
            let _ = writeln!(output, "  {}", printable(&step));
        }
        Ok(Outcome { status, has_warnings, output, diagnostics: [warnings, errors].concat() })
    }
}
