//! Compiling a schema, and running it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cfg_tree::{Code, Diagnostic, Node};
use jsonschema::{Draft, Validator};

use crate::documents::{self, Document, Files};
use crate::instance::{Budget, Instance, Tree};
use crate::references::References;
use crate::violations::Completeness;
use crate::{cycles, faults, formats, names, violations};

/// A compiled schema. Clones share it.
#[derive(Clone)]
pub struct Schema {
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) files: Arc<[PathBuf]>,
}

pub(crate) struct Compiled {
    validator: Validator<Tree>,
    references: References,
    /// The most schemas that the validator nests for one value.
    longest_chain: usize,
}

impl Schema {
    /// Compiles a schema that refers to no other file.
    ///
    /// # Errors
    ///
    /// As [`with_files`](Self::with_files).
    pub fn new(schema: &Node) -> Result<Self, Diagnostic> {
        Self::with_files(schema, Path::new("/schema.json"), |_| Ok(None))
    }

    /// Compiles a schema whose `$ref`s start from the absolute path `file`. `read` gives the tree
    /// of each other file that they name, or `None` if it does not exist.
    ///
    /// # Errors
    ///
    /// `schema`, placed in the schema, if it is not valid or a `$ref` is missing, remote or
    /// circular; `limit` if its `$ref`s nest or multiply too far; or an error of `read`.
    pub fn with_files(
        schema: &Node,
        file: &Path,
        read: impl Fn(&Path) -> Result<Option<Node>, Diagnostic> + Send + Sync + 'static,
    ) -> Result<Self, Diagnostic> {
        let root = Arc::new(Document::new(documents::uri_of(file), schema, Draft::Draft7)?);
        let documents = Arc::new(Mutex::new(vec![Arc::clone(&root)]));
        let files = Files { root: Arc::clone(&root), read, documents: Arc::clone(&documents) };
        let built = formats::add_to(jsonschema::options_for::<Tree>())
            .with_base_uri(root.uri.clone())
            .with_retriever(files)
            .build(&root.prepared);
        let references = References::new(&documents.lock().unwrap_or_else(PoisonError::into_inner));
        let validator =
            built.map_err(|error| faults::describe(&error, &references).at(schema.origin()))?;
        let longest_chain = cycles::check(&references)?;
        let compiled = Arc::new(Compiled { validator, references, longest_chain });
        Ok(Self { compiled, files: Arc::default() })
    }

    /// The real paths of the files that were read for it through a snapshot, its own first.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Every violation, each unknown key on its own. For `anyOf` and `oneOf`, they are those of
    /// the closest branch. If alternatives nest so deeply that there are too many to compare, the
    /// one error is `limit`.
    pub fn validate(&self, value: &Node) -> Vec<Diagnostic> {
        self.violations_on_enough_stack(value, Completeness::Whole)
    }

    /// As [`validate`](Self::validate), for a value of which parts were lost, as to a syntax error.
    /// It leaves out what more members or elements could mend, such as a missing key.
    pub fn validate_incomplete(&self, value: &Node) -> Vec<Diagnostic> {
        self.violations_on_enough_stack(value, Completeness::PartsLost)
    }

    /// The names that the schema declares under `properties` for the object at `path`, each once.
    /// A number in `path` may be an array's index. Every alternative counts, whichever of them a
    /// value would fit.
    ///
    /// ```
    /// # use cfg_schema::Schema;
    /// let schema = Schema::new(&serde_json::json!({
    ///     "properties": {"servers": {"items": {"$ref": "#/definitions/server"}}},
    ///     "definitions": {"server": {"properties": {"hostName": {}, "port": {}}}},
    /// }).into())?;
    /// assert_eq!(schema.property_names(["servers", "0"]), ["hostName", "port"]);
    /// # Ok::<(), cfg_tree::Diagnostic>(())
    /// ```
    pub fn property_names(&self, path: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<&str> {
        names::at_path(&self.compiled.references, path)
    }

    fn violations_on_enough_stack(
        &self,
        value: &Node,
        completeness: Completeness,
    ) -> Vec<Diagnostic> {
        // The validator recurses for each schema at each level of the value. These figures hold
        // with room to spare in a debug build.
        const NESTING_ON_ANY_STACK: usize = 200;
        const STACK_PER_NESTING: usize = 16 << 10;
        let nesting = self.compiled.longest_chain * height(value);
        if nesting <= NESTING_ON_ANY_STACK {
            return self.violations(value, completeness);
        }
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(nesting * STACK_PER_NESTING);
            match thread.spawn_scoped(scope, || self.violations(value, completeness)) {
                Ok(thread) => {
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                }
                Err(why) => {
                    let message = format!("there is no stack for so deep a validation: {why}");
                    vec![Diagnostic::error(Code::Limit, message).at(value.origin())]
                }
            }
        })
    }

    fn violations(&self, value: &Node, completeness: Completeness) -> Vec<Diagnostic> {
        if self.compiled.validator.is_valid(Instance::of(value)) {
            return Vec::new();
        }
        let limit = 50_000 + 100 * size(value);
        let budget = Budget::new(limit);
        let errors: Vec<_> =
            self.compiled.validator.iter_errors(Instance::on_budget(value, &budget)).collect();
        if budget.get() == 0 {
            let message = format!(
                "the config does not fit the schema, in more ways than the limit of {limit}"
            );
            let help = "look at its most deeply nested values, for which the schema has many forms";
            return vec![
                Diagnostic::error(Code::Limit, message).at(value.origin()).with_help(help),
            ];
        }
        violations::describe(&errors, value, &self.compiled.references, completeness)
    }
}

fn height(node: &Node) -> usize {
    // This runs for each load, and `children` is slower.
    let highest = |highest: usize, child| highest.max(height(child));
    1 + match node.as_object() {
        Some(members) => members.iter().map(|(_, value)| value).fold(0, highest),
        None => node.as_array().unwrap_or_default().iter().fold(0, highest),
    }
}

fn size(node: &Node) -> usize {
    1 + node.children().map(|(_, child)| size(child)).sum::<usize>()
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schema").finish_non_exhaustive()
    }
}
