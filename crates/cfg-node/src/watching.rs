//! What a watcher needs: the paths that a result rests on, and what an invalidation touched.

use std::path::Path;

use napi_derive::napi;

#[napi]
pub struct Dependencies(pub(crate) cfg_loader::Dependencies);

#[napi]
impl Dependencies {
    #[napi(catch_unwind)]
    pub fn files(&self) -> Vec<String> {
        texts(self.0.files())
    }

    #[napi(catch_unwind)]
    pub fn folders(&self) -> Vec<String> {
        texts(self.0.folders())
    }

    #[napi(catch_unwind)]
    pub fn absent(&self) -> Vec<String> {
        texts(self.0.absent())
    }
}

#[napi]
pub struct Changes(pub(crate) cfg_loader::Changes);

#[napi]
impl Changes {
    #[napi(catch_unwind)]
    pub fn affect(&self, dependencies: &Dependencies) -> bool {
        self.0.affect(&dependencies.0)
    }
}

pub(crate) fn text(path: impl AsRef<Path>) -> String {
    path.as_ref().to_string_lossy().into_owned()
}

pub(crate) fn texts(paths: impl IntoIterator<Item: AsRef<Path>>) -> Vec<String> {
    paths.into_iter().map(text).collect()
}
