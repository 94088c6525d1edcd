//! Compiling a schema, and placing what is wrong with it.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use cfg_tree::{Code, Diagnostic, Node};
use jsonschema::error::ValidationErrorKind;
use jsonschema::{Draft, ReferencingError, Retrieve, Uri, ValidationError, Validator};
use serde_json::Value;

use crate::documents::{self, Document, Documents};
use crate::instance::{Budget, Part, Tree};
use crate::{cycles, draft, formats, names, violations};

/// A compiled schema. Clones share it.
#[derive(Clone)]
pub struct Schema(Arc<Compiled>);

struct Compiled {
    validator: Validator<Tree>,
    documents: Documents,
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
        let root = Document { uri: documents::uri_of(file), root: schema.clone() };
        let documents = Arc::new(Mutex::new(Documents(vec![root.clone()])));
        let draft = draft::named(schema)?.unwrap_or(Draft::Draft7);
        let built = formats::add_to(jsonschema::options_for::<Tree>())
            .with_base_uri(root.uri.clone())
            .with_retriever(Files { root, draft, read, documents: Arc::clone(&documents) })
            .build(&draft::prepared(schema, draft));
        let documents = documents.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let validator = built.map_err(|error| fault(&error, &documents).at(schema.origin()))?;
        let longest_chain = cycles::check(&documents)?;
        Ok(Self(Arc::new(Compiled { validator, documents, longest_chain })))
    }

    /// Every violation, each unknown key on its own. For `anyOf` and `oneOf`, they are those of
    /// the closest branch. If alternatives nest so deeply that there are too many to compare, the
    /// one error is `limit`.
    pub fn validate(&self, value: &Node) -> Vec<Diagnostic> {
        // The validator recurses for each schema at each level of the value. These figures hold
        // with room to spare in a debug build.
        const NESTING_ON_ANY_STACK: usize = 200;
        const STACK_PER_NESTING: usize = 16 << 10;
        let nesting = self.0.longest_chain * height(value);
        if nesting <= NESTING_ON_ANY_STACK {
            return self.violations(value);
        }
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(nesting * STACK_PER_NESTING);
            match thread.spawn_scoped(scope, || self.violations(value)) {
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
        names::at_path(&self.0.documents, path)
    }

    fn violations(&self, value: &Node) -> Vec<Diagnostic> {
        if self.0.validator.is_valid(Part::of(value)) {
            return Vec::new();
        }
        let limit = 50_000 + 100 * size(value);
        let budget = Budget::new(limit);
        let errors: Vec<_> =
            self.0.validator.iter_errors(Part::on_budget(value, &budget)).collect();
        if budget.get() == 0 {
            let message = format!(
                "the config does not fit the schema, in more ways than the limit of {limit}"
            );
            let help = "look at its most deeply nested values, for which the schema has many forms";
            return vec![
                Diagnostic::error(Code::Limit, message).at(value.origin()).with_help(help),
            ];
        }
        violations::describe(&errors, value, &self.0.documents)
    }
}

fn height(node: &Node) -> usize {
    1 + node.children().map(|(_, child)| height(child)).max().unwrap_or(0)
}

fn size(node: &Node) -> usize {
    1 + node.children().map(|(_, child)| size(child)).sum::<usize>()
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schema").finish_non_exhaustive()
    }
}

struct Files<F> {
    root: Document,
    /// That of a file which names none.
    draft: Draft,
    read: F,
    documents: Arc<Mutex<Documents>>,
}

impl<F: Fn(&Path) -> Result<Option<Node>, Diagnostic> + Send + Sync> Retrieve for Files<F> {
    fn retrieve(
        &self,
        uri: &Uri<String>,
    ) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        let uri = uri.as_str();
        let error = |message: String| Diagnostic::error(Code::Schema, message);
        let path = documents::path_of(uri).or_else(|| self.beside_root(uri)).ok_or_else(|| {
            error(format!("the `$ref` to `{uri}` is not to a local file"))
                .with_help("nothing is fetched from a network; save a copy, and refer to that")
        })?;
        let root = (self.read)(&path)?.ok_or_else(|| {
            error(format!("the `$ref` names `{}`, which does not exist", path.display()))
        })?;
        let value = draft::prepared(&root, draft::named(&root)?.unwrap_or(self.draft));
        let mut documents = self.documents.lock().unwrap_or_else(PoisonError::into_inner);
        documents.0.push(Document { uri: uri.to_owned(), root });
        Ok(value)
    }
}

impl<F> Files<F> {
    /// A published schema's `$id` is a URL, which makes its relative `$ref`s URLs too. Its
    /// neighbours there are its neighbours here.
    fn beside_root(&self, uri: &str) -> Option<std::path::PathBuf> {
        let (published, _) = documents::id(&self.root.root)?.rsplit_once('/')?;
        let (local, _) = self.root.uri.rsplit_once('/')?;
        documents::path_of(&format!("{local}/{}", uri.strip_prefix(published)?.strip_prefix('/')?))
    }
}

/// Places an error of compilation.
fn fault(error: &ValidationError<'_>, documents: &Documents) -> Diagnostic {
    let ValidationErrorKind::Referencing(cause) = error.kind() else {
        let pointer = error.instance_path().as_str();
        let holders =
            || documents.0.iter().filter_map(|each| Some((each, each.root.pointer(pointer)?)));
        let holder = holders().find(|(_, node)| node.to_value() == **error.instance());
        let Some((document, node)) = holder.or_else(|| holders().next()) else {
            return invalid(error);
        };
        let described =
            violations::describe(std::slice::from_ref(error), &document.root, documents);
        return match described.first().filter(|_| !pointer.is_empty()) {
            Some(first) => (first.help().into_iter())
                .fold(invalid(first.message()).at(first.origin()), Diagnostic::with_help),
            None => invalid(error).at(node.origin()),
        };
    };
    let schemas = documents.schemas();
    let culprit = |is_it: &dyn Fn(&Document, &str) -> bool| {
        schemas.iter().find_map(|(from, schema)| {
            schema.get("$ref").filter(|text| text.as_str().is_some_and(|text| is_it(from, text)))
        })
    };
    if let ReferencingError::Unretrievable { uri, source } = cause
        && let Some(diagnostic) = source.downcast_ref::<Diagnostic>()
    {
        let reference = culprit(&|from, text| {
            let file = text.split('#').next().unwrap_or_default();
            documents::decoded(&documents::absolute(from, file)) == documents::decoded(uri)
        });
        return diagnostic.clone().at(reference.and_then(Node::origin));
    }
    match culprit(&|from, text| documents.target(from, text).is_none()) {
        Some(reference) => {
            Diagnostic::error(Code::Schema, format!("the `$ref` {reference} names nothing"))
                .at(reference.origin())
                .with_note(cause.to_string())
        }
        None => invalid(cause),
    }
}

fn invalid(why: impl fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::Schema, format!("the schema is not valid: {why}"))
}
