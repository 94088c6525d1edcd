//! The same loads, as futures.

use std::path::{Path, PathBuf};

use cfg_read::{Dependencies, Document};
use cfg_tree::Node;

use crate::{Config, LoadError, Loader, Project};

/// A [`Loader`] whose loads are futures, for any executor. Each runs on a pool of threads for
/// blocking work, from when it is first polled.
///
/// It shares the loader's caches, and each method fails as the loader's of the same name does.
///
/// ```
/// use cfg_loader::{AsyncLoader, Loader};
///
/// let loader = AsyncLoader::new(Loader::builder().build()?);
/// let config = pollster::block_on(loader.try_load_file("no/such/file.json"))?;
/// assert!(config.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct AsyncLoader(Loader);

type Loaded = Result<Config, LoadError>;
type MaybeLoaded = Result<Option<Config>, LoadError>;

#[expect(clippy::missing_errors_doc, reason = "each fails as the method that it links to")]
impl AsyncLoader {
    /// Wraps a loader.
    pub fn new(loader: Loader) -> Self {
        Self(loader)
    }

    /// The loader itself, to invalidate files or set overlays.
    pub fn loader(&self) -> &Loader {
        &self.0
    }

    /// See [`Loader::load_file`].
    pub async fn load_file(&self, file: impl AsRef<Path>) -> Loaded {
        self.run(owned(file), Loader::load_file).await
    }

    /// See [`Loader::try_load_file`].
    pub async fn try_load_file(&self, file: impl AsRef<Path>) -> MaybeLoaded {
        self.run(owned(file), Loader::try_load_file).await
    }

    /// See [`Loader::load_project`].
    pub async fn load_project(&self, project: impl Into<Project>) -> Loaded {
        self.run(project.into(), Loader::load_project).await
    }

    /// See [`Loader::try_load_project`].
    pub async fn try_load_project(&self, project: impl Into<Project>) -> MaybeLoaded {
        self.run(project.into(), Loader::try_load_project).await
    }

    /// See [`Loader::load`].
    pub async fn load(&self, path: impl AsRef<Path>) -> Loaded {
        self.run(owned(path), Loader::load).await
    }

    /// See [`Loader::load_nearest`].
    pub async fn load_nearest(&self, path: impl AsRef<Path>) -> Loaded {
        self.run(owned(path), Loader::load_nearest).await
    }

    /// See [`Loader::load_for`].
    pub async fn load_for(&self, source: impl AsRef<Path>) -> Loaded {
        self.run(owned(source), Loader::load_for).await
    }

    /// See [`Loader::load_value`].
    pub async fn load_value(&self, value: impl Into<Node>, folder: impl AsRef<Path>) -> Loaded {
        let input = (value.into(), owned(folder));
        self.run(input, |loader, (value, folder)| loader.load_value(value, folder)).await
    }

    /// See [`Loader::read`].
    pub async fn read(
        &self,
        file: impl AsRef<Path>,
    ) -> Result<(Document, Dependencies), LoadError> {
        self.run(owned(file), Loader::read).await
    }

    /// See [`Loader::load_files`].
    pub async fn load_files(&self, files: &[impl AsRef<Path>]) -> Vec<Loaded> {
        let files: Vec<PathBuf> = files.iter().map(owned).collect();
        self.run(files, |loader, files| loader.load_files(&files)).await
    }

    /// See [`Loader::load_projects`].
    pub async fn load_projects(&self, projects: &[impl Into<Project> + Clone]) -> Vec<Loaded> {
        let projects: Vec<Project> = projects.iter().cloned().map(Into::into).collect();
        self.run(projects, |loader, projects| loader.load_projects(&projects)).await
    }

    async fn run<I: Send + 'static, R: Send + 'static>(
        &self,
        input: I,
        load: fn(&Loader, I) -> R,
    ) -> R {
        let loader = self.0.clone();
        blocking::unblock(move || load(&loader, input)).await
    }
}

fn owned(path: impl AsRef<Path>) -> PathBuf {
    path.as_ref().to_owned()
}
