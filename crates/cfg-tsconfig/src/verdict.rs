//! Whether a config takes a file.

use std::path::PathBuf;

use cfg_loader::Node;

/// Whether a file is one of a config's sources, and what decided that. Each [`Node`] has the place
/// where it was written, and as its [`original`](Node::original) the text that is there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is, by this element of `files`.
    Listed(Node),
    /// It is, by this pattern of `include`.
    Included(Node),
    /// It is, since a config with neither `files` nor `include` takes all below its folder.
    IncludedByDefault,
    /// It is not in `files`, and no pattern of `include` matches it.
    NotIncluded,
    /// This pattern of `exclude` matches it.
    Excluded(Node),
    /// It is in this `outDir` or `declarationDir`, and the config has no `exclude`.
    InOutputFolder(Node),
    /// It is JavaScript, and `allowJs` is off.
    NeedsAllowJs,
    /// It is JSON, and `resolveJsonModule` is off.
    NeedsResolveJsonModule,
    /// It is JSON, and no pattern that ends in `.json` matches it.
    NeedsJsonPattern,
    /// The compiler does not read files with its extension.
    UnknownExtension,
    /// The config does not exist.
    MissingConfig,
    /// This file is taken in its place, as `a.ts` is for `a.js`.
    Shadowed(PathBuf),
}

impl Verdict {
    /// Whether the file is one of the config's sources.
    pub fn is_source(&self) -> bool {
        matches!(self, Self::Listed(_) | Self::Included(_) | Self::IncludedByDefault)
    }
}
