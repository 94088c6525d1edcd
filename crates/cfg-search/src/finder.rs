//! From what a user holds to the files that a config starts from.

use std::path::{Path, PathBuf};

use cfg_lexical::join;
use cfg_read::Snapshot;
#[cfg(feature = "rig")]
use cfg_resolve::Disk;
#[cfg(feature = "rig")]
use cfg_rig::Rig;
use cfg_tree::{Code, Diagnostic, Report};

use crate::found::{Found, Needed};
use crate::search::Search;

/// Every way in which a tool's config is found: by name, by a [`Search`], or in a project.
///
/// ```
/// use cfg_search::{Finder, Search, Start};
/// use cfg_tree::Report;
///
/// let reader = cfg_read::Reader::new();
/// reader.set_overlay("/repo/app/config/acme.json", "{}");
///
/// let finder = Finder::new(Search::new([])).project_file("config/acme.json");
/// let start = Start::NearestProject("/repo/app/src".into());
/// let found = finder.find(&reader.snapshot(), start, &mut Report::strict())?;
/// assert_eq!(found.project_folder(), Some("/repo/app".as_ref()));
/// # Ok::<(), cfg_tree::Diagnostic>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Finder {
    search: Search,
    project_file: Option<PathBuf>,
    #[cfg_attr(not(feature = "rig"), expect(dead_code))]
    discover_rigs: bool,
    user_file: Option<PathBuf>,
}

/// What a config is asked for by. Paths are absolute and normal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Start {
    /// Nothing: there is only the user's file.
    Nothing,
    /// A config file.
    File(PathBuf),
    /// A folder as a project, or with no project file as where the search starts; else a file.
    FileOrFolder(PathBuf),
    /// A project's folder.
    Project(PathBuf),
    /// A project's folder, and its config file, wherever that lies.
    ProjectWithFile(PathBuf, PathBuf),
    /// A project's folder, and its rig or that it has none.
    #[cfg(feature = "rig")]
    ProjectWithRig(PathBuf, Option<Rig>),
    /// The nearest project at or above a path.
    NearestProject(PathBuf),
    /// What [`Finder::locate`] gave.
    Location(Location),
}

/// Where the config of a folder's files is. Folders with equal locations have one config.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location(Whereabouts);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Whereabouts {
    /// What a search found, the outermost first.
    Files(Vec<PathBuf>),
    Project(PathBuf),
}

impl Finder {
    /// Finds a folder's config by `search`, or if that has no places, in the nearest project.
    pub fn new(search: Search) -> Self {
        Self { search, project_file: None, discover_rigs: true, user_file: None }
    }

    /// The config's path within a project.
    pub fn project_file(self, relative: impl Into<PathBuf>) -> Self {
        Self { project_file: Some(relative.into()), ..self }
    }

    /// Whether a project's `config/rig.json` is read, as it is by default with the `rig` feature.
    pub fn discover_rigs(self, discover_rigs: bool) -> Self {
        Self { discover_rigs, ..self }
    }

    /// An absolute file that comes before all others, if it exists and a named file is not missing.
    pub fn user_file(self, file: impl Into<PathBuf>) -> Self {
        Self { user_file: Some(file.into()), ..self }
    }

    /// Where the config of the files in `folder` is.
    pub fn locate(&self, files: &Snapshot<'_>, folder: &Path) -> Location {
        if !self.search.has_places()
            && let Some(project) = self.nearest_project(files, folder)
        {
            return Location(Whereabouts::Project(project.into()));
        }
        Location(Whereabouts::Files(self.search.find(files, folder)))
    }

    /// The files that the config starts from. `report` gets the warnings of a `rig.json`, and its
    /// error if the project has a file of its own.
    ///
    /// # Errors
    ///
    /// `spec` for a project with no [`project_file`](Self::project_file), or a needed rig's error.
    pub fn find(
        &self,
        files: &Snapshot<'_>,
        start: Start,
        report: &mut Report,
    ) -> Result<Found, Diagnostic> {
        let mut found = self.own_files(files, start, report)?;
        let has_what_it_needs = || match found.needed {
            Needed::Nothing => true,
            Needed::LastFile => found.files.last().is_some_and(|file| files.is_file(file)),
            Needed::Absent(_) => false,
        };
        if let Some(user_file) = &self.user_file
            && has_what_it_needs()
            && files.is_file(user_file)
        {
            found.files.insert(0, user_file.clone());
        }
        Ok(found)
    }

    /// Forgets what each folder was found to hold, to free memory.
    pub fn clear(&self) {
        self.search.clear();
    }

    fn own_files(
        &self,
        files: &Snapshot<'_>,
        start: Start,
        report: &mut Report,
    ) -> Result<Found, Diagnostic> {
        let knows_folders = self.search.has_places() || self.project_file.is_some();
        match start {
            Start::Nothing => Ok(Found::default()),
            Start::FileOrFolder(path) if knows_folders && files.is_folder(&path) => {
                match self.project_file {
                    Some(_) => self.project(files, path, report),
                    None => Ok(Found { files: self.search.find(files, &path), ..Found::default() }),
                }
            }
            Start::File(file) | Start::FileOrFolder(file) => Ok(Found::file(file)),
            Start::Project(folder) | Start::Location(Location(Whereabouts::Project(folder))) => {
                self.project(files, folder, report)
            }
            Start::ProjectWithFile(folder, file) => {
                #[cfg(feature = "rig")]
                look_up_archived_package(files, &folder, &file);
                Ok(self.given_file(folder, file))
            }
            #[cfg(feature = "rig")]
            Start::ProjectWithRig(folder, rig) => self.rigged(files, folder, rig, report),
            Start::NearestProject(path) => match self.nearest_project(files, &path) {
                Some(folder) => self.project(files, folder.into(), report),
                None => {
                    let place = format!(" at or above `{}`", path.display());
                    Ok(Found::absent(self.needed_project_file()?.into(), place))
                }
            },
            Start::Location(_) if !knows_folders => Err(no_project_file()
                .with_help("set `project_file` or `search_places` on the builder, or load a file")),
            Start::Location(Location(Whereabouts::Files(found))) => {
                Ok(Found { files: found, ..Found::default() })
            }
        }
    }

    fn nearest_project<'p>(&self, files: &Snapshot<'_>, start: &'p Path) -> Option<&'p Path> {
        let relative = self.project_file.as_deref()?;
        start
            .ancestors()
            .find(|it| files.is_file(&join(it, relative)) || self.names_a_rig(files, it))
    }

    fn given_file(&self, folder: PathBuf, file: PathBuf) -> Found {
        let own = self.project_file.as_ref().map(|relative| join(&folder, relative));
        let is_borrowed = own.as_ref() != Some(&file);
        Found { project_folder: Some(folder), is_borrowed, ..Found::file(file) }
    }

    fn needed_project_file(&self) -> Result<&Path, Diagnostic> {
        self.project_file.as_deref().ok_or_else(|| {
            no_project_file().with_help("set `project_file` on the builder, or load a file")
        })
    }
}

#[cfg(not(feature = "rig"))]
impl Finder {
    fn names_a_rig(&self, _: &Snapshot<'_>, _: &Path) -> bool {
        false
    }

    fn project(
        &self,
        _: &Snapshot<'_>,
        folder: PathBuf,
        _: &mut Report,
    ) -> Result<Found, Diagnostic> {
        let file = join(&folder, self.needed_project_file()?);
        Ok(self.given_file(folder, file))
    }
}

#[cfg(feature = "rig")]
impl Finder {
    /// A broken `rig.json` counts, so that loading the project reports it.
    fn names_a_rig(&self, files: &Snapshot<'_>, folder: &Path) -> bool {
        self.discover_rigs && !matches!(Rig::discover(files, folder), Ok(None))
    }

    fn project(
        &self,
        files: &Snapshot<'_>,
        folder: PathBuf,
        report: &mut Report,
    ) -> Result<Found, Diagnostic> {
        let relative = self.needed_project_file()?;
        let discovered = if self.discover_rigs { Rig::discover(files, &folder) } else { Ok(None) };
        let rig = match discovered {
            // The rig is not needed to read the project's own file.
            Err(error) if files.is_file(&join(&folder, relative)) => {
                report.add(error)?;
                None
            }
            discovered => discovered?,
        };
        self.rigged(files, folder, rig, report)
    }

    fn rigged(
        &self,
        files: &Snapshot<'_>,
        folder: PathBuf,
        rig: Option<Rig>,
        report: &mut Report,
    ) -> Result<Found, Diagnostic> {
        let relative = self.needed_project_file()?;
        report.add_all(rig.iter().flat_map(Rig::warnings).cloned())?;
        let disk = cfg_extends::SnapshotDisk::new(files);
        let Some(config) = cfg_rig::find_config(&disk, &folder, relative, rig.as_ref())? else {
            let rig = rig.map(|rig| format!(", and the rig `{}` has none", rig.package()));
            return Ok(Found::absent(join(folder, relative), rig.unwrap_or_default()));
        };
        let (rig, is_from_rig) = (rig.map(Box::new), config.is_from_rig);
        Ok(Found { project_folder: Some(folder), rig, is_from_rig, ..Found::file(config.file) })
    }
}

/// A package in Yarn's global cache has the dependencies that a project gave it. Looking it up from
/// the project, as is done for a rig, has that project's manifest answer for `file`.
#[cfg(feature = "rig")]
fn look_up_archived_package(files: &Snapshot<'_>, project: &Path, file: &Path) {
    let within = file.to_str().and_then(|file| file.rsplit_once(".zip"));
    let Some((_, within)) = within else { return };
    let names: Vec<&str> = within.split(['/', '\\']).collect();
    let package = match names[..] {
        ["", "node_modules", scope, name, ..] if scope.starts_with('@') => {
            format!("{scope}/{name}")
        }
        ["", "node_modules", name, ..] => name.to_owned(),
        _ => return,
    };
    // If the project lacks it, the lookups that needed its manifest say so.
    let _ = cfg_extends::SnapshotDisk::new(files).mapped_package(&package, project);
}

fn no_project_file() -> Diagnostic {
    Diagnostic::error(Code::Spec, "this loader does not know its config's path within a project")
}
