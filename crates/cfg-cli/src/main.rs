//! The `cfgx` command.

mod args;
mod batch;
mod blame;
mod check;
mod dialect;
mod edit;
mod explain;
mod failure;
mod files;
mod inputs;
mod loaded;
mod lsp;
mod matching;
mod options;
mod progress;
mod records;
mod show;
mod terminal;
mod tsconfig;
mod which;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::args::{Args, Command};
use crate::failure::Failure;
use crate::terminal::Terminal;

#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let Args { command, deny_warnings } = Args::parse();
    let mut terminal = Terminal::new(deny_warnings);
    let outcome = run(&command, &mut terminal).and_then(|()| Ok(terminal.flush()?));
    match outcome {
        Ok(()) => {}
        // The reader has all that it wants, as with `| head`.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {}
        Err(Failure::Output(error)) => {
            terminal.complain(&format!("cannot write the output: {error}"), None)
        }
        Err(Failure::Usage(message)) => {
            terminal.complain(message, None);
            return ExitCode::from(2);
        }
        Err(Failure::Diagnostics(diagnostics)) => {
            diagnostics.iter().for_each(|each| terminal.report(each))
        }
    }
    terminal.count_the_rest();
    terminal.exit_code()
}

fn run(command: &Command, terminal: &mut Terminal) -> Result<(), Failure> {
    match command {
        Command::Show(args) => show::run(args, terminal),
        Command::Check(args) => check::run(args, terminal),
        Command::Explain(args) => explain::run(args, terminal),
        Command::Files(args) => files::run(args, terminal),
        Command::Sources(args) => tsconfig::sources::run(args, terminal),
        Command::Which(args) => which::run(args, terminal),
        Command::Match(args) => matching::run(args, terminal),
        Command::Set(args) => edit::set(args, terminal),
        Command::Unset(args) => edit::unset(args, terminal),
        Command::Lsp(args) => lsp::run(args, terminal),
        Command::Completions { shell } => {
            // Into a buffer, since the generator panics if a write fails.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Args::command(), "cfgx", &mut script);
            Ok(terminal.write_all(&script)?)
        }
    }
}
