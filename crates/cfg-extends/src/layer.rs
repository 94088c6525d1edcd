//! One step of an inheritance.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_read::Document;
use cfg_tree::{Diagnostic, Node, Origin};

/// One file, inline parent or value in the list that is folded.
#[derive(Clone, Debug)]
pub struct Layer {
    pub(crate) file: PathBuf,
    pub(crate) folder: PathBuf,
    pub(crate) written: Node,
    pub(crate) document: Option<Document>,
    pub(crate) via: Option<Arc<Link>>,
    /// The links that reached it once it was a layer already.
    pub(crate) also_via: Vec<Arc<Link>>,
    pub(crate) keys: Arc<[String]>,
}

/// The `extends` value that named a layer, and the link to the layer that wrote that.
#[derive(Debug)]
pub(crate) struct Link {
    pub(crate) value: Node,
    pub(crate) outer: Option<Arc<Link>>,
}

impl Link {
    pub(crate) fn chain(link: Option<&Link>) -> Vec<Origin> {
        let links = std::iter::successors(link, |link| link.outer.as_deref());
        let mut chain: Vec<_> = links.filter_map(|link| link.value.origin().cloned()).collect();
        chain.reverse();
        chain
    }
}

impl Layer {
    /// The file as it was reached, links unresolved. For an inline parent it is the file that
    /// holds it, for a [`Parent::Tree`](crate::Parent::Tree) the specifier, and for a value
    /// `(value)`.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The file without links, if the layer is a whole file.
    pub fn real_file(&self) -> Option<&Path> {
        self.document.as_ref().map(|document| document.source().file())
    }

    /// The folder from which its own parents and paths are resolved, links unresolved.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Its object as it was written.
    pub fn written(&self) -> &Node {
        &self.written
    }

    /// Its object without the keys that name parents.
    pub fn content(&self) -> Node {
        let mut content = self.written.clone();
        for key in self.keys.iter() {
            if content.get(key).is_some()
                && let Some(object) = content.as_object_mut()
            {
                object.remove(key);
            }
        }
        content
    }

    /// The `extends` values that led to it, the entry file's first.
    pub fn chain(&self) -> Vec<Origin> {
        Link::chain(self.via.as_deref())
    }

    /// Each `extends` value that names it. A parent that several layers share has several, of
    /// which the first is the one in its [`chain`](Self::chain).
    ///
    /// ```
    /// let reader = cfg_read::Reader::new();
    /// reader.set_overlay("/base.json", "{}");
    /// reader.set_overlay("/web.json", r#"{"extends": "./base.json"}"#);
    /// reader.set_overlay("/app.json", r#"{"extends": ["./web.json", "./base.json"]}"#);
    ///
    /// let layers = cfg_extends::Extends::new().layers(&reader.snapshot(), "/app.json")?.unwrap();
    /// let counts: Vec<_> = layers.iter().map(|layer| layer.named_by().count()).collect();
    /// assert_eq!(counts, [2, 1, 0]);
    /// # Ok::<(), cfg_tree::Diagnostic>(())
    /// ```
    pub fn named_by(&self) -> impl Iterator<Item = &Node> {
        self.via.iter().chain(&self.also_via).map(|link| &link.value)
    }

    /// The warnings of its file.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.document.as_ref().map_or(&[], Document::warnings)
    }
}
