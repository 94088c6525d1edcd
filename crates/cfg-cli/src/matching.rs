//! `match`.

use std::path::PathBuf;

use crate::args::{DialectArgs, RecordFormat};
use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct MatchArgs {
    /// The file that holds the config array
    config: PathBuf,
    /// Files, or folders with a final slash; they need not exist
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    paths: Vec<PathBuf>,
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
    Loaders::new(&args.dialect, terminal.working_folder())?.main().read(&args.config)?;
    terminal.complain("`match` is not built yet", None);
    Ok(())
}
