//! The paths on which a result rests.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use crate::case::{Case, tidy};
use crate::listing::Listing;

/// The paths that a watcher must watch to know when a result may change. Clones are cheap.
///
/// Paths are absolute and real: a file reached through a link is listed by its own path, and the
/// link is listed too. Where the disk ignores case, what exists is spelled as it is stored.
#[derive(Clone, Debug, Default)]
pub struct Dependencies(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    record: Record,
    stamp: Option<Stamp>,
}

/// What one piece of work looked at.
#[derive(Debug, Default)]
pub(crate) struct Record {
    pub(crate) case: Case,
    /// Files and links, and folders that stand where a file was sought.
    pub(crate) present: Vec<Arc<Path>>,
    /// Folders that only had to exist.
    pub(crate) folders: Vec<Arc<Path>>,
    pub(crate) listings: Vec<Arc<Listing>>,
    pub(crate) absent: Vec<PathBuf>,
    /// Those of shared work, which are not copied into each result that uses it.
    pub(crate) included: Vec<Dependencies>,
}

/// The versions of one reader's cache for which the work is known to hold.
#[derive(Debug)]
pub(crate) struct Stamp {
    /// Tells readers apart, by its address.
    pub(crate) reader: Arc<()>,
    pub(crate) first: u64,
    pub(crate) last: AtomicU64,
}

impl Dependencies {
    pub(crate) fn new(record: Record, stamp: Stamp) -> Self {
        Self(Arc::new(Shared { record, stamp: Some(stamp) }))
    }

    /// The files and links that were read or looked at, sorted. A folder that stands where a file
    /// was sought is among them, unless a file inside it is.
    pub fn files(&self) -> Vec<&Path> {
        let paths = self.records().flat_map(|record| &record.present);
        let mut files: Vec<&Path> = Vec::new();
        for path in sorted(paths.map(|path| &**path)) {
            files.pop_if(|previous| path.starts_with(previous));
            files.push(path);
        }
        files
    }

    /// The folders whose [entries](crate::Snapshot::entries) were listed, sorted. What matters in
    /// them is a name that appears, goes or changes its kind.
    pub fn folders(&self) -> Vec<&Path> {
        sorted(self.records().flat_map(|record| &record.listings).map(|listing| &*listing.folder))
    }

    /// The paths that were looked for in vain, sorted. Their folders may be absent too.
    pub fn absent(&self) -> Vec<&Path> {
        sorted(self.records().flat_map(|record| &record.absent).map(PathBuf::as_path))
    }

    /// Whether a change at the real `path` could matter: it is one of these paths, a folder above
    /// one, or inside one that was absent or listed. The
    /// [`Changes`](crate::Changes) that invalidating it gives know more: they follow links, and can
    /// tell an edit from a new file.
    pub fn is_affected_by(&self, path: impl AsRef<Path>) -> bool {
        let path = tidy(path.as_ref());
        self.records().any(|record| {
            record.rests_on(&path)
                || record
                    .listings
                    .iter()
                    .any(|listing| record.case.is_within(&path, &listing.folder))
        })
    }

    pub(crate) fn stamp(&self) -> Option<&Stamp> {
        self.0.stamp.as_ref()
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.record.is_empty()
    }

    /// Its own record and those that it includes. Shared work may be included by many ways, whose
    /// number can be exponential, so a record that includes others is given once.
    pub(crate) fn records(&self) -> impl Iterator<Item = &Record> {
        let mut own = Some(&self.0.record);
        let mut pending: Vec<&Self> = Vec::new();
        let mut seen = HashSet::with_hasher(foldhash::fast::FixedState::default());
        std::iter::from_fn(move || {
            let record = own.take().or_else(|| Some(&pending.pop()?.0.record))?;
            pending.extend(record.included.iter().filter(|each| {
                each.0.record.included.is_empty() || seen.insert(Arc::as_ptr(&each.0))
            }));
            Some(record)
        })
    }
}

impl Record {
    pub(crate) fn new(case: Case) -> Self {
        Self { case, ..Self::default() }
    }

    /// Whether replacing all that is at or below the tidy, real `changed` could matter.
    pub(crate) fn rests_on(&self, changed: &Path) -> bool {
        let is_replaced = |path: &Path| self.case.is_within(path, changed);
        self.present.iter().chain(&self.folders).any(|path| is_replaced(path))
            || self.listings.iter().any(|listing| is_replaced(&listing.folder))
            || (self.absent.iter())
                .any(|absent| is_replaced(absent) || self.case.is_within(changed, absent))
    }

    /// Empty dependencies are never included.
    fn is_empty(&self) -> bool {
        self.present.is_empty()
            && self.folders.is_empty()
            && self.listings.is_empty()
            && self.absent.is_empty()
            && self.included.is_empty()
    }
}

fn sorted<'a>(paths: impl Iterator<Item = &'a Path>) -> Vec<&'a Path> {
    paths.collect::<BTreeSet<_>>().into_iter().collect()
}
