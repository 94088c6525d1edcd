//! The paths on which a result rests.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The paths that a watcher must watch to know when a result may change. Clones are cheap.
///
/// Paths are absolute and real: a file reached through a link is listed by its own path, and the
/// link is listed too.
#[derive(Clone, Debug, Default)]
pub struct Dependencies(Arc<Record>);

#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub(crate) present: Vec<Arc<Path>>,
    pub(crate) absent: Vec<PathBuf>,
    /// Those of shared work, which are not copied into each result that uses it.
    pub(crate) included: Vec<Dependencies>,
}

impl Dependencies {
    pub(crate) fn new(record: Record) -> Self {
        Self(Arc::new(record))
    }

    /// The files and links that were read or looked at, sorted.
    pub fn files(&self) -> Vec<&Path> {
        let paths = self.records().flat_map(|record| &record.present);
        paths.map(|path| &**path).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The paths that were looked for in vain, sorted. Their folders may be absent too.
    pub fn absent(&self) -> Vec<&Path> {
        let paths = self.records().flat_map(|record| &record.absent);
        paths.map(PathBuf::as_path).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Whether a change at the real `path` could matter: it is one of these paths, a folder above
    /// one, or inside one that was absent. For a path that may run through a link, ask the
    /// [`Changes`] that invalidating it gives.
    pub fn is_affected_by(&self, path: impl AsRef<Path>) -> bool {
        self.records().any(|record| {
            record.present.iter().any(|each| each.starts_with(&path))
                || record
                    .absent
                    .iter()
                    .any(|each| each.starts_with(&path) || path.as_ref().starts_with(each))
        })
    }

    fn records(&self) -> impl Iterator<Item = &Record> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let record = &*pending.pop()?.0;
            pending.extend(&record.included);
            Some(record)
        })
    }
}

/// What an invalidation found changed, as real paths.
#[derive(Clone, Debug)]
pub struct Changes(pub(crate) Vec<PathBuf>);

impl Changes {
    /// Whether a result with these dependencies should be loaded again.
    pub fn affect(&self, dependencies: &Dependencies) -> bool {
        self.0.iter().any(|path| dependencies.is_affected_by(path))
    }

    /// Whether they include the file at the real `path`, or a folder above it.
    pub fn include(&self, path: impl AsRef<Path>) -> bool {
        self.0.iter().any(|changed| path.as_ref().starts_with(changed))
    }
}
