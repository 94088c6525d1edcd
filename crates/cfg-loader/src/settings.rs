//! What a builder collects, and a load follows.

use std::path::PathBuf;
use std::sync::Arc;

use cfg_env::{Assignment, Environment};
use cfg_extends::{Extends, Layer, Report};
use cfg_merge::Rules;
use cfg_resolve::{Anchors, join};
use cfg_search::SearchPlace;
use cfg_tree::{Code, Diagnostic, Node};

use crate::config::Config;

type Prepare = dyn Fn(Node, &Anchors<'_>, &mut Report) -> Result<Node, Diagnostic> + Send + Sync;
type Finish = dyn Fn(Node, &[Layer], &Anchors<'_>) -> Result<Node, Diagnostic> + Send + Sync;
type Validate = dyn Fn(&Config, &mut Vec<Diagnostic>) + Send + Sync;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) project_file: Option<PathBuf>,
    /// Present without the `rig` feature too, since a preset cannot know which features are on.
    pub(crate) discover_rigs: bool,
    pub(crate) search_places: Vec<SearchPlace>,
    pub(crate) search_stops: Vec<PathBuf>,
    pub(crate) root_key: Option<String>,
    /// Absolute once the loader is built.
    pub(crate) user_file: Option<PathBuf>,
    pub(crate) extends: Extends,
    pub(crate) rules: Arc<Rules>,
    pub(crate) keep_schema_key: bool,
    pub(crate) prepare: Vec<Arc<Prepare>>,
    #[cfg(feature = "array")]
    pub(crate) overrides: Option<cfg_array::Overrides>,
    pub(crate) defaults: Option<Node>,
    pub(crate) defaults_from: Option<Arc<Settings>>,
    pub(crate) environment: Option<Environment>,
    pub(crate) env_prefix: Option<String>,
    pub(crate) expand_env: bool,
    /// The flags, and once the loader is built, the variables before them.
    pub(crate) assignments: Vec<Result<Assignment, Diagnostic>>,
    pub(crate) finish: Vec<Arc<Finish>>,
    #[cfg(feature = "schema")]
    pub(crate) schema: Option<crate::schema::SchemaSource>,
    pub(crate) validate: Vec<Arc<Validate>>,
}

impl Settings {
    /// Works out what depends on several settings, or on the environment, once for all loads.
    pub(crate) fn settled(mut self) -> Result<Self, Diagnostic> {
        let places = &self.search_places;
        for whole in places.iter().filter(|place| place.section().is_none()) {
            if places.iter().any(|it| it.section().is_some() && it.file_name() == whole.file_name())
            {
                self.extends = self.extends.section(whole.file_name(), "");
            }
        }
        #[cfg(feature = "array")]
        if let Some((overrides, defaults)) = self.overrides.as_ref().zip(self.defaults.as_ref())
            && let Some(list) = defaults.get(overrides.key())
        {
            let message = "the defaults cannot have overrides, which would win over every file";
            return Err(Diagnostic::error(Code::Spec, message).at(list.origin()));
        }
        if let Some(relative) = self.user_file.take() {
            let environment = self.environment.clone().unwrap_or_else(Environment::of_process);
            self.user_file = environment.config_folder().map(|folder| join(folder, relative));
        }
        match (&self.environment, &self.env_prefix) {
            (Some(environment), Some(prefix)) => {
                self.assignments.splice(..0, environment.assignments(prefix));
            }
            (None, prefix) if prefix.is_some() || self.expand_env => {
                let message = "this loader reads variables, but was given no environment";
                return Err(Diagnostic::error(Code::Spec, message)
                    .with_help("call `environment(Environment::of_process())` on the builder"));
            }
            _ => {}
        }
        Ok(self)
    }
}
