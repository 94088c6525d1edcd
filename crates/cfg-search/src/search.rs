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
    stops: Vec<PathBuf>,
    folders: Memo<OsString, Folder>,
}

/// What one folder holds.
#[derive(Clone, Debug, Default)]
struct Folder {
    config: Option<Arc<Path>>,
    /// Whether the search ends with it.
    is_last: bool,
}

impl Search {
    /// Tries `places` in order in each folder, and ends with the first that exists.
    pub fn new(places: impl IntoIterator<Item = SearchPlace>) -> Self {
        let places = places.into_iter().collect();
        Self { places, root_key: None, stops: Vec::new(), folders: Memo::default() }
    }

    /// Makes it a cascade: the search goes on upward, until a config itself has `key` set to
    /// `true`.
    #[must_use]
    pub fn root_key(self, key: impl Into<String>) -> Self {
        Self { root_key: Some(key.into()), folders: Memo::default(), ..self }
    }

    /// Ends the search with the first folder that holds one of these names, such as `.git`.
    #[must_use]
    pub fn stops_at(self, names: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        Self {
            stops: names.into_iter().map(Into::into).collect(),
            folders: Memo::default(),
            ..self
        }
    }

    /// The config files of an absolute, normal `folder`, the outermost first. Folders are taken as
    /// spelled, so the search ends at the root whatever links it meets.
    ///
    /// A place that cannot be examined, such as a looping link, counts as found, so that loading
    /// it tells why.
    pub fn find(&self, files: &Snapshot<'_>, folder: &Path) -> Vec<PathBuf> {
        let mut found = Vec::new();
        for folder in folder.ancestors() {
            let Folder { config, is_last } =
                self.folders
                    .get_or_compute(files, folder.as_os_str(), || self.look_in(files, folder));
            found.extend(config.map(|file| file.to_path_buf()));
            if is_last {
                break;
            }
        }
        found.reverse();
        found
    }

    /// Forgets what each folder was found to hold, to free memory.
    pub fn clear(&self) {
        self.folders.clear();
    }

    pub(crate) fn has_places(&self) -> bool {
        !self.places.is_empty()
    }

    fn look_in(&self, files: &Snapshot<'_>, folder: &Path) -> Folder {
        let found = self.places.iter().find_map(|place| self.try_place(files, folder, place));
        let Folder { config, is_last } = found.unwrap_or_default();
        let is_there = |name: &PathBuf| files.real_path(&folder.join(name)).is_some();
        Folder { config, is_last: is_last || self.stops.iter().any(is_there) }
    }

    fn try_place(
        &self,
        files: &Snapshot<'_>,
        folder: &Path,
        place: &SearchPlace,
    ) -> Option<Folder> {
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
        Some(Folder { config: Some(file.into()), is_last })
    }
}

/// Whether a syntax error may be why the section was not found. A broken manifest that does not
/// even mention the tool is someone else's problem.
fn may_hide(document: &Document, pointer: &str) -> bool {
    let keys = cfg_tree::Key::parse_path(pointer);
    !document.errors().is_empty()
        && keys.iter().all(|key| document.source().text().contains(key.as_str()))
}
