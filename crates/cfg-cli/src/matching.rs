//! `match`.

mod answer;
mod history;
mod source;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use cfg_loader::Batch;
use cfg_loader::array::ConfigArray;
use clap::ArgGroup;

use self::answer::{Answer, Lines};
pub(crate) use self::history::FileHistory;
pub(crate) use self::source::ArrayArgs;
use crate::failure::Failure;
use crate::inputs::{BLOCK_BYTES, Block, Inputs};
use crate::options::{DialectArgs, RecordFormat};
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
// A bare array inherits nothing, so without `--at` these would silently do nothing.
#[command(group = ArgGroup::new("loading").args(["preset", "spec", "schema", "assignments"]).multiple(true).requires("at"))]
pub(crate) struct MatchArgs {
    /// The file that holds the config array; its globs are relative to its folder
    config: PathBuf,
    /// Files, or folders with a final slash; they need not exist
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    array: ArrayArgs,
    /// Tell which entries and patterns decided each path
    #[arg(long)]
    why: bool,
    #[command(flatten)]
    dialect: DialectArgs,
    /// Read more paths from this file, one a line, or with - from standard input
    #[arg(long, value_name = "FILE")]
    paths_from: Option<PathBuf>,
    /// Write for people, or one JSON record for each path
    #[arg(long, default_value = "human")]
    format: RecordFormat,
    /// Match on this many threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

pub(crate) fn run(args: &MatchArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let array = source::load(&args.config, &args.array, &args.dialect, terminal)?;
    let inputs = Inputs::read(&args.paths, args.paths_from.as_deref())?;
    let blocks = inputs.blocks();
    let (renderer, working_folder) = (terminal.renderer(), terminal.working_folder().to_owned());
    // A writer is passed on from block to block, as it remembers the text of each config.
    let writers = Mutex::new(Vec::new());
    let idle = || writers.lock().unwrap_or_else(PoisonError::into_inner);
    let work = |block: &Block<'_>| {
        let mut output = Vec::with_capacity(BLOCK_BYTES * 3);
        let mut lines = idle().pop().unwrap_or_else(|| Lines::new(&array, renderer.clone()));
        let outcome = answer_all(&array, *block, &working_folder, args, &mut lines, &mut output);
        idle().push(lines);
        (output, outcome)
    };
    let batch = args.jobs.into_iter().fold(Batch::new(), Batch::jobs);
    batch.try_for_each(&blocks, work, |(output, outcome)| {
        terminal.write_all(&output)?;
        outcome
    })
}

fn answer_all(
    array: &ConfigArray,
    block: Block<'_>,
    working_folder: &Path,
    args: &MatchArgs,
    lines: &mut Lines<'_>,
    output: &mut Vec<u8>,
) -> Result<(), Failure> {
    // The array takes a relative path from its base, which is usually the working folder.
    let start = if array.base() == working_folder { None } else { Some(working_folder) };
    let mut joined = PathBuf::new();
    for input in block.paths() {
        let path = start.map_or(input, |folder| {
            folder.clone_into(&mut joined);
            joined.push(input);
            &joined
        });
        let answer = Answer::new(array, input, path, args.why);
        match args.format {
            RecordFormat::Human => lines.write(&answer, output)?,
            RecordFormat::Jsonl => answer.write_record(output)?,
        }
    }
    Ok(())
}
