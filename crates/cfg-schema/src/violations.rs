//! From the validator's errors to placed diagnostics in plain words.

use std::collections::HashSet;

use cfg_tree::{Code, Diagnostic, Node, Origin, nearest};
use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Violation;

use crate::branches::{self, Verdict};
use crate::names;
use crate::references::References;
use crate::wording::{demand, either, mismatch};

/// A near miss costs an edit distance for each known key, and nobody reads more hints than this.
const MOST_HINTS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Completeness {
    Whole,
    /// Members or elements may be missing from any container.
    PartsLost,
}

pub(crate) fn describe(
    errors: &[ValidationError<'_>],
    root: &Node,
    references: &References,
    completeness: Completeness,
) -> Vec<Diagnostic> {
    let mut report = Report { root, references, completeness, diagnostics: Vec::new() };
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
    references: &'a References,
    completeness: Completeness,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Report<'a> {
    fn add(&mut self, error: &ValidationError<'_>) {
        if self.completeness == Completeness::PartsLost && more_could_mend(error) {
            return;
        }
        let pointer = error.instance_path().as_str();
        let node = self.root.pointer(pointer).unwrap_or(self.root);
        let subject =
            if pointer.is_empty() { "the config".to_owned() } else { format!("`{pointer}`") };
        let within = if pointer.is_empty() { String::new() } else { format!(" in `{pointer}`") };
        let violation = |message: String| Diagnostic::error(Code::Schema, message);
        let diagnostic = match error.kind() {
            Violation::AnyOf { context } | Violation::OneOfNotValid { context } => {
                match branches::judge(context, pointer) {
                    Verdict::Closest(branch) => {
                        return branch.iter().for_each(|inner| self.add(inner));
                    }
                    Verdict::WrongDiscriminator(pointer, expected) => {
                        let found = self.root.pointer(pointer).unwrap_or(node);
                        mismatch(&format!("`{pointer}`"), &expected, found).at(found.origin())
                    }
                    Verdict::MissingOneOf(keys) => {
                        let keys: Vec<_> = keys.iter().map(|key| format!("`{key}`")).collect();
                        violation(format!(
                            "missing key {}{within}",
                            either(&keys).unwrap_or_default()
                        ))
                    }
                    Verdict::NoBranchFits(expected) => mismatch(&subject, &expected, node),
                }
            }
            Violation::Type { .. } | Violation::Enum { .. } | Violation::Constant { .. } => {
                mismatch(&subject, &branches::expected_by(error), node)
            }
            Violation::AdditionalProperties { unexpected }
            | Violation::UnevaluatedProperties { unexpected } => {
                return self.add_unknown_keys(error, node, unexpected, &within);
            }
            Violation::Required { property } => violation(format!(
                "missing key `{}`{within}",
                property.as_str().unwrap_or_default()
            )),
            Violation::PropertyNames { error } => {
                let name = error.instance().as_str().unwrap_or_default();
                violation(format!("the key `{name}`{within} {}", demand(error, self.references)))
                    .at(key_origin(node, name))
            }
            Violation::UniqueItems => {
                let error = violation(format!("{subject} {}", demand(error, self.references)));
                match repeated(node) {
                    Some((first, again)) => {
                        error.at(again.origin()).with_label(first.origin(), "first written here")
                    }
                    None => error,
                }
            }
            _ => violation(format!("{subject} {}", demand(error, self.references))),
        };
        self.diagnostics.push(diagnostic.at(node.origin()));
    }

    fn add_unknown_keys(
        &mut self,
        error: &ValidationError<'_>,
        object: &Node,
        unknown: &[String],
        within: &str,
    ) {
        let known = self.known_keys(error);
        for name in unknown {
            // A subschema that fails, if only by what was lost, evaluates none of its keys.
            if self.completeness == Completeness::PartsLost && known.contains(&name.as_str()) {
                continue;
            }
            let mut error =
                Diagnostic::error(Code::Schema, format!("unknown key `{name}`{within}"))
                    .at(key_origin(object, name));
            if self.diagnostics.len() < MOST_HINTS {
                error = with_known_keys(error, name, &known, object);
            }
            self.diagnostics.push(error);
        }
    }

    /// The keys that the keyword which failed would have allowed.
    fn known_keys(&self, error: &ValidationError<'_>) -> Vec<&'a str> {
        let by_uri = error.absolute_keyword_location().and_then(|uri| {
            let (holder, _) = uri.as_str().rsplit_once('/')?;
            self.references.at_uri(holder)
        });
        let holder = by_uri.or_else(|| {
            let (holder, _) = error.schema_path().as_str().rsplit_once('/')?;
            self.references.roots().iter().find_map(|root| root.pointer(holder))
        });
        let mut schemas = Vec::from_iter(holder);
        if matches!(error.kind(), Violation::UnevaluatedProperties { .. }) {
            schemas = names::with_those_applied(self.references, schemas);
        }
        names::declared(&schemas)
    }
}

/// Whether adding members or elements to the value could make this error go away.
fn more_could_mend(error: &ValidationError<'_>) -> bool {
    match error.kind() {
        Violation::Required { .. }
        | Violation::MinProperties { .. }
        | Violation::MinItems { .. }
        | Violation::Contains
        | Violation::MinContains { .. } => true,
        Violation::AnyOf { context } | Violation::OneOfNotValid { context } => {
            context.iter().any(|branch| branch.iter().all(more_could_mend))
        }
        // What tells the forms apart may be what was lost.
        Violation::OneOfMultipleValid { .. } => {
            error.instance().is_object() || error.instance().is_array()
        }
        _ => false,
    }
}

/// A key that a variable or a flag made may have no place but that of its value.
fn key_origin<'a>(object: &'a Node, name: &str) -> Option<&'a Origin> {
    let (key, value) = object.as_object()?.get_key_value(name)?;
    key.origin().or(value.origin())
}

fn with_known_keys(error: Diagnostic, name: &str, known: &[&str], object: &Node) -> Diagnostic {
    let file = error.origin().map(Origin::file);
    match nearest(name, known.iter().copied()) {
        // Renaming the key would write one key twice. In another layer, it would override.
        Some(near) if file.is_some() && key_origin(object, near).map(Origin::file) == file => {
            error.with_help(format!("did you mean `{near}`, which is set too?"))
        }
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
