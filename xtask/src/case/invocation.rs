//! One `$ cfgx` line of a case, and the text of its results.

use std::fmt;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{Folder, Json, Reference};

/// The arguments of one run of `cfgx`. It displays as its line in the case.
#[derive(Debug)]
pub struct Invocation {
    line: String,
    arguments: Vec<String>,
}

impl Invocation {
    pub(super) fn parse(line: &str) -> Result<Self> {
        let arguments = shlex::split(line).context("a quote is not closed")?;
        ensure!(!arguments.is_empty(), "no subcommand");
        let has_format = arguments.iter().any(|each| each.starts_with("--format"));
        ensure!(!has_format, "leave `--format` out: each command is run both with and without it");
        Ok(Self { line: line.to_owned(), arguments })
    }

    /// The subcommand and what follows it.
    pub fn arguments(&self) -> &[String] {
        &self.arguments
    }

    /// What `cfgx` answers for programs, as an expected result is written: beside a reference,
    /// only what that can confirm. The wording of diagnostics is left to the snapshots.
    ///
    /// # Errors
    ///
    /// If `cfgx` crashes or prints what is not JSON.
    pub fn results(&self, cfgx: &Path, at: &Folder, beside: Option<Reference>) -> Result<String> {
        let format = match self.arguments[0].as_str() {
            "files" => None,
            "explain" => Some("--format=json"),
            _ => Some("--format=jsonl"),
        };
        let output = at.run(Command::new(cfgx).args(&self.arguments).args(format))?;
        ensure!(output.status <= 2, "`{self}` crashed:\n{}", output.stderr);
        if format.is_none() {
            return Ok(self.text(at.portable(&output.stdout).lines(), output.status));
        }
        let records = at.records(&output.stdout)?.into_iter().map(|record| match beside {
            Some(reference) => reference.comparable(&record),
            None => without_wording(record),
        });
        Ok(self.text(records, output.status))
    }

    /// This command, its lines of results, and its exit status unless that is 0.
    pub fn text(&self, lines: impl IntoIterator<Item: fmt::Display>, status: i32) -> String {
        let mut text = format!("{self}\n");
        text.extend(lines.into_iter().map(|line| format!("{line}\n")));
        text.extend((status != 0).then(|| format!("exit {status}\n")));
        text
    }
}

impl fmt::Display for Invocation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "$ cfgx {}", self.line)
    }
}

fn without_wording(mut record: Json) -> Json {
    for key in ["errors", "warnings"] {
        if let Some(Json::Array(diagnostics)) = record.get_mut(key) {
            for diagnostic in diagnostics {
                *diagnostic = diagnostic.pick(&["code", "file", "line", "column"]);
            }
        }
    }
    record
}
