//! The files of one schema, and their URIs.

use std::path::{Path, PathBuf};

use cfg_tree::{Node, Step};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// The root schema, then the files that it refers to.
#[derive(Clone, Debug, Default)]
pub(crate) struct Documents(pub(crate) Vec<Document>);

#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(crate) uri: String,
    pub(crate) root: Node,
}

impl Documents {
    /// Each `$ref` value, with the object and document that hold it.
    pub(crate) fn references(&self) -> Vec<(&Document, &Node, &Node)> {
        let mut found = Vec::new();
        for document in &self.0 {
            let mut pending = vec![&document.root];
            while let Some(node) = pending.pop() {
                let reference = node.get("$ref").filter(|value| value.as_str().is_some());
                found.extend(reference.map(|reference| (document, node, reference)));
                let is_data = |step| matches!(step, Step::Key("examples" | "const"));
                let first = pending.len();
                pending.extend(
                    node.children().filter(|&(step, _)| !is_data(step)).map(|(_, child)| child),
                );
                pending[first..].reverse();
            }
        }
        found
    }

    /// What `reference` names from `from`, where that is a file and a JSON Pointer or an anchor.
    pub(crate) fn target<'a>(
        &'a self,
        from: &'a Document,
        reference: &str,
    ) -> Option<(&'a Document, &'a Node)> {
        let (file, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let document = match file {
            "" => from,
            file => self.named(&absolute(from, file))?,
        };
        let fragment = decoded(fragment);
        Some((
            document,
            document.root.pointer(&fragment).or_else(|| anchored(&document.root, &fragment))?,
        ))
    }

    /// The document that has this URI, or this `$id`.
    pub(crate) fn named(&self, uri: &str) -> Option<&Document> {
        self.0.iter().find(|each| decoded(&each.uri) == decoded(uri) || id(&each.root) == Some(uri))
    }
}

pub(crate) fn id(root: &Node) -> Option<&str> {
    Some(root.get("$id").or_else(|| root.get("id"))?.as_str()?.trim_end_matches('#'))
}

fn anchored<'a>(node: &'a Node, name: &str) -> Option<&'a Node> {
    let is_named = node.get("$anchor").and_then(Node::as_str) == Some(name)
        || id(node).and_then(|id| id.strip_prefix('#')) == Some(name);
    if is_named { Some(node) } else { node.children().find_map(|(_, child)| anchored(child, name)) }
}

/// The URI of a `$ref`'s file part.
pub(crate) fn absolute(from: &Document, file: &str) -> String {
    if file.contains("://") {
        return file.to_owned();
    }
    let base = id(&from.root).filter(|id| id.contains("://")).unwrap_or(&from.uri);
    let mut names: Vec<&str> = base.split('/').collect();
    names.truncate(if file.starts_with('/') { 3 } else { names.len() - 1 });
    for name in file.split('/') {
        match name {
            "" | "." => {}
            ".." => names.truncate(names.len().max(4) - 1),
            name => names.push(name),
        }
    }
    names.join("/")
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

pub(crate) fn path_of(uri: &str) -> Option<PathBuf> {
    let path = decoded(uri.strip_prefix("file:///")?);
    // A path that starts with a drive needs no slash before it.
    Some(if Path::new(&path).is_absolute() { path.into() } else { format!("/{path}").into() })
}
