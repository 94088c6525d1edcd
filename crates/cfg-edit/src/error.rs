//! An edit that was refused.

use std::fmt;

use cfg_loader::{Code, Diagnostic};

/// Why an edit was refused. No file has changed. It displays as its errors, one after another.
#[derive(Clone, Debug)]
pub struct EditError {
    pub(crate) errors: Vec<Diagnostic>,
}

impl EditError {
    /// At least one error. Those of the config, as it is or as it would be, keep their own codes,
    /// such as `syntax` or `schema`. The rest are `edit`, or `io` if the write failed.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.errors.iter().enumerate() {
            write!(f, "{}{error}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

impl std::error::Error for EditError {}

impl From<Diagnostic> for EditError {
    fn from(error: Diagnostic) -> Self {
        Self { errors: vec![error] }
    }
}

pub(crate) fn refusal(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Edit, message)
}
