//! The load for a source file, which many files share.
//!
//! All that a source file decides is where its config is and which overrides take it, here and in
//! the loader of the defaults. That [`Choice`] is cheap to work out, and the outcome is kept by it.

use std::path::Path;
use std::sync::Arc;

use cfg_read::Memo;
use cfg_search::{Location, Start};
use cfg_tree::Report;

use crate::load::{Draft, Load};
use crate::partial::Outcome;

#[derive(Default)]
pub(crate) struct SourceCache {
    drafts: Memo<(Location, bool), Arc<Draft>>,
    outcomes: Memo<Choice, Outcome>,
}

pub(crate) struct SourceLoad<'a> {
    pub(crate) load: Load<'a>,
    pub(crate) cache: &'a SourceCache,
    pub(crate) defaults: Option<Box<SourceLoad<'a>>>,
    pub(crate) report: &'a Report,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Choice {
    /// With whether the load is partial.
    config: (Location, bool),
    overrides: Vec<usize>,
    defaults: Option<Box<Choice>>,
}

impl SourceCache {
    pub(crate) fn clear(&self) {
        self.drafts.clear();
        self.outcomes.clear();
    }
}

impl SourceLoad<'_> {
    pub(crate) fn choose(&self, source: &Path) -> Choice {
        let location = self.load.finder.locate(self.load.files, source.parent().unwrap_or(source));
        let config = (location, self.report.is_partial());
        let defaults = self.defaults.as_ref().map(|defaults| Box::new(defaults.choose(source)));
        let overrides = self.draft(&config).merged.folded.overrides_for(source);
        Choice { config, overrides, defaults }
    }

    pub(crate) fn outcome(&self, choice: &Choice) -> Outcome {
        self.cache.outcomes.get_or_compute(self.load.files, choice, || {
            let defaults = self.defaults.as_ref().zip(choice.defaults.as_ref());
            let defaults = defaults.map(|(load, choice)| load.outcome(choice));
            // Asked for again, so that the kept outcome depends on what the draft does.
            let draft = Draft::clone(&self.draft(&choice.config));
            self.load.complete(draft, &choice.overrides, defaults)
        })
    }

    fn draft(&self, config: &(Location, bool)) -> Arc<Draft> {
        self.cache.drafts.get_or_compute(self.load.files, config, || {
            Arc::new(self.load.draft(Start::Location(config.0.clone()), None, self.report.clone()))
        })
    }
}
