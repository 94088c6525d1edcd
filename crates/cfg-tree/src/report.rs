//! What becomes of a fault: the one difference between a strict load and a partial one.

use crate::{Diagnostic, Severity};

/// The diagnostics of one piece of work. Code that writes `report.add(fault)?` and then carries on
/// as best it can serves strict and partial loads alike.
///
/// ```
/// use cfg_tree::{Code, Diagnostic, Report};
///
/// let fault = Diagnostic::error(Code::Custom, "no such rule");
/// assert!(Report::strict().add(fault.clone()).is_err());
///
/// let mut report = Report::partial();
/// assert!(report.add(fault).is_ok());
/// assert_eq!(report.into_diagnostics().len(), 1);
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    is_partial: bool,
    diagnostics: Vec<Diagnostic>,
}

impl Report {
    /// A report whose first error ends the work.
    pub fn strict() -> Self {
        Self { is_partial: false, diagnostics: Vec::new() }
    }

    /// A report that keeps errors too, so that the work goes on.
    pub fn partial() -> Self {
        Self { is_partial: true, diagnostics: Vec::new() }
    }

    /// Whether the work goes on after an error.
    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    /// Keeps a warning, or in a partial report an error.
    ///
    /// # Errors
    ///
    /// A strict report gives an error back, for `?` to end the work with.
    pub fn add(&mut self, diagnostic: Diagnostic) -> Result<(), Diagnostic> {
        if !self.is_partial && diagnostic.severity() == Severity::Error {
            return Err(diagnostic);
        }
        self.diagnostics.push(diagnostic);
        Ok(())
    }

    /// Adds each of `diagnostics`.
    ///
    /// # Errors
    ///
    /// As [`add`](Self::add).
    pub fn add_all(
        &mut self,
        diagnostics: impl IntoIterator<Item = Diagnostic>,
    ) -> Result<(), Diagnostic> {
        diagnostics.into_iter().try_for_each(|diagnostic| self.add(diagnostic))
    }

    /// The value of a step, or `None` once its error has been added.
    ///
    /// # Errors
    ///
    /// As [`add`](Self::add).
    pub fn check<T>(&mut self, step: Result<T, Diagnostic>) -> Result<Option<T>, Diagnostic> {
        match step {
            Ok(value) => Ok(Some(value)),
            Err(error) => self.add(error).map(|()| None),
        }
    }

    /// Runs a part of the work with a report of its own, as strict as this one, and gives what the
    /// part added to it.
    ///
    /// # Errors
    ///
    /// The part's.
    pub fn nested<T>(
        &self,
        work: impl FnOnce(&mut Report) -> Result<T, Diagnostic>,
    ) -> Result<(T, Vec<Diagnostic>), Diagnostic> {
        let mut own = Self { is_partial: self.is_partial, diagnostics: Vec::new() };
        Ok((work(&mut own)?, own.diagnostics))
    }

    /// What was kept so far, in order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// What was kept, in order.
    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics
    }
}
