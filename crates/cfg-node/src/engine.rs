//! The loader behind one of Heft's `ConfigurationFile` objects.
//!
//! JavaScript's functions can run only on its own thread. So a loader that has any loads in two
//! steps when it must not block: `prefetch` reads and parses the files in the background, and
//! `load` then finds them cached. Heft's own async loads divide the work in the same way.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use cfg_loader::{
    Batch, Code, Config, LoadError, Loader, Project, Reader, Rig, SnapshotDisk, find_package,
};
use napi::bindgen_prelude::{AsyncTask, Either, External};
use napi::{Env, Error, Result};
use napi_derive::napi;

use crate::callbacks::{Callbacks, Inherit, Resolve};
use crate::failure::Failure;
use crate::options::{Options, Root};
use crate::task::{Work, in_background};
use crate::tree::{Replay, Tree};
use crate::watching::{Changes, Dependencies, text};

/// What to load. Paths are absolute.
#[napi(object, object_to_js = false)]
pub struct Request {
    /// Without one, it is the project's, or that of the rig which the project names.
    pub file: Option<String>,
    pub project: Option<String>,
    /// Whether `project` is the root of its paths, whatever package it lies in.
    pub is_root: bool,
}

/// `None` if the config is missing.
type Reply = Option<Either<External<Tree>, Failure>>;

#[napi]
pub struct Engine(Arc<Shared>);

/// Loaders are built on first use, since that compiles the schema, and many never find a file.
struct Shared {
    options: Options,
    reader: Reader,
    callbacks: Option<Callbacks>,
    /// For each kind of [`Root`].
    loaders: [OnceLock<Loader>; 2],
    prefetcher: OnceLock<Option<Loader>>,
}

#[napi]
impl Engine {
    #[napi(constructor, catch_unwind)]
    pub fn new(options: String, has_callbacks: bool) -> Result<Self> {
        let options = serde_json::from_str(&options)
            .map_err(|why| Error::from_reason(format!("cannot take these options: {why}")))?;
        Ok(Self(Arc::new(Shared {
            options,
            reader: Reader::new(),
            callbacks: has_callbacks.then(Callbacks::new),
            loaders: Default::default(),
            prefetcher: OnceLock::new(),
        })))
    }

    /// One load, with the functions if the loader has callbacks. The [`Request`] comes field by
    /// field, since reading an object's properties costs more than passing them.
    #[napi(catch_unwind)]
    pub fn load(
        &self,
        env: Env,
        file: Option<String>,
        project: Option<String>,
        is_root: bool,
        resolve: Option<Resolve>,
        inherit: Option<Inherit>,
    ) -> Reply {
        let request = Request { file, project, is_root };
        let load = || self.0.load(&request);
        match self.0.callbacks.as_ref().zip(resolve.zip(inherit)) {
            Some((callbacks, functions)) => {
                let (result, replay) = callbacks.lend(env, functions, load);
                reply(result, replay)
            }
            None => reply(load(), None),
        }
    }

    /// Loads on all cores. It is for a loader with no callbacks.
    #[napi(catch_unwind)]
    pub fn load_all(&self, requests: Vec<Request>) -> Vec<Reply> {
        self.0.load_all(&requests)
    }

    #[napi(catch_unwind)]
    pub fn load_all_async(&self, requests: Vec<Request>) -> AsyncTask<Work<Vec<Reply>>> {
        let shared = Arc::clone(&self.0);
        in_background(move || shared.load_all(&requests))
    }

    #[napi(catch_unwind)]
    pub fn prefetch(&self, requests: Vec<Request>) {
        self.0.prefetch(&requests);
    }

    #[napi(catch_unwind)]
    pub fn prefetch_async(&self, requests: Vec<Request>) -> AsyncTask<Work<()>> {
        let shared = Arc::clone(&self.0);
        in_background(move || shared.prefetch(&requests))
    }

    /// A rig's folder for a project. `None` if the package cannot be found from here.
    #[napi(catch_unwind)]
    pub fn profile_folder(
        &self,
        project: String,
        package: String,
        profile: String,
    ) -> Option<Either<String, Failure>> {
        let (rig, files) = (Rig::new(&package, &profile).ok()?, self.0.reader.snapshot());
        let (disk, project) = (SnapshotDisk::new(&files), Path::new(&project));
        match rig.profile_folder(&disk, project) {
            Ok(folder) => Some(Either::A(text(folder))),
            Err(error) => {
                // It may have the profile by the next load.
                let installed = find_package(&disk, &package, project).ok()?;
                self.0.reader.invalidate(files.real_path(&installed).unwrap_or(&installed));
                Some(Either::B(Failure::from(&error.into())))
            }
        }
    }

    /// Those of a result, and the file in whose absence it was loaded.
    #[napi(catch_unwind)]
    pub fn dependencies(&self, result: &External<Tree>, absent: Option<String>) -> Dependencies {
        let files = self.0.reader.snapshot();
        if let Some(config) = result.config() {
            files.depend_on(config.dependencies());
        }
        if let Some(absent) = absent {
            // This notes its real path too.
            files.is_file(absent.as_ref());
            files.depend_on_absent(absent.into());
        }
        Dependencies(files.into_dependencies())
    }

    #[napi(catch_unwind)]
    pub fn invalidate(&self, path: String) -> Changes {
        Changes(self.0.reader.invalidate(path))
    }

    #[napi(catch_unwind)]
    pub fn clear(&self) {
        self.0.reader.clear();
        self.0.loaders.iter().filter_map(OnceLock::get).for_each(Loader::clear);
    }
}

type Loaded = std::result::Result<Option<Config>, LoadError>;

impl Shared {
    fn load(&self, request: &Request) -> Loaded {
        let load = || request.load_with(self.loader(request)?);
        match &request.file {
            Some(file) if !self.exists(file.as_ref()) => Ok(None),
            Some(_) => load().inspect_err(|error| self.forget(error)),
            // A batch of projects, where thousands may fail alike, keeps all that it has seen.
            None => load(),
        }
    }

    fn load_all(&self, requests: &[Request]) -> Vec<Reply> {
        each(requests, |request| reply(self.load(request), None))
    }

    /// Its errors are left for the real load to find.
    fn prefetch(&self, requests: &[Request]) {
        let prefetcher = self.prefetcher.get_or_init(|| self.options.prefetcher(&self.reader).ok());
        let Some(prefetcher) = prefetcher else { return };
        let is_found =
            each(requests, |request| matches!(request.load_with(prefetcher), Ok(Some(_))));
        if let Some((request, _)) = requests.iter().zip(is_found).find(|(_, is_found)| *is_found) {
            let _ = self.loader(request);
        }
    }

    fn loader(&self, request: &Request) -> std::result::Result<&Loader, LoadError> {
        let root = if request.is_root { Root::Exact } else { Root::Nearest };
        let slot = &self.loaders[root as usize];
        if let Some(loader) = slot.get() {
            return Ok(loader);
        }
        let loader = self.options.loader(root, &self.reader, self.callbacks.as_ref())?;
        Ok(slot.get_or_init(|| loader))
    }

    /// Heft remembers the files that it has read, but not that one was missing.
    fn exists(&self, file: &Path) -> bool {
        if self.reader.snapshot().real_path(file).is_some() {
            return true;
        }
        // What cannot be looked at is not known to be missing: the load reports why.
        let is_absent =
            |kind| matches!(kind, std::io::ErrorKind::NotFound | std::io::ErrorKind::NotADirectory);
        if file.metadata().is_err_and(|error| is_absent(error.kind())) {
            return false;
        }
        self.reader.invalidate(file);
        true
    }

    /// Nor does Heft remember a file that it could not parse, or a parent that it could not find.
    fn forget(&self, failure: &LoadError) {
        for error in failure.errors().iter().filter(|error| error.code() != Code::Schema) {
            let mut paths = Vec::from_iter(error.file());
            if matches!(error.code(), Code::ExtendsNotFound | Code::Path) {
                paths.extend(failure.dependencies().absent());
            }
            for path in paths {
                self.reader.invalidate(path);
            }
        }
    }
}

impl Request {
    fn load_with(&self, loader: &Loader) -> Loaded {
        match (&self.file, self.project.as_ref().map(Project::new)) {
            (Some(file), Some(project)) => loader.try_load_project(project.config_file(file)),
            (Some(file), None) => loader.try_load_file(file),
            (None, Some(project)) => loader.try_load_project(project),
            (None, None) => Ok(None),
        }
    }
}

fn reply(loaded: Loaded, replay: Option<Replay>) -> Reply {
    match loaded {
        Ok(config) => Some(Either::A(Tree::result(config?, replay))),
        Err(error) => Some(Either::B(Failure::from(&error))),
    }
}

/// One request alone starts no threads.
fn each<T: Send>(requests: &[Request], work: impl Fn(&Request) -> T + Sync) -> Vec<T> {
    match requests {
        [only] => vec![work(only)],
        _ => Batch::new().collect(requests, work),
    }
}
