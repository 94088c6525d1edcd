//! A load's result.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use cfg_extends::Layer;
use cfg_fold::Folded;
use cfg_merge::{Explanation, History};
use cfg_read::Dependencies;
#[cfg(feature = "rig")]
use cfg_rig::Rig;
use cfg_search::Found;
use cfg_tree::{Diagnostic, Node};
use serde_core::{Deserialize, Serialize, Serializer};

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
    /// It has layers in any config that is handed out.
    pub(crate) folded: Folded,
    found: Found,
    /// Another loader's config, which filled the gaps.
    pub(crate) defaults: Option<Config>,
    #[cfg(feature = "schema")]
    pub(crate) schema: Option<cfg_schema::Schema>,
}

impl Merged {
    pub(crate) fn new(folded: Folded, found: Found) -> Self {
        Self {
            folded,
            found,
            defaults: None,
            #[cfg(feature = "schema")]
            schema: None,
        }
    }
}

impl Config {
    pub(crate) fn new(merged: Merged) -> Self {
        Self { merged: merged.into(), warnings: Arc::default(), dependencies: Default::default() }
    }

    /// The merged object.
    pub fn tree(&self) -> &Node {
        self.merged.folded.tree()
    }

    /// The value at a JSON Pointer such as `/plugins/0/path`.
    pub fn pointer(&self, pointer: &str) -> Option<&Node> {
        self.tree().pointer(pointer)
    }

    /// The plain value: see [`Node::to_value`].
    pub fn to_value(&self) -> serde_json::Value {
        self.tree().to_value()
    }

    /// Reads the config as a `T`.
    ///
    /// # Errors
    ///
    /// `deserialize`, placed in the file that wrote the value at fault.
    pub fn deserialize<'de, T: Deserialize<'de>>(&'de self) -> Result<T, Diagnostic> {
        self.tree().deserialize().map_err(|error| self.trace(error))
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
        self.merged.folded.trace(diagnostic)
    }

    /// Who set the value at a JSON Pointer, over whom and by which rule, or who deleted it.
    pub fn explain(&self, pointer: &str) -> Option<Explanation> {
        self.history().explain(pointer)
    }

    /// How every value came about. A load records nothing, so the first call folds the layers
    /// again, and calls custom strategies again. If one fails this time, [`History::errors`] says so.
    pub fn history(&self) -> &History {
        self.merged.folded.history()
    }

    /// The per-file overrides that were folded on top, in order, each with its patterns.
    pub fn overrides(&self) -> &[Node] {
        self.merged.folded.applied_overrides()
    }

    /// The layers in the order in which they were folded. The last is the entry.
    pub fn layers(&self) -> &[Layer] {
        self.merged.folded.layers()
    }

    /// The layer that was asked for: the project's file, its rig's, or the given value. Where
    /// there is no file, as with defaults alone, it is an empty value.
    pub fn entry(&self) -> &Layer {
        &self.layers()[self.layers().len() - 1]
    }

    /// The entry's `$schema`, which is otherwise dropped.
    pub fn schema_uri(&self) -> Option<&str> {
        self.entry().written().get("$schema")?.as_str()
    }

    /// The project's absolute folder, unless a file or a value was loaded.
    pub fn project_folder(&self) -> Option<&Path> {
        self.merged.found.project_folder()
    }

    /// The project's rig, whether or not a file came from it.
    #[cfg(feature = "rig")]
    pub fn rig(&self) -> Option<&Rig> {
        self.merged.found.rig()
    }

    /// Whether the entry is the rig's file, because the project has none.
    #[cfg(feature = "rig")]
    pub fn is_from_rig(&self) -> bool {
        self.merged.found.is_from_rig()
    }

    /// The real paths of the files of any defaults and of the layers, lowest first, then of
    /// `rig.json` and the schema's files.
    pub fn files(&self) -> Vec<&Path> {
        let mut files = self.merged.defaults.as_ref().map(Config::files).unwrap_or_default();
        files.extend(self.layers().iter().filter_map(Layer::real_file));
        #[cfg(feature = "rig")]
        files.extend(self.merged.found.rig().and_then(Rig::file));
        #[cfg(feature = "schema")]
        files.extend(self.merged.schema.iter().flat_map(|it| it.files()).map(|it| it.as_path()));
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

    #[cfg(feature = "schema")]
    pub(crate) fn is_incomplete(&self) -> bool {
        self.merged.folded.is_incomplete()
    }
}

impl Serialize for Config {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.tree().serialize(serializer)
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config")
            .field("tree", self.tree())
            .field("files", &self.files())
            .finish_non_exhaustive()
    }
}
