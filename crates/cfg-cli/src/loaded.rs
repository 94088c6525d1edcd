//! How the load of one input ended.

use std::io;
use std::path::Path;

use cfg_loader::{Code, Config, Diagnostic, LoadError, Node, Partial};

use crate::failure::Failure;
use crate::records::{self, Record};
use crate::terminal::Terminal;

pub(crate) struct Loaded {
    pub(crate) status: Status,
    /// Present if the status is `Ok`, and after a partial load's errors too.
    pub(crate) config: Option<Config>,
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Status {
    Ok,
    Missing,
    Error,
}

impl Loaded {
    pub(crate) fn refused(status: Status, error: Diagnostic) -> Self {
        Self { status, config: None, errors: vec![error], warnings: Vec::new() }
    }

    /// Its line of `--format jsonl`, with `config` as the tree to show.
    pub(crate) fn record(&self, input: &Path, config: Option<&Node>) -> io::Result<String> {
        let (status, errors) = match self.status {
            Status::Ok => ("ok", &[][..]),
            Status::Missing => ("missing", &[][..]),
            Status::Error => ("error", &self.errors[..]),
        };
        let record =
            Record { config, errors, warnings: &self.warnings, ..Record::new(input, status) };
        Ok(records::json(&record)? + "\n")
    }

    /// The config of a command's only input. Its warnings, and a partial load's errors, are reported.
    pub(crate) fn into_config(mut self, terminal: &mut Terminal) -> Result<Config, Failure> {
        let Some(config) = self.config.take() else {
            return Err(Failure::Diagnostics(self.into_diagnostics()));
        };
        self.warnings.iter().chain(&self.errors).for_each(|each| terminal.report(each));
        Ok(config)
    }

    pub(crate) fn into_diagnostics(self) -> Vec<Diagnostic> {
        [self.warnings, self.errors].concat()
    }
}

impl From<Result<Config, LoadError>> for Loaded {
    fn from(result: Result<Config, LoadError>) -> Self {
        match result {
            Ok(config) => {
                let warnings = config.warnings().to_vec();
                Self { status: Status::Ok, config: Some(config), errors: Vec::new(), warnings }
            }
            Err(error) => Self {
                status: if error.is_missing() { Status::Missing } else { Status::Error },
                config: None,
                errors: error.errors().iter().map(advised).collect(),
                warnings: error.warnings().to_vec(),
            },
        }
    }
}

impl From<Partial> for Loaded {
    fn from(partial: Partial) -> Self {
        let config = if partial.is_missing() { None } else { Some(partial.best_effort().clone()) };
        Self { config, ..partial.into_result().into() }
    }
}

fn advised(error: &Diagnostic) -> Diagnostic {
    let is_array = error.origin().is_some_and(|root| root.text().starts_with('['));
    if error.code() == Code::NotObject && is_array && error.chain().is_empty() {
        return error.clone().with_help("if it is a config array, use `cfgx match`");
    }
    if error.code() == Code::Script
        && error.chain().is_empty()
        && error.help().is_some_and(|help| help.contains("--allow-js"))
    {
        return error
            .clone()
            .with_note("if it is a source file, `--for` takes the config that applies to it");
    }
    error.clone()
}
