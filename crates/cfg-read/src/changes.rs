//! What an invalidation found.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::case::{Case, tidy};
use crate::listing::Listing;
use crate::{Dependencies, EntryKind};

/// What an invalidation found changed, as real paths.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Changes {
    case: Case,
    /// Anything at or below these may differ.
    paths: Vec<PathBuf>,
    /// Each name on the way to them. A result keeps the listings that it used, so these tell
    /// whether a name came or went since, however many invalidations ago that was.
    names: Vec<SeenName>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct SeenName {
    folder: Arc<Path>,
    name: OsString,
    kind: Option<EntryKind>,
}

impl Changes {
    /// Starts with the path as it was given, which is how
    /// [`depend_on_absent`](crate::Snapshot::depend_on_absent) may have noted it.
    pub(crate) fn at(path: PathBuf, case: Case) -> Self {
        Self { case, paths: vec![path], names: Vec::new() }
    }

    pub(crate) fn add(&mut self, real: PathBuf) {
        if !self.paths.contains(&real) {
            self.paths.push(real);
        }
    }

    /// Notes what `folder` has under `name` now.
    pub(crate) fn saw(&mut self, folder: &Arc<Path>, name: &OsStr, kind: Option<EntryKind>) {
        match self.names.iter_mut().find(|seen| seen.name == name && seen.folder == *folder) {
            Some(seen) => seen.kind = kind,
            None => self.names.push(SeenName { folder: folder.clone(), name: name.into(), kind }),
        }
    }

    /// Whether a result with these dependencies should be loaded again.
    pub fn affect(&self, dependencies: &Dependencies) -> bool {
        dependencies.records().any(|record| {
            self.paths.iter().any(|path| record.rests_on(path))
                || record.listings.iter().any(|listing| self.contradict(listing))
        })
    }

    /// Whether they include the file at the real `path`, or a folder above it.
    pub fn include(&self, path: impl AsRef<Path>) -> bool {
        let path = tidy(path.as_ref());
        self.paths.iter().any(|changed| self.case.is_within(&path, changed))
    }

    fn contradict(&self, listing: &Listing) -> bool {
        self.names.iter().any(|seen| {
            self.case.same(&*seen.folder, &*listing.folder)
                && !listing.agrees(&seen.name, seen.kind, self.case)
        })
    }
}
