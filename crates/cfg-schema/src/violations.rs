//! From the validator's errors to placed diagnostics in plain words.

use std::collections::HashSet;

use cfg_tree::{Code, Diagnostic, Node, nearest};
use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Violation;

use crate::branches::{self, Verdict};
use crate::documents::{Documents, for_the_same_value};
use crate::wording::{demand, either, mismatch};

/// A near miss costs an edit distance for each known key, and nobody reads more hints than this.
const MOST_HINTS: usize = 200;

pub(crate) fn describe(
    errors: &[ValidationError<'_>],
    root: &Node,
    documents: &Documents,
) -> Vec<Diagnostic> {
    let mut report = Report { root, documents, diagnostics: Vec::new() };
    errors.iter().for_each(|error| report.add(error));
    let mut diagnostics = report.diagnostics;
    // Several parts of a schema may make one demand.
    let mut seen = HashSet::new();
    diagnostics.retain(|each| seen.insert(each.message().to_owned()));
    diagnostics.sort_by_cached_key(|each| {
        each.origin().map(|at| (at.file().to_owned(), at.range().start))
    });
    diagnostics
}

struct Report<'a> {
    root: &'a Node,
    documents: &'a Documents,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Report<'a> {
    fn add(&mut self, error: &ValidationError<'_>) {
        let pointer = error.instance_path().as_str();
        let node = self.root.pointer(pointer).unwrap_or(self.root);
        let subject =
            if pointer.is_empty() { "the config".to_owned() } else { format!("`{pointer}`") };
        let within = if pointer.is_empty() { String::new() } else { format!(" in `{pointer}`") };
        let violation = |message: String| Diagnostic::error(Code::Schema, message);
        let key_origin = |name: &str| node.as_object()?.get_key_value(name)?.0.origin();
        let diagnostic = match error.kind() {
            Violation::AnyOf { context } | Violation::OneOfNotValid { context } => {
                match branches::judge(context, pointer) {
                    Verdict::Closest(branch) => {
                        return branch.iter().for_each(|inner| self.add(inner));
                    }
                    Verdict::WrongTag(pointer, expected) => {
                        let tag = self.root.pointer(pointer).unwrap_or(node);
                        mismatch(&format!("`{pointer}`"), &expected, tag).at(tag.origin())
                    }
                    Verdict::Lacks(keys) => {
                        let keys: Vec<_> = keys.iter().map(|key| format!("`{key}`")).collect();
                        violation(format!(
                            "missing key {}{within}",
                            either(&keys).unwrap_or_default()
                        ))
                    }
                    Verdict::Unlike(expected) => mismatch(&subject, &expected, node),
                }
            }
            Violation::Type { .. } | Violation::Enum { .. } | Violation::Constant { .. } => {
                mismatch(&subject, &branches::alternatives(error), node)
            }
            Violation::AdditionalProperties { unexpected }
            | Violation::UnevaluatedProperties { unexpected } => {
                let mut known = self.known_keys(error);
                for name in unexpected {
                    if self.diagnostics.len() >= MOST_HINTS {
                        known.clear();
                    }
                    let error =
                        violation(format!("unknown key `{name}`{within}")).at(key_origin(name));
                    self.diagnostics.push(with_known_keys(error, name, &known));
                }
                return;
            }
            Violation::Required { property } => violation(format!(
                "missing key `{}`{within}",
                property.as_str().unwrap_or_default()
            )),
            Violation::PropertyNames { error } => {
                let name = error.instance().as_str().unwrap_or_default();
                violation(format!("the key `{name}`{within} {}", demand(error)))
                    .at(key_origin(name))
            }
            Violation::UniqueItems => {
                let error = violation(format!("{subject} {}", demand(error)));
                match repeated(node) {
                    Some((first, again)) => {
                        error.at(again.origin()).with_label(first.origin(), "first written here")
                    }
                    None => error,
                }
            }
            _ => violation(format!("{subject} {}", demand(error))),
        };
        self.diagnostics.push(diagnostic.at(node.origin()));
    }

    /// The keys that the keyword which failed would have allowed.
    fn known_keys(&self, error: &ValidationError<'_>) -> Vec<&'a str> {
        let documents = self.documents;
        let by_uri = error.absolute_keyword_location().and_then(|uri| {
            let (holder, _) = uri.as_str().rsplit_once('/')?;
            documents.target(documents.0.first()?, holder)
        });
        let holder = by_uri.or_else(|| {
            let (holder, _) = error.schema_path().as_str().rsplit_once('/')?;
            documents.0.iter().find_map(|each| Some((each, each.root.pointer(holder)?)))
        });
        let mut schemas = Vec::from_iter(holder);
        let (mut keys, mut seen) = (Vec::new(), HashSet::new());
        while let Some((document, schema)) = schemas.pop() {
            if !seen.insert(std::ptr::from_ref(schema)) {
                continue;
            }
            let properties = schema.get("properties").and_then(Node::as_object);
            keys.extend(properties.into_iter().flatten().map(|(key, _)| key.as_str()));
            if matches!(error.kind(), Violation::UnevaluatedProperties { .. }) {
                schemas.extend(documents.referent(document, schema));
                schemas.extend(for_the_same_value(schema).map(|inner| (document, inner)));
            }
        }
        let mut listed = HashSet::new();
        keys.retain(|key| listed.insert(*key));
        keys
    }
}

fn with_known_keys(error: Diagnostic, name: &str, known: &[&str]) -> Diagnostic {
    match nearest(name, known.iter().copied()) {
        None if (1..=12).contains(&known.len()) => {
            error.with_help(format!("the keys here are `{}`", known.join("`, `")))
        }
        near => error.with_suggestion(near),
    }
}

/// The first element that equals an earlier one, after that one. Two layers often add the same.
fn repeated(array: &Node) -> Option<(&Node, &Node)> {
    let mut seen = std::collections::HashMap::new();
    array.as_array()?.iter().find_map(|again| Some((seen.insert(again.to_string(), again)?, again)))
}
