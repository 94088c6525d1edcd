//! The builder's settings for a tool's whole configuration: where else values come from.

use std::path::PathBuf;

use cfg_env::{Assignment, Environment};
use cfg_search::SearchPlace;
use cfg_tree::Node;

use crate::builder::LoaderBuilder;

/// A tool's whole configuration. All of this is off unless set. The layers, lowest first, are the
/// defaults, the user's file, the outer files of a cascade, the parents, the entry, its overrides,
/// the variables and the flags.
impl LoaderBuilder {
    /// The [places](SearchPlace) that [`load_for`](crate::Loader::load_for) tries, in order, in
    /// each folder from a source file's upward. A file with a section, such as
    /// `package.json#/acme`, is read by that section wherever it is met.
    pub fn search_places(mut self, places: impl IntoIterator<Item: AsRef<str>>) -> Self {
        for place in places {
            match place.as_ref().parse::<SearchPlace>() {
                Ok(place) => self.settings.search_places.push(place),
                Err(error) => self.fault = self.fault.or(Some(error)),
            }
        }
        // A name that is a place without a section too is read whole if it lacks the section.
        let places = &self.settings.search_places;
        let (sections, whole): (Vec<_>, Vec<_>) =
            places.iter().partition(|it| it.section().is_some());
        for place in sections.iter().chain(&whole) {
            if sections.iter().any(|it| it.file_name() == place.file_name()) {
                let pointer = place.section().unwrap_or_default();
                self.settings.extends = self.settings.extends.section(place.file_name(), pointer);
            }
        }
        self
    }

    /// Makes the search go on upward, with outer files as lower layers, until one has `key` set to
    /// `true`. The key is dropped.
    pub fn root_key(mut self, key: impl Into<String>) -> Self {
        self.settings.root_key = Some(key.into());
        self
    }

    /// Ends the search with the first folder that holds one of these names, such as `.git`.
    pub fn search_stops_at(mut self, names: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        self.settings.search_stops.extend(names.into_iter().map(Into::into));
        self
    }

    /// The user's own file, below [their config folder](Environment::config_folder): that of the
    /// [`environment`](Self::environment), or with none, the process's. It need not exist.
    pub fn user_file(mut self, relative: impl Into<PathBuf>) -> Self {
        self.settings.user_file = Some(self.file_within("the user's folder", relative.into()));
        self
    }

    /// An object that fills what the files leave unset, through objects at any depth. It is never
    /// appended to. With defaults, a search that finds no file still gives a config.
    pub fn defaults(self, defaults: impl Into<Node>) -> Self {
        Self { pipeline: self.pipeline.defaults(defaults), ..self }
    }

    /// In [`load_for`](crate::Loader::load_for), fills what the files leave unset with another
    /// loader's config for the same source file, as Prettier does with `.editorconfig`. That loader
    /// uses this one's reader. Its config comes before the [`defaults`](Self::defaults), and unless
    /// it is empty, can stand alone as they can.
    pub fn defaults_from(self, loader: LoaderBuilder) -> Self {
        Self { defaults_from: Some(loader.into()), ..self }
    }

    /// Takes a list of per-file overrides out of the merged config.
    /// [`load_for`](crate::Loader::load_for) folds those that match on top.
    #[cfg(feature = "array")]
    pub fn overrides(self, overrides: cfg_array::Overrides) -> Self {
        Self { pipeline: self.pipeline.overrides(overrides), ..self }
    }

    /// The variables that [`env_prefix`](Self::env_prefix) and [`expand_env`](Self::expand_env)
    /// read. A loader with either cannot be built without this.
    pub fn environment(self, environment: Environment) -> Self {
        let pipeline = self.pipeline.environment(environment.clone());
        Self { pipeline, environment: Some(environment), ..self }
    }

    /// With `ACME`, the variable `ACME_SERVER__PORT` sets `/server/port`: see
    /// [`Assignment::resolve`].
    pub fn env_prefix(self, prefix: impl Into<String>) -> Self {
        Self { pipeline: self.pipeline.env_prefix(prefix), ..self }
    }

    /// Whether `${X}` is [expanded](Environment::expand) in the strings of the defaults and of each
    /// layer, before any other step. The names of parents are not expanded.
    pub fn expand_env(self, expand: bool) -> Self {
        Self { pipeline: self.pipeline.expand_env(expand), ..self }
    }

    /// Adds values from the command line, each over all before it.
    pub fn flags(self, flags: impl IntoIterator<Item = Assignment>) -> Self {
        Self { pipeline: self.pipeline.flags(flags), ..self }
    }
}
