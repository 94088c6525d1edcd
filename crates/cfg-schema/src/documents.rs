//! The files of one schema, and their URIs.

use std::path::{Path, PathBuf};

use cfg_tree::{Node, Step};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// Keywords whose values are data, in which `$ref` means nothing.
pub(crate) const DATA_KEYWORDS: [&str; 4] = ["const", "default", "enum", "examples"];

/// Keywords whose values hold schemas under names, which are no keywords.
pub(crate) const TABLE_KEYWORDS: [&str; 6] =
    ["$defs", "definitions", "dependencies", "dependentSchemas", "patternProperties", "properties"];

/// The root schema, then the files that it refers to.
#[derive(Clone, Debug, Default)]
pub(crate) struct Documents(pub(crate) Vec<Document>);

#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(crate) uri: String,
    pub(crate) root: Node,
}

impl Documents {
    /// Each object that may be a schema, in order. One under an unknown keyword counts, since a
    /// `$ref` may name it.
    pub(crate) fn schemas(&self) -> Vec<(&Document, &Node)> {
        let mut found = Vec::new();
        for document in &self.0 {
            let mut pending = vec![&document.root];
            while let Some(node) = pending.pop() {
                found.extend(node.as_object().map(|_| (document, node)));
                let first = pending.len();
                for (step, child) in node.children() {
                    match step {
                        Step::Key(name) if DATA_KEYWORDS.contains(&name) => {}
                        Step::Key(name) if TABLE_KEYWORDS.contains(&name) => {
                            pending.extend(child.children().map(|(_, schema)| schema));
                        }
                        _ => pending.push(child),
                    }
                }
                pending[first..].reverse();
            }
        }
        found
    }

    /// The schema that the `$ref` of `schema` names.
    pub(crate) fn referent<'a>(
        &'a self,
        from: &'a Document,
        schema: &Node,
    ) -> Option<(&'a Document, &'a Node)> {
        self.target(from, schema.get("$ref")?.as_str()?)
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
            match document.root.pointer(&fragment) {
                None if !fragment.starts_with('/') => anchored(&document.root, &fragment)?,
                found => found?,
            },
        ))
    }

    /// The document that has this URI, or this `$id`.
    pub(crate) fn named(&self, uri: &str) -> Option<&Document> {
        self.0.iter().find(|each| decoded(&each.uri) == decoded(uri) || id(&each.root) == Some(uri))
    }
}

/// The subschemas that apply to the very value that `schema` does, its `$ref` aside.
pub(crate) fn for_the_same_value(schema: &Node) -> impl Iterator<Item = &Node> {
    let groups = ["allOf", "anyOf", "oneOf", "dependencies", "dependentSchemas"];
    let grouped = groups.into_iter().filter_map(|key| schema.get(key)).flat_map(Node::children);
    let single = ["not", "if", "then", "else"].into_iter().filter_map(|key| schema.get(key));
    single.chain(grouped.map(|(_, inner)| inner))
}

pub(crate) fn id(root: &Node) -> Option<&str> {
    Some(root.get("$id").or_else(|| root.get("id"))?.as_str()?.trim_end_matches('#'))
}

fn anchored<'a>(node: &'a Node, name: &str) -> Option<&'a Node> {
    let has = |keyword| node.get(keyword).and_then(Node::as_str) == Some(name);
    let is_named = has("$anchor")
        || has("$dynamicAnchor")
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
    let path = if Path::new(&path).is_absolute() { path } else { format!("/{path}") };
    Some(Path::new(&path).components().collect())
}
