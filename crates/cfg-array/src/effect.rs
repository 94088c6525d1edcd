//! What an entry can do to a path.

use std::fmt;

/// What an entry can do to a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effect {
    /// It applies by a pattern that is not universal, so the file has a config.
    Matches,
    /// It applies by a universal pattern, or has no `files`: it adds to a config if there is one.
    Adds,
    /// It would apply, but for its own `ignores`.
    Excludes,
    /// Its global pattern ignores the file or folder.
    Ignores,
    /// Its global `!pattern` takes back a file or folder that an earlier pattern ignores.
    TakesBack,
    /// Its global `!pattern` matches in vain, because a folder above is ignored.
    Blocked,
}

impl Effect {
    /// The name in records, such as `takes-back`.
    pub fn as_str(self) -> &'static str {
        match self {
            Effect::Matches => "matches",
            Effect::Adds => "adds",
            Effect::Excludes => "excludes",
            Effect::Ignores => "ignores",
            Effect::TakesBack => "takes-back",
            Effect::Blocked => "blocked",
        }
    }
}

impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
