//! `sources`.

use std::borrow::Cow;
use std::io;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use cfg_loader::printable;
use cfg_tsconfig::{Sources, Tsconfigs};
use serde::Serialize;

use crate::batch::{self, Outcome};
use crate::failure::Failure;
use crate::inputs::Inputs;
use crate::loaded::Status;
use crate::options::{BatchOptions, Extensions, RecordFormat};
use crate::records::{self, Record};
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct SourcesArgs {
    /// tsconfig files, or folders that have a tsconfig.json
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    paths: Vec<PathBuf>,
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
    let work = |input: &Path| match tsconfigs.load(folder.join(input)) {
        Ok(config) => listed(input, &tsconfigs.sources(&config), args),
        Err(error) => Outcome::without_config(input, Err(error).into(), args.format),
    };
    batch::run(&Vec::from_iter(inputs.paths()), &args.batch, terminal, work, batch::report_once())
}

fn listed(input: &Path, sources: &Sources, args: &SourcesArgs) -> io::Result<Outcome> {
    let warnings = [sources.config().warnings(), sources.warnings()].concat();
    let (status, has_warnings) = (Status::Ok, !warnings.is_empty());
    let files = sources.files().iter().map(|file| file.to_string_lossy());
    if args.format == RecordFormat::Jsonl {
        let common = Record { warnings: &warnings, ..Record::new(input, "ok") };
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
    Ok(Outcome { status, has_warnings, output, diagnostics: warnings })
}
