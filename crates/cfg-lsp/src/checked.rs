//! What the server needs of a load.

use cfg_loader::{Config, Diagnostic, Partial};

/// A config as far as it is known, with its errors and warnings. A [`Partial`] converts into one.
#[derive(Clone, Debug)]
pub struct Checked {
    /// `None` if there is no such config, as in a `package.json` that lacks the tool's section.
    pub(crate) config: Option<Config>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Checked {
    /// For a tool that checks more than its loader does. [`Config::trace`] gives a diagnostic the
    /// chain by which it also shows on the child's `extends`.
    pub fn new(config: Config, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Self {
        Self { config: Some(config), diagnostics: diagnostics.into_iter().collect() }
    }
}

impl From<Partial> for Checked {
    fn from(partial: Partial) -> Self {
        if partial.is_missing() {
            return Self { config: None, diagnostics: Vec::new() };
        }
        Self::new(partial.best_effort().clone(), [partial.errors(), partial.warnings()].concat())
    }
}
