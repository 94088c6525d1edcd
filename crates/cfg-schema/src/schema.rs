//! Compiling a schema, and placing what is wrong with it.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use cfg_tree::{Code, Diagnostic, Node};
use jsonschema::error::ValidationErrorKind;
use jsonschema::{Draft, ReferencingError, Retrieve, Uri, ValidationError, Validator};
use serde_json::Value;

use crate::documents::{self, Document, Documents};
use crate::instance::{Part, Tree};
use crate::{cycles, violations};

/// A compiled schema. Clones share it.
#[derive(Clone)]
pub struct Schema(Arc<Compiled>);

struct Compiled {
    validator: Validator<Tree>,
    documents: Documents,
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
    /// circular; or an error of `read`.
    pub fn with_files(
        schema: &Node,
        file: &Path,
        read: impl Fn(&Path) -> Result<Option<Node>, Diagnostic> + Send + Sync + 'static,
    ) -> Result<Self, Diagnostic> {
        let root = Document { uri: documents::uri_of(file), root: schema.clone() };
        let documents = Arc::new(Mutex::new(Documents(vec![root.clone()])));
        let built = jsonschema::options_for::<Tree>()
            .with_draft(draft(schema)?)
            .should_validate_formats(true)
            .with_base_uri(root.uri.clone())
            .with_retriever(Files { root, read, documents: Arc::clone(&documents) })
            .build(&without_draft(schema));
        let documents = documents.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let validator = built.map_err(|error| fault(&error, &documents).at(schema.origin()))?;
        cycles::check(&documents)?;
        Ok(Self(Arc::new(Compiled { validator, documents })))
    }

    /// Every violation, each unknown key on its own. For `anyOf` and `oneOf`, they are those of
    /// the closest branch.
    pub fn validate(&self, value: &Node) -> Vec<Diagnostic> {
        if self.0.validator.is_valid(Part(value)) {
            return Vec::new();
        }
        violations::describe(self.0.validator.iter_errors(Part(value)), value, &self.0.documents)
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schema").finish_non_exhaustive()
    }
}

/// Schemas name their drafts with either scheme, and with or without the final `#`.
fn draft(schema: &Node) -> Result<Draft, Diagnostic> {
    let Some(name) = schema.get("$schema") else { return Ok(Draft::Draft7) };
    let path =
        name.as_str().and_then(|uri| uri.trim_end_matches('#').split_once("://json-schema.org/"));
    match path.map(|(_, path)| path) {
        Some("draft-04/schema") => Ok(Draft::Draft4),
        Some("draft-06/schema") => Ok(Draft::Draft6),
        Some("draft-07/schema" | "schema") => Ok(Draft::Draft7),
        Some("draft/2019-09/schema") => Ok(Draft::Draft201909),
        Some("draft/2020-12/schema") => Ok(Draft::Draft202012),
        _ => Err(Diagnostic::error(
            Code::Schema,
            format!("{name} is not a known draft of JSON Schema"),
        )
        .at(name.origin())
        .with_help("drafts 4, 6, 7, 2019-09 and 2020-12 are known; without `$schema`, it is 7")),
    }
}

fn without_draft(schema: &Node) -> Value {
    let mut schema = schema.clone();
    schema.as_object_mut().and_then(|object| object.remove("$schema"));
    schema.to_value()
}

struct Files<F> {
    root: Document,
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
        let value = root.to_value();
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
        let is_it = |node: &&Node| node.to_value() == **error.instance();
        let node = documents.0.iter().find_map(|each| each.root.pointer(pointer).filter(is_it));
        return Diagnostic::error(Code::Schema, format!("the schema is not valid: {error}"))
            .at(node.and_then(Node::origin));
    };
    let references = documents.references();
    let culprit = |is_it: &dyn Fn(&Document, &str) -> bool| {
        let mut found = references
            .iter()
            .filter(|(from, _, text)| is_it(from, text.as_str().unwrap_or_default()));
        found.next().map(|&(.., reference)| reference)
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
        None => Diagnostic::error(Code::Schema, format!("the schema is not valid: {cause}")),
    }
}
