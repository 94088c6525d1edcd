//! Unsaved texts that stand in for files.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::case::Case;
use crate::{EntryKind, FolderEntry};

/// Clones are cheap, and independent.
#[derive(Clone)]
pub(crate) struct Overlays {
    case: Case,
    /// By the [key](Case::path_key) of their real paths, so those in one folder are neighbours.
    by_path: Arc<BTreeMap<Arc<Path>, Arc<Overlay>>>,
}

struct Overlay {
    text: Box<str>,
    real: PathBuf,
    /// The path as it was given, by which it is still known if a link on the way changes.
    given: PathBuf,
}

impl Overlays {
    pub(crate) fn new(case: Case) -> Self {
        Self { case, by_path: Arc::default() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.by_path.is_empty()
    }

    pub(crate) fn text(&self, real: &Path) -> Option<&str> {
        if self.is_empty() {
            return None;
        }
        self.by_path.get(&*self.case.path_key(real)).map(|overlay| &*overlay.text)
    }

    /// Whether there is one at `real`, or below it.
    pub(crate) fn reach(&self, real: &Path) -> bool {
        !self.is_empty() && self.within(real).next().is_some()
    }

    /// The files that they put in `folder`, and the folders that they imply there, with repeats.
    pub(crate) fn entries(&self, folder: &Path) -> impl Iterator<Item = FolderEntry> {
        let depth = folder.components().count();
        self.within(folder).filter_map(move |overlay| {
            let mut names = overlay.real.components().skip(depth);
            let Component::Normal(name) = names.next()? else { return None };
            let kind = if names.next().is_some() { EntryKind::Folder } else { EntryKind::File };
            Some(FolderEntry::new(name, kind))
        })
    }

    /// The real paths of those that were set by the path `given`.
    pub(crate) fn given_as(&self, given: &Path) -> Vec<PathBuf> {
        let found = self.by_path.values().filter(|overlay| self.case.same(&overlay.given, given));
        found.map(|overlay| overlay.real.clone()).collect()
    }

    pub(crate) fn insert(&mut self, real: &Path, given: &Path, text: &str) {
        let overlay = Overlay { text: text.into(), real: real.into(), given: given.into() };
        Arc::make_mut(&mut self.by_path).insert(self.case.path_key(real).into(), overlay.into());
    }

    pub(crate) fn remove(&mut self, real: &Path) {
        Arc::make_mut(&mut self.by_path).remove(&*self.case.path_key(real));
    }

    fn within(&self, folder: &Path) -> impl Iterator<Item = &Overlay> {
        let key = self.case.path_key(folder);
        let from = self.by_path.range::<Path, _>((Bound::Included(&*key), Bound::Unbounded));
        from.take_while(move |(path, _)| path.starts_with(&key)).map(|(_, overlay)| &**overlay)
    }
}
