//! The files of one schema: their URIs, and reading them when the validator asks.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cfg_tree::{Code, Diagnostic, Node, Object};
use jsonschema::{Draft, Retrieve, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

use crate::draft;

pub(crate) struct Document {
    pub(crate) uri: String,
    /// As it was written. No object is at two places in it, so an object's address tells its place.
    pub(crate) root: Node,
    pub(crate) draft: Draft,
    /// As the validator gets it.
    pub(crate) prepared: Value,
}

impl Document {
    /// `default` is its draft unless it names one.
    pub(crate) fn new(uri: String, root: &Node, default: Draft) -> Result<Self, Diagnostic> {
        let draft = draft::named(root)?.unwrap_or(default);
        Ok(Self { uri, root: unshared(root), draft, prepared: draft::prepared(root, draft) })
    }
}

/// A copy without the sharing that a YAML alias or a cloned node makes.
fn unshared(node: &Node) -> Node {
    let copy: Node = if let Some(object) = node.as_object() {
        object.iter().map(|(key, value)| (key.clone(), unshared(value))).collect::<Object>().into()
    } else if let Some(elements) = node.as_array() {
        elements.iter().map(unshared).collect()
    } else {
        return node.clone();
    };
    copy.at(node.origin().cloned())
}

/// Gives the validator the files that a schema refers to, and keeps them.
pub(crate) struct Files<F> {
    pub(crate) root: Arc<Document>,
    pub(crate) read: F,
    pub(crate) documents: Arc<Mutex<Vec<Arc<Document>>>>,
}

impl<F: Fn(&Path) -> Result<Option<Node>, Diagnostic> + Send + Sync> Retrieve for Files<F> {
    fn retrieve(
        &self,
        uri: &Uri<String>,
    ) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        let uri = uri.as_str();
        let error = |message: String| Diagnostic::error(Code::Schema, message);
        let path = path_of(uri).or_else(|| self.beside_root(uri)).ok_or_else(|| {
            error(format!("the `$ref` to `{uri}` is not to a local file"))
                .with_help("nothing is fetched from a network; save a copy, and refer to that")
        })?;
        let root = (self.read)(&path)?.ok_or_else(|| {
            error(format!("the `$ref` names `{}`, which does not exist", path.display()))
        })?;
        let document = Document::new(uri.to_owned(), &root, self.root.draft)?;
        let value = document.prepared.clone();
        self.documents.lock().unwrap_or_else(PoisonError::into_inner).push(Arc::new(document));
        Ok(value)
    }
}

impl<F> Files<F> {
    /// A published schema's `$id` is a URL, which makes its relative `$ref`s URLs too. Its
    /// neighbours there are its neighbours here.
    fn beside_root(&self, uri: &str) -> Option<PathBuf> {
        let id = self.root.root.get("$id").or_else(|| self.root.root.get("id"))?;
        let (published, _) = id.as_str()?.rsplit_once('/')?;
        let (local, _) = self.root.uri.rsplit_once('/')?;
        path_of(&format!("{local}/{}", uri.strip_prefix(published)?.strip_prefix('/')?))
    }
}

pub(crate) fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

pub(crate) fn uri_of(file: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b':')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_')
        .remove(b'~');
    let path = file.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}

fn path_of(uri: &str) -> Option<PathBuf> {
    let path = decoded(uri.strip_prefix("file:///")?);
    // A path that starts with a drive needs no slash before it.
    let path = if Path::new(&path).is_absolute() { path } else { format!("/{path}") };
    Some(Path::new(&path).components().collect())
}
