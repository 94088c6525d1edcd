//! What ends a command early.

use std::io;

use cfg_loader::Diagnostic;

#[derive(Debug)]
pub(crate) enum Failure {
    Diagnostics(Vec<Diagnostic>),
    /// Wrong usage that shows only once the inputs are known.
    Usage(&'static str),
    /// Standard output could not be written.
    Output(io::Error),
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Diagnostics(vec![diagnostic])
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
