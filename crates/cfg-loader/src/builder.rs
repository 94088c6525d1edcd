//! A loader's settings.

use std::fmt;
use std::path::{Component, PathBuf};
use std::sync::Arc;

use cfg_env::Environment;
use cfg_extends::{Extends, Layer};
use cfg_fold::{Folders, Pipeline, PipelineBuilder};
use cfg_merge::Rules;
#[cfg(feature = "paths")]
use cfg_paths::{PathMethod, PathRule};
use cfg_read::{Reader, ReaderBuilder};
use cfg_resolve::{Anchors, join};
use cfg_tree::{Code, Diagnostic, Node, Report, Step};

use crate::config::Config;
use crate::loader::Loader;
use crate::settings::Settings;

/// The settings of a [`Loader`]. With none, it follows Heft's rules.
///
/// A load reads the layers, runs each through the [`prepare`](Self::prepare), `path` and
/// [`map_values`](Self::map_values) steps in the order added, folds them by the
/// [`rules`](Self::rules), adds any overrides, defaults, variables and flags, runs
/// [`finish`](Self::finish), and validates.
#[derive(Clone)]
#[must_use]
pub struct LoaderBuilder {
    pub(crate) reader: ReaderBuilder,
    pub(crate) settings: Settings,
    pub(crate) pipeline: PipelineBuilder,
    pub(crate) keep_schema_key: bool,
    pub(crate) environment: Option<Environment>,
    pub(crate) defaults_from: Option<Box<LoaderBuilder>>,
    /// The first wrong setting, which `build` reports.
    pub(crate) fault: Option<Diagnostic>,
}

impl Loader {
    /// Starts a loader.
    pub fn builder() -> LoaderBuilder {
        LoaderBuilder::default()
    }
}

impl LoaderBuilder {
    /// The config's path within a project, such as `config/my-plugin.json`. Loads of projects
    /// need it.
    pub fn project_file(mut self, relative: impl Into<PathBuf>) -> Self {
        self.settings.project_file = Some(self.file_within("a project", relative.into()));
        self
    }

    /// `relative`, which is a fault unless it names a file below some folder.
    pub(crate) fn file_within(&mut self, folder: &str, relative: PathBuf) -> PathBuf {
        let goes_down = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        if relative.file_name().is_none() || !relative.components().all(goes_down) {
            let message =
                format!("`{}` is not the path of a file within {folder}", relative.display());
            self.fault.get_or_insert(Diagnostic::error(Code::Spec, message));
        }
        relative
    }

    /// Whether a project's `config/rig.json` is read, as it is by default with the `rig` feature.
    pub fn discover_rigs(mut self, discover: bool) -> Self {
        self.settings.discover_rigs = discover;
        self
    }

    /// How layers merge, in place of all earlier rules: [`Rules::heft`] by default.
    pub fn rules(self, rules: Rules) -> Self {
        self.change_rules(|_| rules)
    }

    /// Adds to the rules that are set, such as a preset's.
    pub fn change_rules(self, change: impl FnOnce(Rules) -> Rules) -> Self {
        Self { pipeline: self.pipeline.rules(change), ..self }
    }

    /// Changes how parents are named and found.
    ///
    /// ```
    /// cfg_loader::Loader::builder().extends(|extends| extends.keys(["presets"]).cut_cycles(true));
    /// ```
    pub fn extends(mut self, change: impl FnOnce(Extends) -> Extends) -> Self {
        self.settings.extends = change(self.settings.extends);
        self
    }

    /// Changes how files are read: the file system, formats, scripts and limits.
    ///
    /// ```
    /// cfg_loader::Loader::builder().reader(|reader| reader.max_file_size(1 << 20));
    /// ```
    pub fn reader(mut self, change: impl FnOnce(ReaderBuilder) -> ReaderBuilder) -> Self {
        self.reader = change(self.reader);
        self
    }

    /// Whether a layer's `$schema` is data like any other key. By default it is dropped.
    pub fn keep_schema_key(mut self, keep: bool) -> Self {
        self.keep_schema_key = keep;
        self
    }

    /// Edits each layer before the fold. The keys that name parents are gone already.
    ///
    /// The result for a shared file is reused by other loads, unless `prepare` asked its
    /// [`Anchors`] for something that differs between them. So it should depend on nothing else,
    /// and look at files through [`Anchors::disk`].
    pub fn prepare(
        self,
        prepare: impl Fn(Node, &Anchors<'_>) -> Result<Node, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        self.prepare_and_report(move |layer, anchors, _| prepare(layer, anchors))
    }

    /// As [`prepare`](Self::prepare), for a step that has warnings, or can go on after an error.
    /// If a step fails in a partial load, the layer stays as it was before that step.
    pub fn prepare_and_report(
        self,
        prepare: impl Fn(Node, &Anchors<'_>, &mut Report) -> Result<Node, Diagnostic>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        Self { pipeline: self.pipeline.prepare(prepare), ..self }
    }

    /// As [`prepare`](Self::prepare), for a step that only makes paths absolute. It lets projects
    /// share more work: see [`PipelineBuilder::relocate`].
    pub fn relocate(
        self,
        step: impl Fn(Node, &Folders<'_>) -> Result<Node, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        Self { pipeline: self.pipeline.relocate(step), ..self }
    }

    /// Replaces each scalar, in each layer, for which `map` gives a value. The new value keeps the
    /// old one's origin, and has it as its original. Results are reused as those of
    /// [`prepare`](Self::prepare) are.
    pub fn map_values(
        self,
        map: impl Fn(&Node, &[Step<'_>], &Anchors<'_>) -> Result<Option<Node>, Diagnostic>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        self.prepare_and_report(move |layer, anchors, report| {
            layer.map_scalars(|value, steps| {
                let mapped = map(value, steps, anchors).map_err(|error| error.at(value.origin()));
                Ok(report.check(mapped)?.flatten())
            })
        })
    }

    /// Resolves the strings that a JSONPath selects, in each layer.
    #[cfg(feature = "paths")]
    pub fn path(mut self, selector: &str, method: PathMethod) -> Self {
        match PathRule::new(selector, method) {
            Ok(rule) => return self.path_rule(rule),
            Err(error) => self.fault.get_or_insert(error),
        };
        self
    }

    /// As [`path`](Self::path), for a selector that is parsed already.
    #[cfg(feature = "paths")]
    pub fn path_rule(self, rule: PathRule) -> Self {
        self.prepare_and_report(move |layer, at, report| rule.apply_and_report(layer, at, report))
    }

    /// Edits the folded tree before validation, for what depends on several layers. `finish` gets
    /// the layers and the entry's anchors. Hooks run in the order added.
    pub fn finish(
        self,
        finish: impl Fn(Node, &[Layer], &Anchors<'_>) -> Result<Node, Diagnostic>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        Self { pipeline: self.pipeline.finish(finish), ..self }
    }

    /// Validates each result by the JSON Schema in a file, in place of any earlier schema.
    #[cfg(feature = "schema")]
    pub fn schema_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.settings.schema = Some((crate::project::absolute(&file.into()), None));
        self
    }

    /// Validates each result by a JSON Schema, in place of any earlier one. Its `$ref`s start from
    /// the file that it was read from, or else from the working folder.
    #[cfg(feature = "schema")]
    pub fn schema(mut self, schema: impl Into<Node>) -> Self {
        let schema = schema.into();
        let file = schema.origin().map_or("(schema)".as_ref(), |origin| origin.file());
        self.settings.schema = Some((crate::project::absolute(file), Some(schema)));
        self
    }

    /// Checks each result that has passed the schema. `validate` pushes its errors and warnings,
    /// and any error fails the load. Validators run in the order added. In a partial load that lost
    /// some text, the config may lack keys that the schema requires.
    ///
    /// ```
    /// use cfg_loader::{Code, Diagnostic, Loader};
    ///
    /// let loader = Loader::builder()
    ///     .validate(|config, report| {
    ///         if let Some(old) = config.pointer("/legacy") {
    ///             report.push(Diagnostic::warning(Code::Custom, "`legacy` does nothing").at(old.origin()));
    ///         }
    ///     })
    ///     .build()?;
    /// let config = loader.load_value(serde_json::json!({"legacy": true}), ".")?;
    /// assert_eq!(config.warnings().len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn validate(
        mut self,
        validate: impl Fn(&Config, &mut Vec<Diagnostic>) + Send + Sync + 'static,
    ) -> Self {
        self.settings.validate.push(Arc::new(validate));
        self
    }

    /// The loader. Its schema is read and compiled now.
    ///
    /// # Errors
    ///
    /// `path` for a bad selector, `spec` for another wrong setting, or the schema's error.
    pub fn build(self) -> Result<Loader, Diagnostic> {
        let reader = self.reader.clone().build();
        self.build_with(reader)
    }

    /// The loader, on a reader that others may share: they then read each file once between them,
    /// and see the same overlays and invalidations. The [`reader`](Self::reader) settings are unused.
    ///
    /// # Errors
    ///
    /// As [`build`](Self::build).
    pub fn build_with(self, reader: Reader) -> Result<Loader, Diagnostic> {
        let Self { mut settings, mut pipeline, environment, defaults_from, .. } = self;
        self.fault.map_or(Ok(()), Err)?;
        settings.user_file = settings.user_file.and_then(|relative| {
            Some(join(
                environment.unwrap_or_else(Environment::of_process).config_folder()?,
                relative,
            ))
        });
        if !self.keep_schema_key {
            pipeline = pipeline.drop_key("$schema");
        }
        let pipeline =
            settings.root_key.iter().fold(pipeline, PipelineBuilder::drop_key).build()?;
        let defaults = defaults_from.map(|it| it.build_with(reader.clone())).transpose()?;
        Loader::new(settings.into(), pipeline, defaults, reader).checked()
    }
}

impl Default for LoaderBuilder {
    fn default() -> Self {
        Self {
            reader: ReaderBuilder::default(),
            settings: Settings { discover_rigs: true, ..Settings::default() },
            pipeline: Pipeline::builder().rules(|_| Rules::heft()),
            keep_schema_key: false,
            environment: None,
            defaults_from: None,
            fault: None,
        }
    }
}

impl fmt::Debug for LoaderBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LoaderBuilder")
            .field("project_file", &self.settings.project_file)
            .field("extends", &self.settings.extends)
            .field("pipeline", &self.pipeline)
            .finish_non_exhaustive()
    }
}
