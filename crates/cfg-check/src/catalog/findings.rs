//! What the load of an input found.

use std::fmt;

use cfg_loader::{Code, Config, Dependencies, Diagnostic};

/// Every fault of one config, and all of the config that can still be known.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Findings {
    /// As [`Partial::best_effort`](cfg_loader::Partial::best_effort). It is `None` if there is no
    /// such config, which is no error: a project need not have one of each kind.
    pub config: Option<Config>,
    /// The load's errors, and then the schema's.
    pub errors: Vec<Diagnostic>,
    /// What is legal but probably a mistake.
    pub warnings: Vec<Diagnostic>,
    /// What could not be known.
    pub notes: Vec<Note>,
    /// The paths whose change could change any of this. Unlike the config's own, they include the
    /// tool's schema, and the places where it was looked for.
    pub dependencies: Dependencies,
}

/// Why a config could not be checked in full, through no fault of its own. It displays as a phrase.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Note {
    /// It needs this package, and dependencies are not installed.
    NotInstalled(String),
    /// It names this file, as written, which a build has yet to generate.
    NotGenerated(String),
    /// It is a script or extends one, and scripts are not allowed.
    Script,
    /// This package would have its schema, but is not installed, or has none that can be used.
    NoSchema(String),
}

impl Note {
    /// A stable name for its kind: `not-installed`, `not-generated`, `script` or `no-schema`.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NotInstalled(_) => "not-installed",
            Self::NotGenerated(_) => "not-generated",
            Self::Script => "script",
            Self::NoSchema(_) => "no-schema",
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotInstalled(package) => write!(f, "`{package}` is not installed"),
            Self::NotGenerated(file) => write!(f, "`{file}` has not been generated"),
            Self::Script => f.write_str("a script was not run"),
            Self::NoSchema(package) => write!(f, "no schema of `{package}` is installed"),
        }
    }
}

/// Whether an error means that values were lost, so that what seems to be missing may not be.
pub(super) fn loses_content(error: &Diagnostic) -> bool {
    !matches!(error.code(), Code::Directive | Code::MergeType | Code::Path | Code::Schema)
}
