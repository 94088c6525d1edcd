//! `check`.

mod github;
mod output;
mod repository;
mod summary;
mod tally;

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use cfg_check::Check;

use self::output::Format;
use self::tally::Tally;
use crate::batch::{self, Outcome};
use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::inputs::Inputs;
use crate::loaded::Status;
use crate::options::{BatchOptions, DialectArgs, RecordFormat, Subject};
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct CheckArgs {
    /// Config files or project folders [default: every config at or below the working folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Check every config at or below each PATH
    #[arg(long, short, conflicts_with = "for_file")]
    recursive: bool,
    /// Skip what this pattern matches, written as in .gitignore; may be repeated
    #[arg(long, value_name = "PATTERN")]
    exclude: Vec<String>,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    dialect: DialectArgs,
    #[command(flatten)]
    batch: BatchOptions,
    /// Write for people, one JSON record for each input, or annotations for GitHub Actions
    #[arg(long, default_value = "human")]
    format: Format,
}

pub(crate) fn run(args: &CheckArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    match check(args, terminal) {
        Err(Failure::Diagnostics(faults)) => Ok(args.format.faults(&faults, terminal)?),
        outcome => outcome,
    }
}

fn check(args: &CheckArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let loaders = Loaders::new(&args.dialect, terminal.working_folder())?;
    let inputs = Inputs::read(&args.paths, args.batch.paths_from.as_deref())?;
    let paths = inputs.paths();
    if args.paths.is_empty() && args.batch.paths_from.is_none() {
        check_below(&[Path::new(".")], args, &loaders, terminal)
    } else if args.recursive {
        check_below(&paths, args, &loaders, terminal)
    } else {
        check_each(&paths, args, &loaders, terminal)
    }
}

fn check_below(
    folders: &[&Path],
    args: &CheckArgs,
    loaders: &Loaders<'_>,
    terminal: &mut Terminal,
) -> Result<(), Failure> {
    if args.subject.is_source {
        return Err(Failure::Usage("`--for` needs a PATH"));
    }
    let (main, DialectArgs { preset, spec, rules, schema, .. }) = (loaders.main(), &args.dialect);
    let knows_its_files = main.project_file().is_some() || !main.search_places().is_empty();
    if (spec.is_some() || rules.is_some()) && !knows_its_files {
        return Err(Failure::Usage(
            "this loader does not say what its files are called: name them, or use a spec with \
             `projectRelativeFilePath` or `searchPlaces`",
        ));
    }
    if schema.is_some() && preset.is_none() && spec.is_none() {
        return Err(Failure::Usage(
            "one schema cannot fit every kind of config: add `--preset`, or name the files",
        ));
    }
    let check = args.exclude.iter().fold(Check::new(loaders.catalog()?), Check::exclude);
    // Never dropped, like the other loaders.
    let check = ManuallyDrop::new(args.batch.jobs.into_iter().fold(check, Check::jobs));
    repository::run(&check, folders, args.format, terminal)
}

fn check_each(
    paths: &[&Path],
    args: &CheckArgs,
    loaders: &Loaders<'_>,
    terminal: &mut Terminal,
) -> Result<(), Failure> {
    if !args.exclude.is_empty() {
        return Err(Failure::Usage("with a PATH, `--exclude` needs `--recursive`"));
    }
    let format = match args.format {
        Format::Jsonl => RecordFormat::Jsonl,
        Format::Human | Format::Github => RecordFormat::Human,
    };
    let work =
        |input: &Path| Outcome::without_config(input, loaders.load(input, args.subject), format);
    let (mut tally, mut statuses) = (Tally::default(), Vec::new());
    batch::run(paths, &args.batch, terminal, work, |input, outcome, _| {
        statuses.push(outcome.status);
        outcome.diagnostics.iter().for_each(|each| tally.add(input, each));
    })?;
    args.format.faults(&tally.into_diagnostics("inputs"), terminal)?;
    let [ok, missing, invalid] = [Status::Ok, Status::Missing, Status::Error]
        .map(|status| statuses.iter().filter(|&&each| each == status).count());
    let summary = format!("{} checked: {ok} ok, {missing} missing, {invalid} invalid", paths.len());
    Ok(args.format.summary(&summary, terminal)?)
}
