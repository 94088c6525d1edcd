//! A pipeline's settings.

use std::fmt;
use std::sync::Arc;

use cfg_env::{Assignment, Environment};
use cfg_extends::Layer;
use cfg_merge::Rules;
use cfg_resolve::Anchors;
use cfg_tree::{Code, Diagnostic, Node, Report, Source};

use crate::pipeline::Pipeline;
use crate::relocation::Folders;
use crate::settings::Settings;

/// The settings of a [`Pipeline`]. With none, it only folds, by [`Rules::default`].
#[derive(Clone, Default)]
#[must_use]
pub struct PipelineBuilder {
    settings: Settings,
    env_prefix: Option<String>,
}

impl Pipeline {
    /// Starts a pipeline.
    pub fn builder() -> PipelineBuilder {
        PipelineBuilder::default()
    }
}

impl PipelineBuilder {
    /// Changes how layers merge.
    pub fn rules(mut self, change: impl FnOnce(Rules) -> Rules) -> Self {
        let rules = Arc::make_mut(&mut self.settings.rules);
        *rules = change(std::mem::take(rules));
        self
    }

    /// Takes a top-level key out of each layer, before any other step.
    pub fn drop_key(mut self, key: impl Into<String>) -> Self {
        self.settings.dropped_keys.push(key.into());
        self
    }

    /// Adds a step that edits each layer before it is folded. If it fails with a partial report,
    /// the layer stays as it was.
    ///
    /// The result is reused for other lists of layers, unless the step asked its [`Anchors`] for
    /// something that differs between them. So it should depend on nothing else.
    pub fn prepare(
        mut self,
        step: impl Fn(Node, &Anchors<'_>, &mut Report) -> Result<Node, Diagnostic>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        self.settings.relocate_each_layer();
        self.settings.prepare.push(Arc::new(step));
        self
    }

    /// As [`prepare`](Self::prepare), for a step that only makes paths absolute: it rewrites strings
    /// as strings, each by its text, its place in the tree and its [`Folders`].
    ///
    /// Such a step may be given the fold of all parents in place of each. Lists can then share that
    /// fold even though its paths differ between them, and a value that another parent overrides
    /// need not be resolved at all, so an error in it may go unseen.
    pub fn relocate(
        mut self,
        step: impl Fn(Node, &Folders<'_>) -> Result<Node, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        self.settings.relocate_each_layer();
        self.settings.relocate = Some(Arc::new(step));
        self
    }

    /// Takes a list of per-file overrides out of the folded layers.
    #[cfg(feature = "array")]
    pub fn overrides(mut self, overrides: cfg_array::Overrides) -> Self {
        self.settings.overrides = Some(overrides);
        self
    }

    /// An object that fills what is left unset. If it has no origin, its source is `defaults`.
    pub fn defaults(mut self, defaults: impl Into<Node>) -> Self {
        let defaults = defaults.into();
        self.settings.defaults = Some(match defaults.origin() {
            Some(_) => defaults,
            None => defaults.all_at(&Source::named("defaults", "").origin(0..0)),
        });
        self
    }

    /// The variables that [`env_prefix`](Self::env_prefix) and [`expand_env`](Self::expand_env) read.
    pub fn environment(mut self, environment: Environment) -> Self {
        self.settings.environment = Some(environment);
        self
    }

    /// Each variable with this prefix [sets a value](Environment::assignments).
    pub fn env_prefix(mut self, prefix: impl Into<String>) -> Self {
        self.env_prefix = Some(prefix.into());
        self
    }

    /// Whether `${X}` is [expanded](Environment::expand) in the defaults and in each layer.
    pub fn expand_env(mut self, expand: bool) -> Self {
        self.settings.expand_env = expand;
        self
    }

    /// Adds values from the command line, each over all before it.
    pub fn flags(mut self, flags: impl IntoIterator<Item = Assignment>) -> Self {
        self.settings.assignments.extend(flags.into_iter().map(Ok));
        self
    }

    /// Adds a last step, which gets the whole tree, the layers and the entry's anchors.
    pub fn finish(
        mut self,
        step: impl Fn(Node, &[Layer], &Anchors<'_>) -> Result<Node, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        self.settings.finish.push(Arc::new(step));
        self
    }

    /// The pipeline.
    ///
    /// # Errors
    ///
    /// `spec` if it reads variables but has no environment, or its defaults have overrides.
    pub fn build(self) -> Result<Pipeline, Diagnostic> {
        let Self { mut settings, env_prefix } = self;
        #[cfg(feature = "array")]
        if let Some((overrides, defaults)) =
            settings.overrides.as_ref().zip(settings.defaults.as_ref())
            && let Some(list) = defaults.get(overrides.key())
        {
            let message = "the defaults cannot have overrides, which would win over every file";
            return Err(Diagnostic::error(Code::Spec, message).at(list.origin()));
        }
        match (&settings.environment, &env_prefix) {
            (Some(environment), Some(prefix)) => {
                settings.assignments.splice(..0, environment.assignments(prefix));
            }
            (None, prefix) if prefix.is_some() || settings.expand_env => {
                let message = "this loader reads variables, but was given no environment";
                return Err(Diagnostic::error(Code::Spec, message)
                    .with_help("call `environment(Environment::of_process())` on the builder"));
            }
            _ => {}
        }
        if !settings.rules.reads_no_strings() {
            settings.relocate_each_layer();
        }
        #[cfg(feature = "array")]
        if settings.overrides.is_some() {
            settings.relocate_each_layer();
        }
        if !settings.expand_env {
            // The other variables are of no more use, and may be secrets.
            settings.environment = None;
        }
        Ok(Pipeline::new(Arc::new(settings)))
    }
}

impl fmt::Debug for PipelineBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PipelineBuilder")
            .field("rules", &self.settings.rules)
            .finish_non_exhaustive()
    }
}
