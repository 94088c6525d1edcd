//! What a caller's own resolution is asked, and may answer.

use std::path::{Path, PathBuf};

use cfg_tree::Node;

/// A specifier to resolve: see [`Extends::resolve_with`](crate::Extends::resolve_with).
#[derive(Clone, Copy, Debug)]
pub struct ParentRequest<'a> {
    pub(crate) specifier: &'a str,
    pub(crate) file: &'a Path,
    pub(crate) folder: &'a Path,
}

impl<'a> ParentRequest<'a> {
    /// The text of the `extends` value.
    pub fn specifier(&self) -> &'a str {
        self.specifier
    }

    /// The file that wrote it, as it was reached.
    pub fn file(&self) -> &'a Path {
        self.file
    }

    /// That file's folder.
    pub fn folder(&self) -> &'a Path {
        self.folder
    }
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
