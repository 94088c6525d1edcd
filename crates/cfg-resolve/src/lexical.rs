//! Paths without the disk. These wrap `cfg-lexical`, since the check of the released API cannot
//! follow a re-export.

use std::path::{Path, PathBuf};

/// `path` joined to `folder`, with no `.`, `..`, doubled or trailing separator. An absolute `path`
/// is only normalised.
pub fn join(folder: impl AsRef<Path>, path: impl AsRef<Path>) -> PathBuf {
    cfg_lexical::join(folder, path)
}

/// The way from `folder` to `path`, both absolute and normal. It is `path` itself if they are on
/// different drives.
pub fn relative(folder: impl AsRef<Path>, path: impl AsRef<Path>) -> PathBuf {
    cfg_lexical::relative(folder, path)
}
