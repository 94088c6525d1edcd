//! What a caller's own resolution is asked, and may answer.

use std::path::{Path, PathBuf};

use cfg_tree::Node;

/// A specifier to resolve: see [`Extends::resolve_with`](crate::Extends::resolve_with).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ParentRequest<'a> {
    /// The text of the `extends` value.
    pub specifier: &'a str,
    /// The file that wrote it, as it was reached.
    pub file: &'a Path,
    /// That file's folder.
    pub folder: &'a Path,
}

/// What a specifier stands for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Parent {
    /// A file. A relative path starts from the request's folder.
    File(PathBuf),
    /// An object in memory, such as a built-in preset. Its specifier is its identity, and its own
    /// parents and paths start from the request's folder.
    Tree(Node),
}
