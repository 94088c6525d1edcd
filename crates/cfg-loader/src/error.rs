//! A load that failed.

use std::fmt;

use cfg_read::Dependencies;
use cfg_tree::Diagnostic;

/// Why a load failed. It displays as its errors, one after another.
#[derive(Clone, Debug)]
pub struct LoadError {
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) dependencies: Dependencies,
    pub(crate) is_missing: bool,
}

impl LoadError {
    /// At least one error. A load stops at its first, except that validation reports all.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }

    /// The warnings up to the failure.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether the config itself does not exist, in the project or its rig. A missing parent is
    /// an error like any other.
    pub fn is_missing(&self) -> bool {
        self.is_missing
    }

    /// The paths whose change could change this outcome.
    pub fn dependencies(&self) -> &Dependencies {
        &self.dependencies
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.errors.iter().enumerate() {
            write!(f, "{}{error}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

impl std::error::Error for LoadError {}

/// So that `?` works on [`Config::deserialize`](crate::Config::deserialize) too. The result has no
/// dependencies.
impl From<Diagnostic> for LoadError {
    fn from(error: Diagnostic) -> Self {
        Self {
            errors: vec![error],
            warnings: Vec::new(),
            dependencies: Dependencies::default(),
            is_missing: false,
        }
    }
}
