//! `sources`.

use std::borrow::Cow;
use std::io;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use cfg_loader::{Code, Diagnostic, LoadError, printable};
use cfg_tsconfig::{Sources, Tsconfigs};
use serde::Serialize;

use crate::batch::{self, Outcome};
use crate::failure::Failure;
use crate::inputs::Inputs;
use crate::loaded::{Loaded, Status};
use crate::options::{BatchOptions, Extensions, RecordFormat};
use crate::records::{self, Record};
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct SourcesArgs {
    /// tsconfig files, or folders that have a tsconfig.json
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    paths: Vec<PathBuf>,
    /// List the files of a config with errors too, as far as it can be read
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    extensions: Extensions,
    #[command(flatten)]
    batch: BatchOptions,
    /// Write one path a line, or one JSON record for each input
    #[arg(long, default_value = "human")]
    format: RecordFormat,
}

#[derive(Serialize)]
struct SourcesRecord<'a> {
    #[serde(flatten)]
    common: Record<'a>,
    sources: Vec<Cow<'a, str>>,
}

pub(crate) fn run(args: &SourcesArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    // Never dropped: the process is about to end, and the caches are large.
    let tsconfigs = ManuallyDrop::new(Tsconfigs::new().with_extensions(&args.extensions.endings));
    let folder = terminal.working_folder().to_owned();
    let inputs = Inputs::read(&args.paths, args.batch.paths_from.as_deref())?;
    let work = |input: &Path| {
        let path = folder.join(input);
        match tsconfigs.load(&path) {
            Ok(config) => listed(input, &tsconfigs.sources(&config), args),
            Err(error) if args.partial && !error.is_missing() => {
                listed(input, &tsconfigs.sources(&tsconfigs.load_partial(&path)), args)
            }
            Err(error) => Outcome::without_config(input, advised(error, input), args.format),
        }
    };
    batch::run(&inputs.paths(), &args.batch, terminal, work, batch::report_once())
}

fn advised(error: LoadError, input: &Path) -> Loaded {
    let mut loaded = Loaded::from(Err(error));
    if let [error] = &mut loaded.errors[..]
        && error.code() == Code::Script
        && error.file().is_some_and(|file| file.file_name() == input.file_name())
    {
        *error = Diagnostic::error(Code::Script, error.message())
            .at(error.origin())
            .with_help("`sources` takes a tsconfig; for a source file, use `which`");
    }
    loaded
}

fn listed(input: &Path, sources: &Sources, args: &SourcesArgs) -> io::Result<Outcome> {
    let warnings = [sources.config().warnings(), sources.warnings()].concat();
    let (errors, has_warnings) = (sources.config().errors(), !warnings.is_empty());
    let (status, word) =
        if errors.is_empty() { (Status::Ok, "ok") } else { (Status::Error, "error") };
    let files = sources.files().iter().map(|file| file.to_string_lossy());
    if args.format == RecordFormat::Jsonl {
        let common = Record { errors, warnings: &warnings, ..Record::new(input, word) };
        let output = records::json(&SourcesRecord { common, sources: files.collect() })? + "\n";
        return Ok(Outcome { status, has_warnings, output, diagnostics: Vec::new() });
    }
    let mut output = String::new();
    if args.paths.len() > 1 || args.batch.paths_from.is_some() {
        output.extend(["// ", &printable(&input.to_string_lossy()), "\n"]);
    }
    for file in files {
        output.extend([&printable(&file), "\n"]);
    }
    Ok(Outcome { status, has_warnings, output, diagnostics: [&warnings, errors].concat() })
}
