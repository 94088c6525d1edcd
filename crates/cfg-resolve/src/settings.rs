//! The settings that make one tool's resolution differ from another's.

use crate::exports::Conditions;

/// What a [`Resolver`](crate::Resolver) holds. Its methods describe each.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// Each with its dot.
    pub(crate) extensions: Vec<String>,
    pub(crate) extension_only: bool,
    pub(crate) entry_field: String,
    pub(crate) index: String,
    pub(crate) exports: Exports,
    pub(crate) conditions: Conditions,
    pub(crate) own_package: bool,
    pub(crate) from_real_folder: bool,
    pub(crate) dot_starts_path: bool,
    pub(crate) folder_paths: bool,
    pub(crate) tolerant_manifests: bool,
}

/// When a package's `exports` is consulted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Exports {
    /// Never, as in Node.js's classic algorithm.
    Ignore,
    /// When the package has no such file.
    Fallback,
    /// Wherever it is present, and then nothing else in that package counts.
    First,
}
