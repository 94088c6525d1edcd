//! What a builder collects, beside the settings of its reader and its pipeline.

use std::path::PathBuf;
use std::sync::Arc;

use cfg_extends::Extends;
use cfg_search::{Finder, Search, SearchPlace};
use cfg_tree::Diagnostic;

use crate::config::Config;

type Validate = dyn Fn(&Config, &mut Vec<Diagnostic>) + Send + Sync;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) project_file: Option<PathBuf>,
    pub(crate) discover_rigs: bool,
    pub(crate) search_places: Vec<SearchPlace>,
    pub(crate) search_stops: Vec<PathBuf>,
    pub(crate) root_key: Option<String>,
    /// Absolute once the loader is built.
    pub(crate) user_file: Option<PathBuf>,
    pub(crate) extends: Extends,
    /// The file from which its `$ref`s start, and the schema if it is not to be read from there.
    #[cfg(feature = "schema")]
    pub(crate) schema: Option<(PathBuf, Option<cfg_tree::Node>)>,
    pub(crate) validate: Vec<Arc<Validate>>,
}

impl Settings {
    pub(crate) fn finder(&self) -> Finder {
        let search = Search::new(self.search_places.clone()).stops_at(&self.search_stops);
        let finder = Finder::new(self.root_key.iter().fold(search, Search::root_key));
        let finder = self.project_file.iter().fold(finder, Finder::project_file);
        self.user_file.iter().fold(finder, Finder::user_file).discover_rigs(self.discover_rigs)
    }
}
