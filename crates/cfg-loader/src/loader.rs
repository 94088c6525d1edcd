//! The long-lived facade.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cfg_read::{Changes, Dependencies, Document, Reader, Snapshot};
use cfg_tree::{Code, Diagnostic, Node};

use crate::builder::Settings;
use crate::folds::Folds;
use crate::load::{Input, Load, absolute};
#[cfg(feature = "schema")]
use crate::schema::CompiledSchema;
use crate::{Batch, Config, LoadError, LoaderBuilder, Project};

/// Loads configs of one kind. Clones share their caches, across threads too.
///
/// A relative path starts from the working folder. Each file is read once, so after a change on
/// disk, call [`invalidate`](Self::invalidate).
#[derive(Clone)]
pub struct Loader(Arc<Shared>);

struct Shared {
    settings: Settings,
    reader: Reader,
    derived: Mutex<Arc<Derived>>,
}

/// What was worked out from the files. An invalidation replaces it, after the reader has forgotten
/// the files, and a load takes it before its snapshot. So a load that began before an invalidation
/// cannot leave stale work for one that begins after.
#[derive(Default)]
pub(crate) struct Derived {
    pub(crate) folds: Folds,
    #[cfg(feature = "schema")]
    schema: std::sync::OnceLock<CompiledSchema>,
}

#[cfg(feature = "schema")]
impl Derived {
    pub(crate) fn schema(&self, settings: &Settings, reader: &Reader) -> Option<&CompiledSchema> {
        settings.schema.as_ref().map(|source| self.schema.get_or_init(|| source.compile(reader)))
    }
}

impl Loader {
    /// Starts a loader.
    pub fn builder() -> LoaderBuilder {
        LoaderBuilder::default()
    }

    pub(crate) fn new(settings: Settings, reader: Reader) -> Result<Self, Diagnostic> {
        let derived = Derived::default();
        #[cfg(feature = "schema")]
        if let Some(CompiledSchema { schema: Err(error), .. }) = derived.schema(&settings, &reader)
        {
            return Err(error.clone());
        }
        Ok(Self(Arc::new(Shared { settings, reader, derived: Mutex::new(Arc::new(derived)) })))
    }

    /// Loads a config file.
    ///
    /// # Errors
    ///
    /// If it is missing, or it or a parent is not valid.
    pub fn load_file(&self, file: impl AsRef<Path>) -> Result<Config, LoadError> {
        self.run(Input::File(absolute(file.as_ref())))
    }

    /// As [`load_file`](Self::load_file), but `None` if the file is missing.
    ///
    /// # Errors
    ///
    /// If it or a parent is not valid.
    pub fn try_load_file(&self, file: impl AsRef<Path>) -> Result<Option<Config>, LoadError> {
        optional(self.load_file(file))
    }

    /// Loads a project's [`project_file`](LoaderBuilder::project_file), or else its rig's.
    ///
    /// # Errors
    ///
    /// If it is missing from both, or it, a parent or the rig is not valid.
    pub fn load_project(&self, project: impl Into<Project>) -> Result<Config, LoadError> {
        let mut project = project.into();
        project.folder = absolute(&project.folder);
        self.run(Input::Project(project))
    }

    /// As [`load_project`](Self::load_project), but `None` if the file is missing.
    ///
    /// # Errors
    ///
    /// If it, a parent or the rig is not valid.
    pub fn try_load_project(
        &self,
        project: impl Into<Project>,
    ) -> Result<Option<Config>, LoadError> {
        optional(self.load_project(project))
    }

    /// Loads a path that a user gave: a folder as a project, and anything else as a file.
    ///
    /// # Errors
    ///
    /// As [`load_project`](Self::load_project) or [`load_file`](Self::load_file).
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Config, LoadError> {
        self.run(Input::FileOrProject(absolute(path.as_ref())))
    }

    /// Loads the project of the nearest folder, at or above `path`, that has the
    /// [`project_file`](LoaderBuilder::project_file) or names a rig. `path` need not exist.
    ///
    /// # Errors
    ///
    /// If no folder has it, which [`LoadError::is_missing`] tells, or it is not valid.
    pub fn load_nearest(&self, path: impl AsRef<Path>) -> Result<Config, LoadError> {
        self.run(Input::Nearest(absolute(path.as_ref())))
    }

    /// Loads an object in memory, as if it were a file in `folder`.
    ///
    /// # Errors
    ///
    /// If it or a parent is not valid.
    pub fn load_value(
        &self,
        value: impl Into<Node>,
        folder: impl AsRef<Path>,
    ) -> Result<Config, LoadError> {
        self.run(Input::Value(value.into(), absolute(folder.as_ref())))
    }

    /// Loads many files as a [`Batch`]: one result for each, in order.
    pub fn load_files<P: AsRef<Path> + Sync>(&self, files: &[P]) -> Vec<Result<Config, LoadError>> {
        Batch::new().collect(files, |file| self.load_file(file))
    }

    /// Loads many projects as a [`Batch`]: one result for each, in order.
    pub fn load_projects<P>(&self, projects: &[P]) -> Vec<Result<Config, LoadError>>
    where
        P: Into<Project> + Clone + Sync,
    {
        Batch::new().collect(projects, |project| self.load_project(project.clone()))
    }

    /// Parses one file of any shape, such as a config array, with no inheritance. It comes with
    /// the paths to watch.
    ///
    /// # Errors
    ///
    /// If it is missing or cannot be parsed.
    pub fn read(&self, file: impl AsRef<Path>) -> Result<(Document, Dependencies), LoadError> {
        let file = absolute(file.as_ref());
        let files = self.0.reader.snapshot();
        let read = files.read(&file);
        let (is_missing, dependencies) = (matches!(read, Ok(None)), files.into_dependencies());
        let missing = || {
            Diagnostic::error(Code::Io, format!("cannot find `{}`", file.display())).in_file(&file)
        };
        match read.and_then(|document| document.ok_or_else(missing)) {
            Ok(document) => Ok((document, dependencies)),
            Err(error) => Err(LoadError { is_missing, dependencies, ..error.into() }),
        }
    }

    /// A view of the loader's files, overlays included, for work of your own beside a load. It
    /// notes what it is asked about, so that the work has dependencies too.
    pub fn snapshot(&self) -> Snapshot<'_> {
        self.0.reader.snapshot()
    }

    /// Forgets a file, link or folder that was edited, created or deleted, and just what rests on
    /// it. Loads that begin afterwards see the change. The result tells which earlier loads to
    /// repeat.
    pub fn invalidate(&self, path: impl AsRef<Path>) -> Changes {
        self.forget(self.0.reader.invalidate(absolute(path.as_ref())))
    }

    /// Reads `text` in place of the file at `path`, as an editor does for unsaved changes. The
    /// file need not exist.
    pub fn set_overlay(&self, path: impl AsRef<Path>, text: &str) -> Changes {
        self.forget(self.0.reader.set_overlay(absolute(path.as_ref()), text))
    }

    /// Goes back to the file itself after [`set_overlay`](Self::set_overlay).
    pub fn remove_overlay(&self, path: impl AsRef<Path>) -> Changes {
        self.forget(self.0.reader.remove_overlay(absolute(path.as_ref())))
    }

    /// Forgets all files. Overlays stay.
    pub fn clear(&self) {
        self.0.reader.clear();
        *self.derived() = Arc::default();
    }

    fn forget(&self, changes: Changes) -> Changes {
        let mut derived = self.derived();
        *derived = Arc::new(Derived {
            folds: derived.folds.without(&changes),
            #[cfg(feature = "schema")]
            schema: (derived.schema.get())
                .filter(|schema| !changes.affect(&schema.dependencies))
                .map_or_else(Default::default, |schema| schema.clone().into()),
        });
        changes
    }

    fn run(&self, input: Input) -> Result<Config, LoadError> {
        let derived = Arc::clone(&self.derived());
        Load::run(&self.0.settings, &derived, self.0.reader.snapshot(), input)
    }

    fn derived(&self) -> MutexGuard<'_, Arc<Derived>> {
        self.0.derived.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Loader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loader")
            .field("project_file", &self.0.settings.project_file)
            .finish_non_exhaustive()
    }
}

fn optional(result: Result<Config, LoadError>) -> Result<Option<Config>, LoadError> {
    match result {
        Err(error) if error.is_missing() => Ok(None),
        result => result.map(Some),
    }
}
