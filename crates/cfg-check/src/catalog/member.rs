//! One loader of a catalog, and the paths that give its configs away.

use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};

use cfg_loader::{Loader, Snapshot};

use super::input::InputKind;
use super::preset::{self, Preset};

pub(super) const RIG_FILE: &str = "config/rig.json";

#[derive(Debug)]
pub(super) struct Member {
    pub(super) preset: Option<Preset>,
    pub(super) loader: Loader,
    places: Vec<Place>,
}

/// The ending of a path that gives away a config.
#[derive(Debug)]
struct Place {
    name: OsString,
    path: PathBuf,
    kind: InputKind,
}

impl Member {
    pub(super) fn new(preset: Option<Preset>, loader: Loader) -> Self {
        let mut places = Vec::new();
        if preset != Some(Preset::Tsconfig) {
            if let Some(file) = loader.project_file() {
                places.push(Place::new(file, InputKind::Project));
                places.push(Place::new(RIG_FILE.as_ref(), InputKind::Project));
            }
            let searched = loader.search_places().iter();
            places.extend(searched.map(|place| Place::new(place.path(), InputKind::File)));
        }
        Self { preset, loader, places }
    }

    pub(super) fn takes_rigs(&self) -> bool {
        self.places.iter().any(|place| place.kind == InputKind::Project)
    }

    /// The path of the input that `file` starts, if it is one of this loader's.
    pub(super) fn locate<'p>(&self, file: &'p Path, name: &OsStr) -> Option<(&'p Path, InputKind)> {
        if self.preset == Some(Preset::Tsconfig)
            && preset::is_tsconfig_name(name.as_encoded_bytes())
        {
            return Some((file, InputKind::File));
        }
        let place = self.place_of(file, name)?;
        match place.kind {
            InputKind::File => Some((file, InputKind::File)),
            kind => Some((place.folder_of(file)?, kind)),
        }
    }

    fn place_of(&self, file: &Path, name: &OsStr) -> Option<&Place> {
        self.places.iter().find(|place| place.name == name && file.ends_with(&place.path))
    }

    /// What to load for a file. One that a search would find is loaded by its folder, so that it
    /// has the outer files of a cascade below it, as it does for its tool.
    pub(super) fn start_of<'p>(&self, file: &'p Path, files: &Snapshot<'_>) -> &'p Path {
        if self.preset.is_none()
            && self.loader.project_file().is_none()
            && let Some(place) = self.place_of(file, file.file_name().unwrap_or_default())
            && let Some(folder) = place.folder_of(file)
            && let Ok((found, dependencies)) = self.loader.find_for(folder.join(&place.name))
        {
            files.depend_on(&dependencies);
            if found.last().is_some_and(|nearest| files.real_path(nearest) == files.real_path(file))
            {
                return folder;
            }
        }
        file
    }
}

impl Place {
    fn new(path: &Path, kind: InputKind) -> Self {
        let name = path.file_name().unwrap_or_default().to_owned();
        Self { name, path: path.components().filter(|it| *it != Component::CurDir).collect(), kind }
    }

    /// The folder in which `file` is at this place.
    fn folder_of<'p>(&self, file: &'p Path) -> Option<&'p Path> {
        let folder = file.ancestors().nth(self.path.components().count())?;
        Some(if folder.as_os_str().is_empty() { Path::new(".") } else { folder })
    }
}
