//! From what was asked for to the files that the layers start from.

use std::path::{Path, PathBuf};

use cfg_extends::{Entry, Report};
use cfg_read::Snapshot;
use cfg_resolve::join;
#[cfg(feature = "rig")]
use cfg_rig::Rig;
use cfg_search::Search;
use cfg_tree::{Code, Diagnostic, Node};

use crate::project::{Project, ProjectFacts};
use crate::settings::Settings;

/// What to load. Paths are absolute.
pub(crate) enum Input {
    File(PathBuf),
    Project(Project),
    FileOrFolder(PathBuf),
    Nearest(PathBuf),
    Value(Node, PathBuf),
    Located(Location),
}

/// Where the config of a source file is.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Location {
    /// What a search found, the outermost first.
    Files(Vec<PathBuf>),
    Project(PathBuf),
}

pub(crate) struct Finder<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) search: &'a Search,
    pub(crate) files: &'a Snapshot<'a>,
}

#[derive(Default)]
pub(crate) struct Found {
    pub(crate) entries: Vec<Entry>,
    pub(crate) project: ProjectFacts,
    /// What to say if no entry exists. With `None`, the defaults may stand alone.
    pub(crate) absence: Option<Absence>,
}

/// A file that was needed, and the rest of the sentence that says so.
pub(crate) struct Absence(pub(crate) PathBuf, pub(crate) String);

impl Finder<'_> {
    pub(crate) fn find(&self, input: Input, report: &mut Report) -> Result<Found, Diagnostic> {
        let settings = self.settings;
        let is_searched = !settings.search_places.is_empty();
        match input {
            Input::FileOrFolder(path)
                if (is_searched || settings.project_file.is_some())
                    && self.files.is_folder(&path) =>
            {
                let location = match settings.project_file {
                    Some(_) => Location::Project(path),
                    None => self.locate(&path),
                };
                self.find(Input::Located(location), report)
            }
            Input::File(file) | Input::FileOrFolder(file) => Ok(Found::file(file)),
            Input::Project(Project { folder, file: Some(file), .. }) => {
                Ok(self.given_file(folder, file))
            }
            Input::Project(project) => self.project(project, report),
            Input::Nearest(start) => match self.nearest_project(&start) {
                Some(folder) => self.project(Project::new(folder), report),
                None => {
                    let place = format!(" at or above `{}`", start.display());
                    let absence = Some(Absence(self.project_file()?.into(), place));
                    Ok(Found { absence, ..Found::default() })
                }
            },
            Input::Value(value, folder) => {
                Ok(Found { entries: vec![Entry::Value(value, folder)], ..Found::default() })
            }
            Input::Located(Location::Project(folder)) => self.project(Project::new(folder), report),
            Input::Located(Location::Files(files)) => {
                if !is_searched {
                    self.project_file()?;
                }
                Ok(Found {
                    entries: files.into_iter().map(Entry::File).collect(),
                    ..Found::default()
                })
            }
        }
    }

    /// Where the config of the files in `folder` is.
    pub(crate) fn locate(&self, folder: &Path) -> Location {
        if self.settings.search_places.is_empty()
            && let Some(project) = self.nearest_project(folder)
        {
            return Location::Project(project.into());
        }
        Location::Files(self.search.find(self.files, folder))
    }

    fn nearest_project<'p>(&self, start: &'p Path) -> Option<&'p Path> {
        let relative = self.settings.project_file.as_deref()?;
        start.ancestors().find(|it| self.files.is_file(&join(it, relative)) || self.names_a_rig(it))
    }

    #[cfg(not(feature = "rig"))]
    fn names_a_rig(&self, _: &Path) -> bool {
        false
    }

    /// A broken `rig.json` counts, so that loading the project reports it.
    #[cfg(feature = "rig")]
    fn names_a_rig(&self, folder: &Path) -> bool {
        self.settings.discover_rigs && !matches!(Rig::discover(self.files, folder), Ok(None))
    }

    fn given_file(&self, folder: PathBuf, file: PathBuf) -> Found {
        let own = self.settings.project_file.as_ref().map(|relative| join(&folder, relative));
        let is_borrowed = own.as_ref() != Some(&file);
        let mut found = Found::file(file);
        found.project.folder = Some(folder);
        found.project.is_borrowed = is_borrowed;
        found
    }

    #[cfg(not(feature = "rig"))]
    fn project(&self, project: Project, _: &mut Report) -> Result<Found, Diagnostic> {
        let file = join(&project.folder, self.project_file()?);
        Ok(self.given_file(project.folder, file))
    }

    #[cfg(feature = "rig")]
    fn project(&self, project: Project, report: &mut Report) -> Result<Found, Diagnostic> {
        let (Project { folder, rig, .. }, relative) = (project, self.project_file()?);
        let rig = match rig {
            None if self.settings.discover_rigs => match Rig::discover(self.files, &folder) {
                // The rig is not needed to read the project's own file.
                Err(error) if self.files.is_file(&join(&folder, relative)) => {
                    report.add(error)?;
                    None
                }
                discovered => discovered?,
            },
            given => given.flatten(),
        };
        report.add_all(rig.iter().flat_map(Rig::warnings).cloned())?;
        let disk = cfg_extends::SnapshotDisk::new(self.files);
        let Some(config) = cfg_rig::find_config(&disk, &folder, relative, rig.as_ref())? else {
            let rig = rig.map(|rig| format!(", and the rig `{}` has none", rig.package()));
            let absence = Some(Absence(join(folder, relative), rig.unwrap_or_default()));
            return Ok(Found { absence, ..Found::default() });
        };
        let is_from_rig = config.is_from_rig;
        let project = ProjectFacts { folder: Some(folder), rig, is_from_rig, is_borrowed: false };
        Ok(Found { project, ..Found::file(config.file) })
    }

    fn project_file(&self) -> Result<&Path, Diagnostic> {
        self.settings.project_file.as_deref().ok_or_else(|| {
            Diagnostic::error(
                Code::Spec,
                "this loader does not know its config's path within a project",
            )
            .with_help("set `project_file` or `search_places` on the builder, or load a file")
        })
    }
}

impl Found {
    fn file(file: PathBuf) -> Self {
        let absence = Some(Absence(file.clone(), String::new()));
        Self { entries: vec![Entry::File(file)], absence, ..Self::default() }
    }
}

impl Absence {
    pub(crate) fn error(&self) -> Diagnostic {
        let Self(file, rest) = self;
        let error = Diagnostic::error(Code::Io, format!("cannot find `{}`{rest}", file.display()));
        if file.has_root() { error.in_file(file) } else { error }
    }
}
