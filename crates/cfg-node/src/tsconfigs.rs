//! `cfg-tsconfig`, method for method.

use cfg_loader::{Diagnostic, LoadError};
use napi::bindgen_prelude::{AsyncTask, Either};
use napi_derive::napi;

use crate::explanation;
use crate::failure::{Failure, records};
use crate::task::{Work, in_background};
use crate::watching::{Changes, Dependencies, text, texts};

#[napi]
#[derive(Clone)]
pub struct Tsconfigs(cfg_tsconfig::Tsconfigs);

#[napi]
impl Tsconfigs {
    #[napi(constructor, catch_unwind)]
    pub fn new(extensions: Vec<String>) -> Self {
        Self(cfg_tsconfig::Tsconfigs::new().with_extensions(extensions))
    }

    #[napi(catch_unwind)]
    pub fn load(&self, path: String) -> Either<Tsconfig, Failure> {
        let fail = |error: LoadError| Either::B(Failure::from(&error));
        self.0.load(path).map_or_else(fail, |config| Either::A(Tsconfig(config)))
    }

    #[napi(catch_unwind)]
    pub fn load_async(&self, path: String) -> AsyncTask<Work<Either<Tsconfig, Failure>>> {
        let tsconfigs = self.clone();
        in_background(move || tsconfigs.load(path.clone()))
    }

    #[napi(catch_unwind)]
    pub fn sources(&self, config: &Tsconfig) -> Answer {
        let sources = self.0.sources(&config.0);
        Answer {
            files: texts(sources.files()),
            ..Answer::new(sources.warnings(), sources.dependencies())
        }
    }

    #[napi(catch_unwind)]
    pub fn sources_async(&self, config: &Tsconfig) -> AsyncTask<Work<Answer>> {
        let (tsconfigs, config) = (self.clone(), config.clone());
        in_background(move || tsconfigs.sources(&config))
    }

    #[napi(catch_unwind)]
    pub fn ownership(&self, file: String) -> Answer {
        let found = self.0.ownership(file);
        let owner = found.owner().cloned().map(Tsconfig);
        Answer { owner, ..Answer::new(found.warnings(), found.dependencies()) }
    }

    #[napi(catch_unwind)]
    pub fn ownership_async(&self, file: String) -> AsyncTask<Work<Answer>> {
        let tsconfigs = self.clone();
        in_background(move || tsconfigs.ownership(file.clone()))
    }

    #[napi(catch_unwind)]
    pub fn invalidate(&self, path: String) -> Changes {
        Changes(self.0.invalidate(path))
    }
}

/// A config's sources, or a file's owner.
#[napi(object, object_from_js = false)]
pub struct Answer {
    pub files: Vec<String>,
    pub owner: Option<Tsconfig>,
    /// As JSON.
    pub warnings: String,
    pub dependencies: Dependencies,
}

impl Answer {
    fn new(warnings: &[Diagnostic], dependencies: &cfg_loader::Dependencies) -> Self {
        let (warnings, dependencies) = (records(warnings), Dependencies(dependencies.clone()));
        Self { files: Vec::new(), owner: None, warnings, dependencies }
    }
}

/// Values and diagnostics cross as JSON.
#[napi]
#[derive(Clone)]
pub struct Tsconfig(cfg_tsconfig::Tsconfig);

#[napi]
impl Tsconfig {
    #[napi(catch_unwind)]
    pub fn file(&self) -> String {
        text(self.0.file())
    }

    /// Whether the two are from one load.
    #[napi(catch_unwind)]
    pub fn is_same(&self, other: &Tsconfig) -> bool {
        std::ptr::eq(self.0.config(), other.0.config())
    }

    #[napi(catch_unwind)]
    pub fn config(&self) -> String {
        self.0.config().tree().to_string()
    }

    #[napi(catch_unwind)]
    pub fn effective_config(&self) -> String {
        self.0.options().effective_config().to_string()
    }

    #[napi(catch_unwind)]
    pub fn references(&self) -> Vec<String> {
        texts(self.0.references())
    }

    #[napi(catch_unwind)]
    pub fn import_candidates(&self, specifier: String) -> Vec<String> {
        texts(self.0.import_candidates(&specifier))
    }

    #[napi(catch_unwind)]
    pub fn explain(&self, pointer: String) -> String {
        explanation::explain(self.0.config(), Some(&pointer))
    }

    #[napi(catch_unwind)]
    pub fn errors(&self) -> String {
        records(self.0.errors())
    }

    #[napi(catch_unwind)]
    pub fn warnings(&self) -> String {
        records(self.0.warnings())
    }

    #[napi(catch_unwind)]
    pub fn dependencies(&self) -> Dependencies {
        Dependencies(self.0.dependencies().clone())
    }
}
