//! The errors of one file, of which only so many are kept.

use cfg_tree::Diagnostic;

/// Nobody reads more, and a file that is no config at all has one on every line.
pub(super) const MOST_ERRORS: usize = 50;

#[derive(Default)]
pub(super) struct Errors {
    /// The first errors, and one more to stand for the rest.
    kept: Vec<Diagnostic>,
    count: usize,
}

impl Errors {
    /// Counts an error, and makes it only if it is kept.
    pub(super) fn add(&mut self, make: impl FnOnce() -> Diagnostic) {
        self.count += 1;
        if self.kept.len() <= MOST_ERRORS {
            self.kept.push(make());
        }
    }

    #[cfg(feature = "yaml")]
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(super) fn into_vec(mut self) -> Vec<Diagnostic> {
        let rest = self.count.saturating_sub(MOST_ERRORS);
        if rest > 1
            && let Some(first) = self.kept.last_mut()
        {
            let message = format!("{rest} more errors, from here on, are not shown");
            *first = Diagnostic::error(first.code(), message).at(first.origin());
        }
        self.kept
    }
}
