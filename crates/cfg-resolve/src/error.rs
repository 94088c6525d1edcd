//! Why nothing was found.

use std::fmt;
use std::path::{Path, PathBuf};

/// A specifier or package that leads to nothing. It displays as a phrase with no full stop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ResolveError {
    message: String,
    tried: Vec<PathBuf>,
    suggestion: Option<String>,
}

impl ResolveError {
    pub(crate) fn new(message: String, tried: Vec<PathBuf>) -> Self {
        Self { message, tried, suggestion: None }
    }

    pub(crate) fn with_suggestion(self, suggestion: Option<String>) -> Self {
        Self { suggestion, ..self }
    }

    pub(crate) fn bad_manifest(path: &Path, why: impl fmt::Display) -> Self {
        Self::new(format!("`{}` is broken: {why}", path.display()), Vec::new())
    }

    /// Where it was looked for, in order.
    pub fn tried(&self) -> &[PathBuf] {
        &self.tried
    }

    /// The specifier to write instead, if the package exports the file under another name.
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestion.as_deref()
    }

    /// [`tried`](Self::tried) as a sentence for a diagnostic's note, if anything was.
    pub fn describe_search(&self) -> Option<String> {
        const SHOWN: usize = 4;
        let shown = self.tried.iter().take(SHOWN).map(|path| format!("`{}`", path.display()));
        let list = shown.collect::<Vec<_>>().join(", ");
        match self.tried.len() {
            0 => None,
            1..=SHOWN => Some(format!("looked for {list}")),
            _ => Some(format!("looked for {list}, and further")),
        }
    }
}

impl fmt::Display for ResolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for ResolveError {}
