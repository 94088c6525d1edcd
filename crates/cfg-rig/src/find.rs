//! "This file, else the rig's."

use std::path::{Path, PathBuf};

use cfg_resolve::{Disk, join};
use cfg_tree::Diagnostic;

use crate::Rig;

/// Where [`find_config`] found a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// Its path, links unresolved.
    pub file: PathBuf,
    /// Whether it is the rig's, because the project has none.
    pub is_from_rig: bool,
}

/// The file at `relative` in the absolute `project`, else in the rig's profile. The rig package is
/// looked up only if the project lacks the file.
///
/// A folder in the file's place counts as found, so that reading it reports the mistake.
///
/// # Errors
///
/// `rig` if the rig is needed and its package or profile is missing.
pub fn find_config(
    disk: &dyn Disk,
    project: &Path,
    relative: &Path,
    rig: Option<&Rig>,
) -> Result<Option<Found>, Diagnostic> {
    let look_in = |folder: &Path, is_from_rig| {
        let file = join(folder, relative);
        if disk.is_file(&file) || disk.is_folder(&file) {
            Some(Found { file, is_from_rig })
        } else {
            None
        }
    };
    match (look_in(project, false), rig) {
        (None, Some(rig)) => Ok(look_in(&rig.profile_folder(disk, project)?, true)),
        (own, _) => Ok(own),
    }
}
