//! The settings, with the work that loads share.

use std::fmt;
use std::sync::Arc;

use cfg_read::Snapshot;
use cfg_tree::{Diagnostic, Report};

use crate::complete::{self, Extras};
use crate::folded::Folded;
use crate::layers::{self, LayerFold};
use crate::prefix_cache::PrefixCache;
use crate::settings::Settings;

/// The steps from layers to a tree. It serves the snapshots of one reader, on any thread.
pub struct Pipeline {
    settings: Arc<Settings>,
    folds: PrefixCache<LayerFold>,
}

impl Pipeline {
    pub(crate) fn new(settings: Arc<Settings>) -> Self {
        Self { settings, folds: PrefixCache::default() }
    }

    /// The first half: prepares and folds each layer, and takes out the list of overrides.
    ///
    /// # Errors
    ///
    /// The first error, if `report` is strict. `folded` is then unfinished.
    pub fn fold_layers(
        &self,
        folded: &mut Folded,
        files: &Snapshot<'_>,
        report: &mut Report,
    ) -> Result<(), Diagnostic> {
        folded.rules = Some(Arc::clone(&self.settings.rules));
        layers::fold(&self.settings, &self.folds, folded, files, report)
    }

    /// The second half: overrides, defaults, variables and flags, and then the last steps.
    ///
    /// # Errors
    ///
    /// As [`fold_layers`](Self::fold_layers).
    pub fn complete(
        &self,
        folded: &mut Folded,
        files: &Snapshot<'_>,
        extras: &Extras<'_>,
        report: &mut Report,
    ) -> Result<(), Diagnostic> {
        complete::run(&self.settings, folded, files, extras, report)
    }

    /// Whether it has defaults, and so gives a config even with no file.
    pub fn has_defaults(&self) -> bool {
        self.settings.defaults.is_some()
    }

    /// A pipeline with the same settings and no kept work, for another reader.
    #[must_use]
    pub fn fork(&self) -> Self {
        Self::new(Arc::clone(&self.settings))
    }

    /// Forgets the kept work, to free memory.
    pub fn clear(&self) {
        self.folds.clear();
    }
}

impl fmt::Debug for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pipeline").field("rules", &self.settings.rules).finish_non_exhaustive()
    }
}
