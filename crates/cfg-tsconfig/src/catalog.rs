//! What has been loaded and found so far. Each entry checks itself against the reader's changes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_loader::{Loader, Memo, Snapshot};

use crate::project::Tsconfig;
use crate::solution::Solution;
use crate::spelling::{Case, JSCONFIG, TSCONFIG, child, folder_of};

/// A folder takes its answer from the one above, by a recursion that this length in bytes bounds.
const LONGEST_SHARED_FOLDER: usize = 200;

pub(crate) struct Catalog {
    pub(crate) loader: Loader,
    extra_extensions: Arc<[String]>,
    configs: Memo<OsString, Tsconfig>,
    solutions: Memo<OsString, Arc<Solution>>,
    /// By folder.
    nearest: Memo<OsString, Option<Arc<Solution>>>,
}

impl Catalog {
    pub(crate) fn new(loader: Loader, extra_extensions: Arc<[String]>) -> Self {
        Self {
            loader,
            extra_extensions,
            configs: Memo::default(),
            solutions: Memo::default(),
            nearest: Memo::default(),
        }
    }

    pub(crate) fn config(&self, file: &Path, files: &Snapshot<'_>) -> Tsconfig {
        self.configs.get_or_compute(files, file.as_os_str(), || {
            let partial = self.loader.partial().load_file(file);
            files.depend_on(partial.dependencies());
            let extensions = Arc::clone(&self.extra_extensions);
            Tsconfig::new(file.to_owned(), partial, Case::of(files), extensions)
        })
    }

    pub(crate) fn solution(&self, file: &Path, files: &Snapshot<'_>) -> Arc<Solution> {
        self.solutions.get_or_compute(files, file.as_os_str(), || {
            Arc::new(Solution::new(self.config(file, files), |file| self.config(file, files)))
        })
    }

    /// The first config at or above `folder`. The search does not leave a `node_modules`.
    pub(crate) fn nearest(&self, folder: &Path, files: &Snapshot<'_>) -> Option<Arc<Solution>> {
        self.nearest.get_or_compute(files, folder.as_os_str(), || {
            let mut folder = folder;
            loop {
                if let Some(file) = config_in(folder, |file| files.is_file(file)) {
                    return Some(self.solution(&file, files));
                }
                folder = above(folder)?;
                if folder.as_os_str().len() <= LONGEST_SHARED_FOLDER {
                    return self.nearest(folder, files);
                }
            }
        })
    }

    /// The config that the search comes to after `earlier`.
    pub(crate) fn next(&self, earlier: &Path, files: &Snapshot<'_>) -> Option<Arc<Solution>> {
        let beside = earlier.with_file_name(JSCONFIG);
        if earlier.ends_with(TSCONFIG) && files.is_file(&beside) {
            return Some(self.solution(&beside, files));
        }
        self.nearest(above(earlier.parent()?)?, files)
    }
}

/// The config that a search finds in `folder`.
pub(crate) fn config_in(folder: &Path, is_file: impl Fn(&Path) -> bool) -> Option<PathBuf> {
    let mut places = [TSCONFIG, JSCONFIG].into_iter().map(|name| child(folder, name.as_ref()));
    places.find(|file| is_file(file))
}

/// The folder that a search comes to after `folder`.
pub(crate) fn above(folder: &Path) -> Option<&Path> {
    // The bytes are much quicker to compare than the names.
    let may_end = folder.as_os_str().as_encoded_bytes().ends_with(b"node_modules");
    if may_end && folder.ends_with("node_modules") { None } else { folder_of(folder) }
}
