//! The two endings of a load.

use cfg_read::Dependencies;
use cfg_tree::{Diagnostic, Severity};

use crate::config::Config;
use crate::error::LoadError;

/// Every error of a load, and all of its config that could still be known.
///
/// Of valid input it has just what a strict load gives. Of invalid input, its first error is the
/// strict load's.
#[derive(Clone, Debug)]
#[must_use]
pub struct Partial(pub(crate) Outcome);

/// How a load ended. If a strict one failed, its config is unfinished.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    config: Config,
    errors: Vec<Diagnostic>,
    is_missing: bool,
}

impl Partial {
    /// The errors, in the order in which the load met them.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.0.errors
    }

    /// What is legal but probably a mistake.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.config.warnings()
    }

    /// Whether the config itself does not exist. That is one of the errors too.
    pub fn is_missing(&self) -> bool {
        self.0.is_missing
    }

    /// The paths whose change could change this outcome.
    pub fn dependencies(&self) -> &Dependencies {
        self.0.config.dependencies()
    }

    /// The config as far as it is known. If there are errors it may lack values, and break the
    /// schema. An entry that could not be read at all is an empty layer.
    pub fn best_effort(&self) -> &Config {
        &self.0.config
    }

    /// The config if it is whole.
    ///
    /// # Errors
    ///
    /// All of the [`errors`](Self::errors), if there are any.
    pub fn into_result(self) -> Result<Config, LoadError> {
        self.0.into_result()
    }
}

impl Outcome {
    pub(crate) fn new(mut config: Config, diagnostics: Vec<Diagnostic>, is_missing: bool) -> Self {
        let (errors, warnings): (Vec<_>, Vec<_>) =
            diagnostics.into_iter().partition(|each| each.severity() == Severity::Error);
        if !warnings.is_empty() {
            config.warnings = warnings.into();
        }
        Self { config, errors, is_missing }
    }

    pub(crate) fn unless_missing(self) -> Option<(Config, Vec<Diagnostic>)> {
        let diagnostics = [self.config.warnings(), &self.errors].concat();
        if self.is_missing { None } else { Some((self.config, diagnostics)) }
    }

    pub(crate) fn depending_on(mut self, dependencies: Dependencies) -> Self {
        self.config.dependencies = dependencies;
        self
    }

    pub(crate) fn into_result(self) -> Result<Config, LoadError> {
        let Self { config, errors, is_missing } = self;
        if errors.is_empty() {
            return Ok(config);
        }
        let (warnings, dependencies) = (config.warnings.to_vec(), config.dependencies);
        Err(LoadError { errors, warnings, dependencies, is_missing })
    }
}
