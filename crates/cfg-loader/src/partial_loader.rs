//! The same loads, going on past errors.

use std::path::Path;

use cfg_batch::Batch;
use cfg_extends::Entry;
use cfg_search::Start;
use cfg_tree::{Node, Report};

use crate::loader::Loader;
use crate::partial::Partial;
use crate::project::{Project, absolute};

/// A [`Loader`] whose loads go on past errors. Each method loads what the loader's of the same name
/// does, with the same caches.
///
/// ```
/// let loader = cfg_loader::Loader::builder().build()?;
/// loader.set_overlay("app.json", r#"{"extends": "./gone.json", "a": 1 "b": 2}"#);
///
/// let partial = loader.partial().load_file("app.json");
/// assert_eq!(partial.errors().len(), 2);
/// assert_eq!(partial.best_effort().to_value(), serde_json::json!({"a": 1, "b": 2}));
/// # Ok::<(), cfg_loader::Diagnostic>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct PartialLoader<'a>(&'a Loader);

impl Loader {
    /// The same loads, each giving every error and all of the config that can still be known.
    pub fn partial(&self) -> PartialLoader<'_> {
        PartialLoader(self)
    }
}

impl PartialLoader<'_> {
    /// See [`Loader::load_file`].
    pub fn load_file(&self, file: impl AsRef<Path>) -> Partial {
        self.run(Start::File(absolute(file.as_ref())))
    }

    /// See [`Loader::load_project`].
    pub fn load_project(&self, project: impl Into<Project>) -> Partial {
        self.run(project.into().into_start())
    }

    /// See [`Loader::load`].
    pub fn load(&self, path: impl AsRef<Path>) -> Partial {
        self.run(Start::FileOrFolder(absolute(path.as_ref())))
    }

    /// See [`Loader::load_nearest`].
    pub fn load_nearest(&self, path: impl AsRef<Path>) -> Partial {
        self.run(Start::NearestProject(absolute(path.as_ref())))
    }

    /// See [`Loader::load_for`].
    pub fn load_for(&self, source: impl AsRef<Path>) -> Partial {
        Partial(self.0.run_for(source.as_ref(), Report::partial()))
    }

    /// See [`Loader::load_value`].
    pub fn load_value(&self, value: impl Into<Node>, folder: impl AsRef<Path>) -> Partial {
        let value = Entry::Value(value.into(), absolute(folder.as_ref()));
        Partial(self.0.run(Start::Nothing, Some(value), Report::partial()))
    }

    /// See [`Loader::load_files`].
    pub fn load_files<P: AsRef<Path> + Sync>(&self, files: &[P]) -> Vec<Partial> {
        Batch::new().collect(files, |file| self.load_file(file))
    }

    /// See [`Loader::load_projects`].
    pub fn load_projects<P: Into<Project> + Clone + Sync>(&self, projects: &[P]) -> Vec<Partial> {
        Batch::new().collect(projects, |project| self.load_project(project.clone()))
    }

    fn run(&self, start: Start) -> Partial {
        Partial(self.0.run(start, None, Report::partial()))
    }
}
