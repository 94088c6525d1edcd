//! What each reference of a schema names, as places in the files that were written.
//!
//! jsonschema's own resolver answers, so the answers are the validator's. It works on the prepared
//! values, which have no origins. So each document is walked as written and as prepared side by
//! side, which pairs their objects, and each answer is turned into its written twin.
//!
//! A *resource* is a file, or a subschema with an `$id`. References start from its URI.

use std::collections::HashMap;
use std::sync::Arc;

use cfg_tree::Node;
use jsonschema::{Draft, Registry, Retrieve, Uri, uri};
use serde_json::Value;

use crate::documents::{Document, decoded};
use crate::{draft, keywords, patterns};

#[derive(Default)]
pub(crate) struct References {
    roots: Vec<Node>,
    /// Each object that may be a schema, in order. One under an unknown keyword counts, since a
    /// `$ref` may name it.
    schemas: Vec<Node>,
    places: HashMap<Address, Place>,
    resources: Vec<Resource>,
    resources_by_uri: HashMap<String, usize>,
    /// The patterns that were respelled, by their new spelling.
    patterns: HashMap<String, String>,
}

/// Tells an object of a [`Document`] from every other, and is the same for its clones.
pub(crate) type Address = usize;

pub(crate) fn address(schema: &Node) -> Option<Address> {
    schema.as_object().map(|object| std::ptr::from_ref(object).addr())
}

struct Place {
    resource: usize,
    references: Vec<Reference>,
}

pub(crate) struct Resource {
    uri: Uri<String>,
    root: Node,
    /// Its `$dynamicAnchor`s. A `$recursiveAnchor` is one with an empty name.
    pub(crate) dynamic_anchors: HashMap<String, Node>,
}

/// A `$ref`, `$dynamicRef` or `$recursiveRef`.
pub(crate) struct Reference {
    pub(crate) keyword: &'static str,
    pub(crate) text: Node,
    /// `None` if it names nothing, or no object of these files.
    pub(crate) target: Option<Node>,
    pub(crate) names_nothing: bool,
    /// The dynamic anchor by which an outer resource may take the target's place.
    pub(crate) dynamic_anchor: Option<String>,
}

impl References {
    /// The first document is the root. This goes as far as it can in a schema that is not valid.
    pub(crate) fn new(documents: &[Arc<Document>]) -> Self {
        let mut walk =
            Walk { found: Self::default(), twins: HashMap::new(), referring: Vec::new() };
        for document in documents {
            walk.found.roots.push(document.root.clone());
            if let Ok(uri) = uri::from_str(&document.uri) {
                let resource = walk.found.add_resource(uri, &document.root);
                let within = Within { resource, draft: Draft::Draft7, is_data: false };
                walk.visit(&document.root, &document.prepared, within);
            }
        }
        walk.resolve(documents);
        walk.found
    }

    /// Each file's root. The first is the schema's own.
    pub(crate) fn roots(&self) -> &[Node] {
        &self.roots
    }

    pub(crate) fn schemas(&self) -> &[Node] {
        &self.schemas
    }

    pub(crate) fn resources(&self) -> &[Resource] {
        &self.resources
    }

    /// The index of the resource that holds `schema`.
    pub(crate) fn resource_of(&self, schema: &Node) -> Option<usize> {
        Some(self.places.get(&address(schema)?)?.resource)
    }

    pub(crate) fn made_by(&self, schema: &Node) -> &[Reference] {
        let place = address(schema).and_then(|address| self.places.get(&address));
        place.map_or(&[], |place| &place.references)
    }

    /// The URI of the file that a reference of `schema` leads to.
    pub(crate) fn file_of(&self, schema: &Node, reference: &Reference) -> Option<Uri<String>> {
        let text = draft::reference(reference.text.as_str()?);
        let base = &self.resources[self.resource_of(schema)?].uri;
        uri::resolve_against(&base.borrow(), text.split('#').next()?).ok()
    }

    /// The schema at an absolute URI whose fragment is a JSON Pointer.
    pub(crate) fn at_uri(&self, uri: &str) -> Option<&Node> {
        let (resource, pointer) = uri.split_once('#').unwrap_or((uri, ""));
        self.resources[*self.resources_by_uri.get(resource)?].root.pointer(&decoded(pointer))
    }

    /// A pattern that the validator has, as the schema's author wrote it.
    pub(crate) fn written_pattern<'a>(&'a self, pattern: &'a str) -> &'a str {
        self.patterns.get(pattern).map_or(pattern, String::as_str)
    }

    fn add_resource(&mut self, uri: Uri<String>, root: &Node) -> usize {
        let index = self.resources.len();
        self.resources_by_uri.entry(uri.as_str().to_owned()).or_insert(index);
        self.resources.push(Resource { uri, root: root.clone(), dynamic_anchors: HashMap::new() });
        index
    }
}

struct Walk<'a> {
    found: References,
    /// The written object for each prepared one.
    twins: HashMap<*const Value, &'a Node>,
    /// Each schema that has a reference, with the keyword.
    referring: Vec<(&'a Node, &'static str)>,
}

/// What an object takes from those around it.
#[derive(Clone, Copy)]
struct Within {
    resource: usize,
    draft: Draft,
    /// Data is no schema, unless a reference names it.
    is_data: bool,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, written: &'a Node, prepared: &Value, mut within: Within) {
        if let (Some(written), Some(prepared)) = (written.as_array(), prepared.as_array()) {
            return written.iter().zip(prepared).for_each(|(w, p)| self.visit(w, p, within));
        }
        let (Some(members), Some(address)) = (written.as_object(), address(written)) else {
            return;
        };
        if !within.is_data {
            within = self.enter(written, prepared, within);
        }
        self.twins.insert(prepared, written);
        self.found.places.insert(address, Place { resource: within.resource, references: vec![] });
        for (key, value) in members {
            let (name, prepared) = (key.as_str(), &prepared[key.as_str()]);
            match (name, value.as_object()) {
                ("$ref", _) => self.referring.push((written, "$ref")),
                ("$dynamicRef", _) if within.draft == Draft::Draft202012 => {
                    self.referring.push((written, "$dynamicRef"));
                }
                ("$recursiveRef", _)
                    if within.draft == Draft::Draft201909 && prepared.is_string() =>
                {
                    self.referring.push((written, "$recursiveRef"));
                }
                (_, Some(table)) if keywords::TABLES.contains(&name) => {
                    for (key, inner) in table {
                        let twin = match name {
                            "patternProperties" => &prepared[patterns::respelled(key.as_str())],
                            _ => &prepared[key.as_str()],
                        };
                        self.visit(inner, twin, within);
                    }
                }
                _ => {
                    let is_data = within.is_data || keywords::DATA.contains(&name);
                    self.visit(value, prepared, Within { is_data, ..within });
                }
            }
        }
    }

    /// Notes a schema and what it declares, and returns what holds within it.
    fn enter(&mut self, written: &Node, prepared: &Value, outer: Within) -> Within {
        let found = &mut self.found;
        found.schemas.push(written.clone());
        let draft = outer.draft.detect(prepared);
        let base = found.resources[outer.resource].uri.borrow();
        let as_resource = draft.create_resource_ref(prepared);
        let uri = as_resource.id().and_then(|id| uri::resolve_against(&base, id).ok());
        let resource = uri.map_or(outer.resource, |uri| found.add_resource(uri, written));

        let Resource { root, dynamic_anchors, .. } = &mut found.resources[resource];
        if let Some(name) = dynamic_anchor(prepared, draft)
            && (!name.is_empty() || root.is_same(written))
        {
            dynamic_anchors.insert(name.to_owned(), written.clone());
        }
        if let Some(pattern) = written.get("pattern").and_then(Node::as_str)
            && let Some(respelled) = prepared["pattern"].as_str().filter(|new| *new != pattern)
        {
            found.patterns.insert(respelled.to_owned(), pattern.to_owned());
        }
        Within { resource, draft, is_data: false }
    }

    fn resolve(&mut self, documents: &[Arc<Document>]) {
        if self.referring.is_empty() {
            return;
        }
        let registry = Registry::new()
            .retriever(Unread)
            .extend(documents.iter().map(|each| (&each.uri, &each.prepared)))
            .and_then(|builder| builder.prepare());
        for &(schema, keyword) in &self.referring {
            let Some(text) = schema.get(keyword) else { continue };
            let Some(spelled) = text.as_str().map(draft::reference) else { continue };
            let Some(place) = address(schema).and_then(|at| self.found.places.get_mut(&at)) else {
                continue;
            };
            let base = self.found.resources[place.resource].uri.clone();
            let answer = registry.as_ref().ok().map(|all| all.resolver(base).lookup(&spelled));
            let names_nothing = matches!(answer, Some(Err(_)));
            let prepared = answer.and_then(Result::ok).map(|answer| answer.contents());
            // A reference is dynamic only if it first lands on a dynamic anchor of its name.
            let anchor = match keyword {
                "$dynamicRef" => prepared.and_then(|to| dynamic_anchor(to, Draft::Draft202012)),
                "$recursiveRef" => prepared.and_then(|to| dynamic_anchor(to, Draft::Draft201909)),
                _ => None,
            };
            let fragment = spelled.split_once('#').map(|(_, fragment)| fragment);
            let target = prepared.and_then(|to| self.twins.get(&std::ptr::from_ref(to)).copied());
            place.references.push(Reference {
                keyword,
                text: text.clone(),
                target: target.cloned(),
                names_nothing,
                dynamic_anchor: if anchor == fragment { anchor.map(str::to_owned) } else { None },
            });
        }
    }
}

fn dynamic_anchor(prepared: &Value, draft: Draft) -> Option<&str> {
    match draft {
        Draft::Draft202012 => prepared["$dynamicAnchor"].as_str(),
        Draft::Draft201909 if prepared["$recursiveAnchor"] == true => Some(""),
        _ => None,
    }
}

/// Stands in for the files that the validator could not read, or had no need of.
struct Unread;

impl Retrieve for Unread {
    fn retrieve(&self, _: &Uri<String>) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        Ok(Value::Bool(true))
    }
}
