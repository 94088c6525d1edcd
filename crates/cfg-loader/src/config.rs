//! A load's result.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use cfg_extends::Layer;
use cfg_merge::{Explanation, History, Rules};
use cfg_read::Dependencies;
#[cfg(feature = "rig")]
use cfg_rig::Rig;
use cfg_tree::{Diagnostic, Node};
use serde_core::{Deserialize, Serialize, Serializer};

/// A merged, validated config, and where it came from. It serializes as its tree.
#[derive(Clone)]
pub struct Config {
    pub(crate) tree: Node,
    /// Never empty.
    pub(crate) layers: Vec<Layer>,
    /// Each layer as it was folded.
    pub(crate) prepared: Vec<Node>,
    pub(crate) rules: Arc<Rules>,
    pub(crate) history: OnceLock<Box<History>>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) dependencies: Dependencies,
    pub(crate) project_folder: Option<PathBuf>,
    pub(crate) schema_files: Option<Arc<[PathBuf]>>,
    #[cfg(feature = "rig")]
    pub(crate) rig: Option<Rig>,
    #[cfg(feature = "rig")]
    pub(crate) is_from_rig: bool,
}

impl Config {
    /// The merged object.
    pub fn tree(&self) -> &Node {
        &self.tree
    }

    /// The value at a JSON Pointer such as `/plugins/0/path`.
    pub fn pointer(&self, pointer: &str) -> Option<&Node> {
        self.tree.pointer(pointer)
    }

    /// The plain value: see [`Node::to_value`].
    pub fn to_value(&self) -> serde_json::Value {
        self.tree.to_value()
    }

    /// Reads the config as a `T`.
    ///
    /// # Errors
    ///
    /// `deserialize`, placed in the file that wrote the value at fault.
    pub fn deserialize<'de, T: Deserialize<'de>>(&'de self) -> Result<T, Diagnostic> {
        self.tree.deserialize().map_err(|error| self.trace(error))
    }

    /// Gives a diagnostic of your own the chain of `extends` values that led to its file.
    pub fn trace(&self, diagnostic: Diagnostic) -> Diagnostic {
        traced(diagnostic, &self.layers)
    }

    /// Who set the value at a JSON Pointer, over whom and by which rule, or who deleted it.
    pub fn explain(&self, pointer: &str) -> Option<Explanation> {
        self.history().explain(pointer)
    }

    /// How every value came about. A load records nothing, so the first call folds the layers
    /// again, and calls custom strategies again.
    pub fn history(&self) -> &History {
        self.history.get_or_init(|| {
            // Only a custom strategy that answers differently the second time can fail here.
            let history = self.rules.history(&self.prepared).unwrap_or_default();
            Box::new(history.with_result(self.tree.clone()))
        })
    }

    /// The layers in the order in which they were folded. The last is the entry.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// The layer that was asked for: the project's file, its rig's, or the given value.
    pub fn entry(&self) -> &Layer {
        &self.layers[self.layers.len() - 1]
    }

    /// The entry's `$schema`, which is otherwise dropped.
    pub fn schema_uri(&self) -> Option<&str> {
        self.entry().written().get("$schema")?.as_str()
    }

    /// The project's absolute folder, unless a file or a value was loaded.
    pub fn project_folder(&self) -> Option<&Path> {
        self.project_folder.as_deref()
    }

    /// The project's rig, whether or not a file came from it.
    #[cfg(feature = "rig")]
    pub fn rig(&self) -> Option<&Rig> {
        self.rig.as_ref()
    }

    /// Whether the entry is the rig's file, because the project has none.
    #[cfg(feature = "rig")]
    pub fn is_from_rig(&self) -> bool {
        self.is_from_rig
    }

    /// The real paths of the layers' files in order, then of `rig.json` and the schema's files.
    pub fn files(&self) -> Vec<&Path> {
        let mut files: Vec<&Path> = self.layers.iter().filter_map(Layer::real_file).collect();
        #[cfg(feature = "rig")]
        files.extend(self.rig.as_ref().and_then(Rig::file));
        files.extend(self.schema_files.iter().flat_map(|files| files.iter().map(PathBuf::as_path)));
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

pub(crate) fn traced(diagnostic: Diagnostic, layers: &[Layer]) -> Diagnostic {
    let source = diagnostic.origin().map(|origin| origin.source());
    let holds_it = |layer: &&Layer| layer.written().origin().map(|root| root.source()) == source;
    // From the end, so that a file is found before the inline parents in it.
    match layers.iter().rev().find(holds_it).filter(|_| source.is_some()) {
        Some(layer) => diagnostic.with_chain(layer.chain()),
        None => diagnostic,
    }
}

impl Serialize for Config {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.tree.serialize(serializer)
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config")
            .field("tree", &self.tree)
            .field("files", &self.files())
            .finish_non_exhaustive()
    }
}
