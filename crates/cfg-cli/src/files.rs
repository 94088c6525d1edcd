//! `files`.

use std::io::Write;
use std::path::PathBuf;

use cfg_loader::printable;

use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::options::{DialectArgs, Subject};
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct FilesArgs {
    /// A config file or a project folder
    path: PathBuf,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    dialect: DialectArgs,
}

pub(crate) fn run(args: &FilesArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let loaders = Loaders::new(&args.dialect, terminal.working_folder())?;
    for file in loaders.load(&args.path, args.subject).into_config(terminal)?.files() {
        writeln!(terminal, "{}", printable(&file.to_string_lossy()))?;
    }
    Ok(())
}
