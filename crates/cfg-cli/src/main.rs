//! The `cfgx` command.

mod args;
mod blame;
mod dialect;
mod explain;
mod failure;
mod inputs;
mod loading;
mod matching;
mod options;
mod progress;
mod records;
mod terminal;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::args::{Args, Command};
use crate::failure::Failure;
use crate::terminal::Terminal;

fn main() -> ExitCode {
    let command = Args::parse().command;
    let mut terminal = Terminal::new();
    let outcome = run(&command, &mut terminal).and_then(|()| Ok(terminal.flush()?));
    match outcome {
        Ok(()) => {}
        // The reader has all that it wants, as with `| head`.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {}
        Err(Failure::Output(error)) => {
            terminal.complain(&format!("cannot write the output: {error}"), None)
        }
        Err(Failure::Diagnostics(diagnostics)) => {
            diagnostics.iter().for_each(|each| terminal.report(each))
        }
    }
    terminal.exit_code()
}

fn run(command: &Command, terminal: &mut Terminal) -> Result<(), Failure> {
    match command {
        Command::Show(args) => loading::show(args, terminal),
        Command::Check(args) => loading::check(args, terminal),
        Command::Explain(args) => explain::run(args, terminal),
        Command::Files(args) => loading::files(args, terminal),
        Command::Match(args) => matching::run(args, terminal),
        Command::Completions { shell } => {
            // Into a buffer, since the generator panics if a write fails.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Args::command(), "cfgx", &mut script);
            Ok(terminal.write_all(&script)?)
        }
    }
}
