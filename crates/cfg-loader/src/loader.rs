//! The long-lived facade.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_batch::Batch;
use cfg_extends::Entry;
use cfg_fold::Pipeline;
use cfg_read::{Changes, Dependencies, Document, Reader, Snapshot};
use cfg_search::{Finder, SearchPlace, Start};
use cfg_tree::{Code, Diagnostic, Node, Report};

use crate::config::Config;
use crate::error::LoadError;
use crate::for_source::{SourceCache, SourceLoad};
use crate::load::Load;
use crate::partial::Outcome;
use crate::project::{Project, absolute};
use crate::settings::Settings;

/// Loads configs of one kind. Clones share their caches, across threads too.
///
/// A relative path starts from the working folder. Each file is read once, so after a change on
/// disk, call [`invalidate`](Self::invalidate).
#[derive(Clone)]
pub struct Loader(Arc<Shared>);

/// Each cache checks what it holds against the reader's changes, so an invalidation touches none.
struct Shared {
    settings: Arc<Settings>,
    reader: Reader,
    finder: Finder,
    pipeline: Pipeline,
    sources: SourceCache,
    defaults: Option<Loader>,
    #[cfg(feature = "schema")]
    schema: cfg_read::Memo<(), Result<cfg_schema::Schema, Diagnostic>>,
}

impl Loader {
    pub(crate) fn new(
        settings: Arc<Settings>,
        pipeline: Pipeline,
        defaults: Option<Loader>,
        reader: Reader,
    ) -> Self {
        Self(Arc::new(Shared {
            finder: settings.finder(),
            settings,
            reader,
            pipeline,
            sources: SourceCache::default(),
            defaults,
            #[cfg(feature = "schema")]
            schema: Default::default(),
        }))
    }

    /// The loader, if its schema compiles.
    pub(crate) fn checked(self) -> Result<Self, Diagnostic> {
        #[cfg(feature = "schema")]
        self.begin(&self.snapshot()).schema.transpose()?;
        Ok(self)
    }

    /// Loads a config file.
    ///
    /// # Errors
    ///
    /// If it is missing, or it or a parent is not valid.
    pub fn load_file(&self, file: impl AsRef<Path>) -> Result<Config, LoadError> {
        self.strict(Start::File(absolute(file.as_ref())))
    }

    /// As [`load_file`](Self::load_file), but `None` if the file is missing.
    ///
    /// # Errors
    ///
    /// If it or a parent is not valid.
    pub fn try_load_file(&self, file: impl AsRef<Path>) -> Result<Option<Config>, LoadError> {
        optional(self.load_file(file))
    }

    /// Loads a project's [`project_file`](crate::LoaderBuilder::project_file), or else its rig's.
    ///
    /// # Errors
    ///
    /// If it is missing from both, or it, a parent or the rig is not valid.
    pub fn load_project(&self, project: impl Into<Project>) -> Result<Config, LoadError> {
        self.strict(project.into().into_start())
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

    /// Loads a path that a user gave: a folder as a project, or failing a `project_file` as where
    /// the search starts, and anything else as a file.
    ///
    /// # Errors
    ///
    /// As [`load_project`](Self::load_project) or [`load_file`](Self::load_file).
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Config, LoadError> {
        self.strict(Start::FileOrFolder(absolute(path.as_ref())))
    }

    /// Loads the project of the nearest folder, at or above `path`, that has the
    /// [`project_file`](crate::LoaderBuilder::project_file) or names a rig. `path` need not exist.
    ///
    /// # Errors
    ///
    /// If no folder has it, which [`LoadError::is_missing`] tells, or it is not valid.
    pub fn load_nearest(&self, path: impl AsRef<Path>) -> Result<Config, LoadError> {
        self.strict(Start::NearestProject(absolute(path.as_ref())))
    }

    /// Loads the config that applies to a source file, which need not exist: what the
    /// [`search_places`](crate::LoaderBuilder::search_places) find, or with none the nearest
    /// project's, with the overrides that match. Files with the same config and the same overrides
    /// share one result, which is validated once.
    ///
    /// # Errors
    ///
    /// If there is neither a file nor defaults, which [`LoadError::is_missing`] tells, or the
    /// config is not valid.
    pub fn load_for(&self, source: impl AsRef<Path>) -> Result<Config, LoadError> {
        self.run_for(source.as_ref(), Report::strict()).into_result()
    }

    /// The config files that [`load_for`](Self::load_for) would start from, the nearest last. They
    /// are not loaded, and come with the paths to watch.
    ///
    /// # Errors
    ///
    /// If the project's rig is not valid.
    pub fn find_for(
        &self,
        source: impl AsRef<Path>,
    ) -> Result<(Vec<PathBuf>, Dependencies), LoadError> {
        let (source, files) = (absolute(source.as_ref()), self.snapshot());
        let location = self.0.finder.locate(&files, source.parent().unwrap_or(&source));
        let found = self.0.finder.find(&files, Start::Location(location), &mut Report::strict());
        let dependencies = files.into_dependencies();
        match found {
            Ok(found) => Ok((found.files().to_vec(), dependencies)),
            Err(error) => Err(LoadError { dependencies, ..error.into() }),
        }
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
        let value = Entry::Value(value.into(), absolute(folder.as_ref()));
        self.run(Start::Nothing, Some(value), Report::strict()).into_result()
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

    /// The config's [path within a project](crate::LoaderBuilder::project_file), if it has one.
    pub fn project_file(&self) -> Option<&Path> {
        self.0.settings.project_file.as_deref()
    }

    /// Where it [searches](crate::LoaderBuilder::search_places) in each folder, in order.
    pub fn search_places(&self) -> &[SearchPlace] {
        &self.0.settings.search_places
    }

    /// The loader's reader, for [another loader](crate::LoaderBuilder::build_with) to share.
    pub fn reader(&self) -> &Reader {
        &self.0.reader
    }

    /// A loader with the same settings, files and overlays, whose own later overlays and
    /// invalidations do not touch this one. It is for trying a change out.
    #[must_use]
    pub fn fork(&self) -> Self {
        self.fork_onto(self.0.reader.fork())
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
        self.0.reader.invalidate(absolute(path.as_ref()))
    }

    /// Reads `text` in place of the file at `path`, as an editor does for unsaved changes. The
    /// file need not exist.
    pub fn set_overlay(&self, path: impl AsRef<Path>, text: &str) -> Changes {
        self.0.reader.set_overlay(absolute(path.as_ref()), text)
    }

    /// Goes back to the file itself after [`set_overlay`](Self::set_overlay).
    pub fn remove_overlay(&self, path: impl AsRef<Path>) -> Changes {
        self.0.reader.remove_overlay(absolute(path.as_ref()))
    }

    /// Forgets all files. Overlays stay.
    pub fn clear(&self) {
        self.0.reader.clear();
        self.0.finder.clear();
        self.0.pipeline.clear();
        self.0.sources.clear();
        self.0.defaults.iter().for_each(Self::clear);
    }

    fn fork_onto(&self, reader: Reader) -> Self {
        let defaults = self.0.defaults.as_ref().map(|it| it.fork_onto(reader.clone()));
        Self::new(Arc::clone(&self.0.settings), self.0.pipeline.fork(), defaults, reader)
    }

    fn strict(&self, start: Start) -> Result<Config, LoadError> {
        self.run(start, None, Report::strict()).into_result()
    }

    pub(crate) fn run(&self, start: Start, value: Option<Entry>, report: Report) -> Outcome {
        let files = self.snapshot();
        let load = self.begin(&files);
        let outcome = load.complete(load.draft(start, value, report), &[], None);
        outcome.depending_on(files.into_dependencies())
    }

    pub(crate) fn run_for(&self, source: &Path, report: Report) -> Outcome {
        let files = self.snapshot();
        let load = self.begin_for_source(&files, &report);
        let outcome = load.outcome(&load.choose(&absolute(source)));
        outcome.depending_on(files.into_dependencies())
    }

    fn begin_for_source<'a>(
        &'a self,
        files: &'a Snapshot<'a>,
        report: &'a Report,
    ) -> SourceLoad<'a> {
        let defaults = self.0.defaults.as_ref().map(|it| it.begin_for_source(files, report).into());
        SourceLoad { load: self.begin(files), cache: &self.0.sources, defaults, report }
    }

    fn begin<'a>(&'a self, files: &'a Snapshot<'a>) -> Load<'a> {
        let Shared { settings, finder, pipeline, .. } = &*self.0;
        Load {
            settings,
            finder,
            pipeline,
            files,
            #[cfg(feature = "schema")]
            schema: settings.schema.as_ref().map(|(file, schema)| {
                self.0.schema.get_or_compute(files, &(), || match schema {
                    Some(schema) => cfg_schema::Schema::read_references(files, schema, file),
                    None => cfg_schema::Schema::read(files, file),
                })
            }),
        }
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
