//! One load: the layers' steps, wired in order.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use cfg_extends::{Layer, SnapshotDisk};
use cfg_read::{Dependencies, Snapshot};
use cfg_resolve::{Anchors, join};
#[cfg(feature = "rig")]
use cfg_rig::Rig;
use cfg_tree::{Code, Diagnostic, Node, Object, Severity};

use crate::builder::Settings;
use crate::config::traced;
use crate::folds::{Fold, Step};
use crate::loader::Derived;
use crate::{Config, LoadError, Project};

/// What to load. Paths are absolute.
pub(crate) enum Input {
    File(PathBuf),
    Project(Project),
    FileOrProject(PathBuf),
    Nearest(PathBuf),
    Value(Node, PathBuf),
}

pub(crate) struct Load<'a> {
    settings: &'a Settings,
    derived: &'a Derived,
    files: &'a Snapshot<'a>,
    project: Option<PathBuf>,
    #[cfg(feature = "rig")]
    rig: Option<Rig>,
    is_from_rig: bool,
    is_missing: bool,
    warnings: Vec<Diagnostic>,
}

impl<'a> Load<'a> {
    pub(crate) fn run(
        settings: &Settings,
        derived: &Derived,
        files: Snapshot<'_>,
        input: Input,
    ) -> Result<Config, LoadError> {
        let mut load = Load {
            settings,
            derived,
            files: &files,
            project: None,
            #[cfg(feature = "rig")]
            rig: None,
            is_from_rig: false,
            is_missing: false,
            warnings: Vec::new(),
        };
        let config = load.layers(input).and_then(|layers| load.config(layers));
        let config = config.map_err(|error| vec![error]).and_then(|config| load.validated(config));
        let Load { warnings, is_missing, .. } = load;
        let dependencies = files.into_dependencies();
        match config {
            Ok(config) => Ok(Config { warnings, dependencies, ..config }),
            Err(errors) => Err(LoadError { errors, warnings, dependencies, is_missing }),
        }
    }

    fn layers(&mut self, input: Input) -> Result<Vec<Layer>, Diagnostic> {
        let extends = &self.settings.extends;
        match input {
            Input::FileOrProject(path)
                if self.settings.project_file.is_some() && self.files.is_folder(&path) =>
            {
                self.layers(Input::Project(Project::new(path)))
            }
            Input::File(file) | Input::FileOrProject(file) => {
                extends.layers(self.files, &file)?.ok_or_else(|| self.missing(&file, ""))
            }
            Input::Project(project) => {
                let file = self.project_config(project)?;
                self.layers(Input::File(file))
            }
            Input::Nearest(start) => {
                let relative = self.project_file()?;
                let has_it = |folder: &&Path| {
                    self.files.is_file(&join(folder, relative)) || self.names_a_rig(folder)
                };
                let Some(folder) = start.ancestors().find(has_it) else {
                    let place = format!(" at or above `{}`", start.display());
                    return Err(self.missing(relative, &place));
                };
                self.layers(Input::Project(Project::new(folder)))
            }
            Input::Value(value, folder) => extends.layers_of_value(self.files, value, folder),
        }
    }

    #[cfg(not(feature = "rig"))]
    fn names_a_rig(&self, _: &Path) -> bool {
        false
    }

    /// A broken `rig.json` counts, so that loading the project reports it.
    #[cfg(feature = "rig")]
    fn names_a_rig(&self, folder: &Path) -> bool {
        self.settings.discover_rigs && !matches!(Rig::discover(self.files, folder), Ok(None))
    }

    #[cfg(not(feature = "rig"))]
    fn project_config(&mut self, project: Project) -> Result<PathBuf, Diagnostic> {
        let relative = self.project_file()?;
        Ok(join(self.project.insert(project.folder), relative))
    }

    #[cfg(feature = "rig")]
    fn project_config(&mut self, Project { folder, rig }: Project) -> Result<PathBuf, Diagnostic> {
        let relative = self.project_file()?;
        self.rig = match rig {
            None if self.settings.discover_rigs => Rig::discover(self.files, &folder)?,
            given => given.flatten(),
        };
        self.warnings.extend(self.rig.iter().flat_map(Rig::warnings).cloned());
        let disk = SnapshotDisk::new(self.files);
        let Some(found) = cfg_rig::find_config(&disk, &folder, relative, self.rig.as_ref())? else {
            let rig =
                self.rig.as_ref().map(|rig| format!(", and the rig `{}` has none", rig.package()));
            return Err(self.missing(&join(folder, relative), &rig.unwrap_or_default()));
        };
        self.project = Some(folder);
        self.is_from_rig = found.is_from_rig;
        Ok(found.file)
    }

    fn project_file(&self) -> Result<&'a Path, Diagnostic> {
        self.settings.project_file.as_deref().ok_or_else(|| {
            Diagnostic::error(
                Code::Spec,
                "this loader does not know its config's path within a project",
            )
            .with_help("set `project_file` on the builder, or load a file")
        })
    }

    fn missing(&mut self, file: &Path, detail: &str) -> Diagnostic {
        self.is_missing = true;
        let error =
            Diagnostic::error(Code::Io, format!("cannot find `{}`{detail}", file.display()));
        if file.has_root() { error.in_file(file) } else { error }
    }

    fn config(&mut self, layers: Vec<Layer>) -> Result<Config, Diagnostic> {
        for layer in &layers {
            self.warnings
                .extend(layer.warnings().iter().map(|each| each.clone().with_chain(layer.chain())));
        }
        let (folded, prepared) = self.fold(&layers).map_err(|error| traced(error, &layers))?;
        let finished = self.finish(folded, &layers);
        Ok(Config {
            tree: finished.map_err(|error| traced(error, &layers))?,
            layers,
            prepared,
            rules: Arc::clone(&self.settings.rules),
            history: OnceLock::new(),
            warnings: Vec::new(),
            dependencies: Dependencies::default(),
            project_folder: self.project.take(),
            schema_files: None,
            #[cfg(feature = "rig")]
            rig: self.rig.take(),
            #[cfg(feature = "rig")]
            is_from_rig: self.is_from_rig,
        })
    }

    /// The folded tree, and each layer as it was folded.
    fn fold(&self, layers: &[Layer]) -> Result<(Node, Vec<Node>), Diagnostic> {
        let disk = SnapshotDisk::new(self.files);
        let entry_folder = layers.last().map_or(Path::new(""), Layer::folder);
        let mut folded = Node::from(Object::new());
        let mut all_prepared = Vec::with_capacity(layers.len());
        // The fold of the layers so far, for as long as other loads can share it.
        let mut shared: Option<Arc<Fold>> = None;
        for (index, layer) in layers.iter().enumerate() {
            let anchors = || {
                let anchors = self.anchors(&disk, layer);
                if index + 1 < layers.len() { anchors.parent_of(entry_folder) } else { anchors }
            };
            // A project's own file is of no use to others.
            let is_own = index + 1 == layers.len() && !self.is_from_rig;
            let folds = if index == 0 {
                Some(&self.derived.folds)
            } else {
                shared.as_ref().map(|fold| &fold.next)
            };
            let Some(folds) = folds.filter(|_| !is_own) else {
                let prepared = self.prepare(layer, &anchors())?;
                folded = self.settings.rules.fold_onto(folded, &prepared)?;
                all_prepared.push(prepared);
                continue;
            };
            if let Some(fold) = folds.get(layer, &anchors()) {
                self.files.depend_on(&fold.step.dependencies);
                folded = fold.step.folded.clone();
                all_prepared.push(fold.step.prepared.clone());
                shared = Some(fold);
                continue;
            }
            let anchors = anchors();
            let (prepared, dependencies) = self.files.track(|| self.prepare(layer, &anchors));
            let prepared = prepared?;
            folded = self.settings.rules.fold_onto(folded, &prepared)?;
            let step = || Step { prepared: prepared.clone(), folded: folded.clone(), dependencies };
            shared = folds.share(layer, &anchors, step).filter(|_| index + 1 < SHARED_LAYERS);
            all_prepared.push(prepared);
        }
        Ok((folded, all_prepared))
    }

    fn finish(&self, folded: Node, layers: &[Layer]) -> Result<Node, Diagnostic> {
        let Some(entry) = layers.last() else { return Ok(folded) };
        let disk = SnapshotDisk::new(self.files);
        let anchors = self.anchors(&disk, entry);
        let finished =
            self.settings.finish.iter().try_fold(folded, |tree, step| step(tree, layers, &anchors));
        finished.map_err(|error| error.at(entry.written().origin()))
    }

    fn anchors<'l>(&'l self, disk: &'l SnapshotDisk<'_>, layer: &'l Layer) -> Anchors<'l> {
        Anchors::new(disk, layer.file(), layer.folder()).in_project(self.project.as_deref())
    }

    fn prepare(&self, layer: &Layer, anchors: &Anchors<'_>) -> Result<Node, Diagnostic> {
        let mut content = layer.content();
        if !self.settings.keep_schema_key && content.get("$schema").is_some() {
            content.as_object_mut().and_then(|object| object.remove("$schema"));
        }
        let prepared =
            self.settings.prepare.iter().try_fold(content, |tree, step| step(tree, anchors));
        prepared.map_err(|error| error.at(layer.written().origin()))
    }

    #[cfg_attr(not(feature = "schema"), expect(unused_mut))]
    fn validated(&mut self, mut config: Config) -> Result<Config, Vec<Diagnostic>> {
        let mut report = Vec::new();
        #[cfg(feature = "schema")]
        if let Some(compiled) = self.derived.schema(self.settings, self.files.reader()) {
            self.files.depend_on(&compiled.dependencies);
            config.schema_files = Some(Arc::clone(&compiled.files));
            report = compiled
                .schema
                .as_ref()
                .map_err(|error| vec![error.clone()])?
                .validate(&config.tree);
        }
        if report.is_empty() {
            self.settings.validate.iter().for_each(|validate| validate(&config, &mut report));
        }
        let placed = report.into_iter().map(|each| config.trace(each.at(config.tree.origin())));
        let (errors, warnings): (Vec<_>, Vec<_>) =
            placed.partition(|each| each.severity() == Severity::Error);
        self.warnings.extend(warnings);
        if errors.is_empty() { Ok(config) } else { Err(errors) }
    }
}

/// Each shared fold keeps its own copy of the containers that grew, so sharing every step of a
/// very long list would take quadratic time and memory.
const SHARED_LAYERS: usize = 16;

/// `path` from the working folder, lexically normal.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let folder = if path.has_root() { None } else { std::env::current_dir().ok() };
    join(folder.unwrap_or_default(), path)
}
