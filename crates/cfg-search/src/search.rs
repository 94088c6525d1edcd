//! The search upward.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_read::{Document, Memo, Snapshot};
use cfg_tree::Node;

use crate::SearchPlace;

/// Places to try in each folder, and what each folder was found to hold.
#[derive(Debug)]
pub struct Search {
    places: Vec<SearchPlace>,
    root_key: Option<String>,
    folders: Memo<OsString, Option<Found>>,
}

/// The config of one folder.
#[derive(Clone, Debug)]
struct Found {
    file: Arc<Path>,
    /// Whether the search ends with it.
    is_last: bool,
}

impl Search {
    /// Tries `places` in order in each folder, and ends with the first that exists.
    pub fn new(places: impl IntoIterator<Item = SearchPlace>) -> Self {
        Self { places: places.into_iter().collect(), root_key: None, folders: Memo::default() }
    }

    /// Makes it a cascade: the search goes on upward, until a config itself has `key` set to
    /// `true`.
    #[must_use]
    pub fn root_key(self, key: impl Into<String>) -> Self {
        Self { root_key: Some(key.into()), ..Self::new(self.places) }
    }

    /// The config files of an absolute, normal `folder`, the outermost first. Folders are taken as
    /// spelled, so the search ends at the root whatever links it meets.
    ///
    /// A place that cannot be examined, such as a looping link, counts as found, so that loading
    /// it tells why.
    pub fn find(&self, files: &Snapshot<'_>, folder: &Path) -> Vec<PathBuf> {
        let mut found = Vec::new();
        for folder in folder.ancestors() {
            let try_places = || self.places.iter().find_map(|it| self.try_place(files, folder, it));
            if let Some(config) = self.folders.get_or_compute(files, folder.as_os_str(), try_places)
            {
                found.push(config.file.to_path_buf());
                if config.is_last {
                    break;
                }
            }
        }
        found.reverse();
        found
    }

    fn try_place(&self, files: &Snapshot<'_>, folder: &Path, place: &SearchPlace) -> Option<Found> {
        let file = folder.join(place.path());
        if !files.is_file(&file) {
            return None;
        }
        let mut is_last = self.root_key.is_none();
        if (!is_last || place.section().is_some())
            && let Ok(Some(document)) = files.read_partial(&file)
        {
            let pointer = place.section().unwrap_or_default();
            match (document.section(pointer), &self.root_key) {
                (Some(config), Some(key)) => is_last = config.get(key) == Some(&Node::from(true)),
                (None, _) if !pointer.is_empty() && !may_hide(&document, pointer) => return None,
                _ => {}
            }
        }
        Some(Found { file: file.into(), is_last })
    }
}

/// Whether a syntax error may be why the section was not found. A broken manifest that does not
/// even mention the tool is someone else's problem.
fn may_hide(document: &Document, pointer: &str) -> bool {
    let keys = cfg_tree::Key::split(pointer);
    !document.errors().is_empty()
        && keys.iter().all(|key| document.source().text().contains(key.as_str()))
}
