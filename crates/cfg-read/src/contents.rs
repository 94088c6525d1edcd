//! What has been made of one file's bytes.

use std::any::Any;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use cfg_tree::{Diagnostic, Source};

use crate::Document;
use crate::format::Format;

/// Each part is made on first use. A change to the file replaces the whole.
#[derive(Default)]
pub(crate) struct Contents {
    /// Bytes that came with the probe, until something is made of them.
    early_bytes: Mutex<Option<Vec<u8>>>,
    pub(crate) document: OnceLock<(Format, Result<Document, Diagnostic>)>,
    pub(crate) digest: OnceLock<Result<Arc<dyn Any + Send + Sync>, Diagnostic>>,
    pub(crate) text: OnceLock<Result<Source, Diagnostic>>,
    /// Its members, once a path has led into it.
    #[cfg(feature = "pnp")]
    pub(crate) archive: OnceLock<Result<Arc<crate::archive::Archive>, String>>,
    /// A script's value rests on its imports too, so it can be outdated while the file is not.
    #[cfg(feature = "script")]
    pub(crate) evaluated: Mutex<Option<(Result<Document, Diagnostic>, crate::Dependencies)>>,
}

impl Contents {
    pub(crate) fn with_early_bytes(bytes: Vec<u8>) -> Self {
        Self { early_bytes: Mutex::new(Some(bytes)), ..Self::default() }
    }

    pub(crate) fn take_early_bytes(&self) -> Option<Vec<u8>> {
        self.early_bytes.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}
