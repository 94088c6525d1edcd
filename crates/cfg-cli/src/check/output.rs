//! The formats of `check`, and what each does with a fault, a note and the summary.

use std::io::{self, Write};

use cfg_loader::{Diagnostic, printable};

use super::github;
use crate::terminal::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    Human,
    Jsonl,
    Github,
}

impl Format {
    pub(super) fn faults(self, faults: &[Diagnostic], terminal: &mut Terminal) -> io::Result<()> {
        for fault in faults {
            match self {
                Self::Github => github::annotate(fault, terminal)?,
                Self::Human | Self::Jsonl => terminal.report(fault),
            }
        }
        terminal.count_the_rest();
        Ok(())
    }

    pub(super) fn note(self, note: &str, terminal: &mut Terminal) -> io::Result<()> {
        match self {
            Self::Github => github::notice(note, terminal)?,
            Self::Human | Self::Jsonl => {
                terminal.write_error(&format!("note: {}\n", printable(note)));
            }
        }
        Ok(())
    }

    /// `summary` must hold no text from a user's files, since a workflow's log is read for commands.
    pub(super) fn summary(self, summary: &str, terminal: &mut Terminal) -> io::Result<()> {
        match self {
            Self::Human => writeln!(terminal, "{summary}")?,
            Self::Github => terminal.write_error(&format!("{summary}\n")),
            Self::Jsonl => {}
        }
        Ok(())
    }
}
