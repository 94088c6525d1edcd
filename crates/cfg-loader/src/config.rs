//! A load's result.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use cfg_extends::Layer;
use cfg_merge::{Explanation, FoldStep, History, Rules};
use cfg_read::Dependencies;
#[cfg(feature = "rig")]
use cfg_rig::Rig;
use cfg_tree::{Diagnostic, Node, Object, Origin};
use serde_core::{Deserialize, Serialize, Serializer};

use crate::project::ProjectFacts;

/// A merged, validated config, and where it came from. It serializes as its tree. Clones are cheap.
#[derive(Clone)]
pub struct Config {
    merged: Arc<Merged>,
    pub(crate) warnings: Arc<[Diagnostic]>,
    pub(crate) dependencies: Dependencies,
}

/// What the source files of one config share, wherever their searches began.
#[derive(Clone)]
pub(crate) struct Merged {
    pub(crate) tree: Node,
    /// Never empty in a config that is handed out.
    pub(crate) layers: Vec<Layer>,
    /// Each layer as it was folded, and then all else that was.
    pub(crate) steps: Vec<FoldStep>,
    pub(crate) overrides: Vec<Node>,
    /// Another loader's config, which filled the gaps.
    pub(crate) defaults: Option<Config>,
    pub(crate) project: ProjectFacts,
    pub(crate) schema_files: Option<Arc<[PathBuf]>>,
    rules: Arc<Rules>,
    history: OnceLock<Box<History>>,
}

impl Merged {
    pub(crate) fn new(rules: Arc<Rules>) -> Self {
        Self {
            tree: Object::new().into(),
            layers: Vec::new(),
            steps: Vec::new(),
            overrides: Vec::new(),
            defaults: None,
            project: ProjectFacts::default(),
            schema_files: None,
            rules,
            history: OnceLock::new(),
        }
    }
}

impl Config {
    pub(crate) fn new(merged: Merged) -> Self {
        Self { merged: merged.into(), warnings: Arc::default(), dependencies: Default::default() }
    }

    /// The merged object.
    pub fn tree(&self) -> &Node {
        &self.merged.tree
    }

    /// The value at a JSON Pointer such as `/plugins/0/path`.
    pub fn pointer(&self, pointer: &str) -> Option<&Node> {
        self.merged.tree.pointer(pointer)
    }

    /// The plain value: see [`Node::to_value`].
    pub fn to_value(&self) -> serde_json::Value {
        self.merged.tree.to_value()
    }

    /// Reads the config as a `T`.
    ///
    /// # Errors
    ///
    /// `deserialize`, placed in the file that wrote the value at fault.
    pub fn deserialize<'de, T: Deserialize<'de>>(&'de self) -> Result<T, Diagnostic> {
        self.merged.tree.deserialize().map_err(|error| self.trace(error))
    }

    /// As [`deserialize`](Self::deserialize), and adds a warning for each key that `T` does not
    /// know, with the nearest name that it does.
    ///
    /// # Errors
    ///
    /// `deserialize`, for any other fault.
    pub fn deserialize_with_warnings<'de, T: Deserialize<'de>>(
        &'de self,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let mut unknown = Vec::new();
        let typed = self.tree().deserialize_with_warnings(&mut unknown);
        warnings.extend(unknown.into_iter().map(|warning| self.trace(warning)));
        typed.map_err(|error| self.trace(error))
    }

    /// Gives a diagnostic of your own the chain of `extends` values that led to its file.
    pub fn trace(&self, diagnostic: Diagnostic) -> Diagnostic {
        let Some(source) = diagnostic.origin().map(Origin::source) else { return diagnostic };
        let holds_it =
            |layer: &&Layer| layer.written().origin().map(Origin::source) == Some(source);
        // From the end, so that a file is found before the inline parents in it.
        match self.layers().iter().rev().find(holds_it) {
            Some(layer) => diagnostic.with_chain(layer.chain()),
            None => diagnostic,
        }
    }

    /// Who set the value at a JSON Pointer, over whom and by which rule, or who deleted it.
    pub fn explain(&self, pointer: &str) -> Option<Explanation> {
        self.history().explain(pointer)
    }

    /// How every value came about. A load records nothing, so the first call folds the layers
    /// again, and calls custom strategies again. If one fails this time, [`History::errors`] says so.
    pub fn history(&self) -> &History {
        let Merged { history, rules, steps, tree, .. } = &*self.merged;
        history.get_or_init(|| Box::new(rules.replay(steps).with_result(tree.clone())))
    }

    /// The per-file overrides that were folded on top, in order, each with its patterns.
    pub fn overrides(&self) -> &[Node] {
        &self.merged.overrides
    }

    /// The layers in the order in which they were folded. The last is the entry.
    pub fn layers(&self) -> &[Layer] {
        &self.merged.layers
    }

    /// The layer that was asked for: the project's file, its rig's, or the given value. Where
    /// there is no file, as with defaults alone, it is an empty value.
    pub fn entry(&self) -> &Layer {
        &self.merged.layers[self.merged.layers.len() - 1]
    }

    /// The entry's `$schema`, which is otherwise dropped.
    pub fn schema_uri(&self) -> Option<&str> {
        self.entry().written().get("$schema")?.as_str()
    }

    /// The project's absolute folder, unless a file or a value was loaded.
    pub fn project_folder(&self) -> Option<&Path> {
        self.merged.project.folder.as_deref()
    }

    /// The project's rig, whether or not a file came from it.
    #[cfg(feature = "rig")]
    pub fn rig(&self) -> Option<&Rig> {
        self.merged.project.rig.as_ref()
    }

    /// Whether the entry is the rig's file, because the project has none.
    #[cfg(feature = "rig")]
    pub fn is_from_rig(&self) -> bool {
        self.merged.project.is_from_rig
    }

    /// The real paths of the files of any defaults and of the layers, lowest first, then of
    /// `rig.json` and the schema's files.
    pub fn files(&self) -> Vec<&Path> {
        let mut files = self.merged.defaults.as_ref().map(Config::files).unwrap_or_default();
        files.extend(self.merged.layers.iter().filter_map(Layer::real_file));
        #[cfg(feature = "rig")]
        files.extend(self.merged.project.rig.as_ref().and_then(Rig::file));
        files.extend(
            self.merged.schema_files.iter().flat_map(|files| files.iter().map(PathBuf::as_path)),
        );
        files
    }

    /// What is legal but probably a mistake.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The paths whose change could change this result.
    pub fn dependencies(&self) -> &Dependencies {
        &self.dependencies
    }
}

impl Serialize for Config {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.merged.tree.serialize(serializer)
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config")
            .field("tree", &self.merged.tree)
            .field("files", &self.files())
            .finish_non_exhaustive()
    }
}
