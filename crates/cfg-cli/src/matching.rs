//! `match`.

mod answer;
mod source;

use std::path::PathBuf;

use clap::ArgGroup;

use self::answer::{Answer, Lines};
use crate::args::{DialectArgs, RecordFormat};
use crate::failure::Failure;
use crate::inputs::Inputs;
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
// A bare array inherits nothing, so without `--at` these would silently do nothing.
#[command(group = ArgGroup::new("loading").args(["preset", "spec", "schema"]).multiple(true).requires("at"))]
pub(crate) struct MatchArgs {
    /// The file that holds the config array; its globs are relative to its folder
    config: PathBuf,
    /// Files, or folders with a final slash; they need not exist
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    paths: Vec<PathBuf>,
    /// Load the config with all that it extends, and take the array at this JSON Pointer
    #[arg(long, value_name = "POINTER")]
    at: Option<String>,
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
}

pub(crate) fn run(args: &MatchArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let array = source::load(args, terminal)?;
    let inputs = Inputs::read(&args.paths, args.paths_from.as_deref())?;
    let mut lines = Lines::new(&array, terminal.renderer());
    // One buffer for all paths, since a lookup costs little more than an allocation would.
    let mut absolute = PathBuf::new();
    for input in inputs.paths() {
        terminal.working_folder().clone_into(&mut absolute);
        absolute.push(input);
        let answer = Answer::new(&array, input, &absolute, args.why);
        match args.format {
            RecordFormat::Human => lines.write(&answer, terminal)?,
            RecordFormat::Jsonl => answer.write_record(terminal)?,
        }
    }
    Ok(())
}
