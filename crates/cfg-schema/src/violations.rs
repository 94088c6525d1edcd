//! From the validator's errors to placed diagnostics in plain words.

use std::collections::HashSet;

use cfg_tree::{Code, Diagnostic, Kind, Node, nearest};
use jsonschema::error::ValidationErrorKind as Violation;
use jsonschema::{JsonType, ValidationError};

use crate::branches::{self, Expected, Verdict};
use crate::documents::Documents;

pub(crate) fn describe<'e>(
    errors: impl Iterator<Item = ValidationError<'e>>,
    root: &Node,
    documents: &Documents,
) -> Vec<Diagnostic> {
    let mut report = Report { root, documents, diagnostics: Vec::new() };
    errors.for_each(|error| report.add(&error));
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
                    Verdict::Unlike(expected) => mismatch(&subject, &expected, node),
                }
            }
            Violation::Type { .. } | Violation::Enum { .. } | Violation::Constant { .. } => {
                mismatch(&subject, &branches::alternatives(error), node)
            }
            Violation::AdditionalProperties { unexpected }
            | Violation::UnevaluatedProperties { unexpected } => {
                let known = self.known_keys(error);
                for name in unexpected {
                    let error =
                        violation(format!("unknown key `{name}`{within}")).at(key_origin(name));
                    self.diagnostics.push(with_known_keys(error, name, &known));
                }
                return;
            }
            // How `additionalProperties: false` fails when no key at all is allowed.
            Violation::FalseSchema
                if error.schema_path().as_str().ends_with("/additionalProperties")
                    && !error
                        .schema_path()
                        .as_str()
                        .ends_with("/properties/additionalProperties")
                    && node.kind() == Kind::Object =>
            {
                for (key, _) in node.as_object().into_iter().flatten() {
                    self.diagnostics
                        .push(violation(format!("unknown key `{key}`{within}")).at(key.origin()));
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

    /// The keys of the `properties` beside the keyword that failed.
    fn known_keys(&self, error: &ValidationError<'_>) -> Vec<&'a str> {
        let documents = self.documents;
        let by_uri = error.absolute_keyword_location().and_then(|uri| {
            let (holder, _) = uri.as_str().rsplit_once('/')?;
            Some(documents.target(documents.0.first()?, holder)?.1)
        });
        let holder = by_uri.or_else(|| {
            let (holder, _) = error.schema_path().as_str().rsplit_once('/')?;
            documents.0.iter().find_map(|document| document.root.pointer(holder))
        });
        let properties = holder.and_then(|holder| holder.get("properties")?.as_object());
        properties.into_iter().flatten().map(|(key, _)| key.as_str()).collect()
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

fn mismatch(subject: &str, expected: &[Expected<'_>], node: &Node) -> Diagnostic {
    const LISTED: usize = 12;
    let mut names: Vec<String> = Vec::new();
    let mut words = Vec::new();
    for each in expected {
        let name = match each {
            Expected::Type(JsonType::Null) => "null".to_owned(),
            Expected::Type(kind @ (JsonType::Array | JsonType::Integer | JsonType::Object)) => {
                format!("an {kind}")
            }
            Expected::Type(kind) => format!("a {kind}"),
            Expected::Value(value) => {
                words.extend(value.as_str());
                value.to_string()
            }
        };
        if names.len() < LISTED && !names.contains(&name) {
            names.push(name);
        }
    }
    if expected.len() > LISTED && names.len() == LISTED {
        names.push("another allowed value".to_owned());
    }
    let list = match names.split_last() {
        None => "absent".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} or {last}", rest.join(", ")),
    };
    let has_values = expected.iter().any(|each| matches!(each, Expected::Value(_)));
    let found = match node.kind() {
        Kind::String if has_values => node.to_string(),
        Kind::Number | Kind::Bool => node.to_string(),
        kind => kind.to_string(),
    };
    Diagnostic::error(Code::Schema, format!("{subject} must be {list}, not {found}"))
        .with_suggestion(node.as_str().and_then(|word| nearest(word, words)))
}

fn demand(error: &ValidationError<'_>) -> String {
    let count =
        |limit: u64, noun: &str| format!("{limit} {noun}{}", if limit == 1 { "" } else { "s" });
    match error.kind() {
        Violation::FalseSchema => "is not allowed".to_owned(),
        Violation::Format { format } => format!("must be in the format `{format}`"),
        Violation::Pattern { pattern } => format!("must match the pattern `{pattern}`"),
        Violation::Minimum { limit } => format!("must be at least {limit}"),
        Violation::Maximum { limit } => format!("must be at most {limit}"),
        Violation::ExclusiveMinimum { limit } => format!("must be greater than {limit}"),
        Violation::ExclusiveMaximum { limit } => format!("must be less than {limit}"),
        Violation::MinLength { limit } => {
            format!("must have at least {}", count(*limit, "character"))
        }
        Violation::MaxLength { limit } => {
            format!("must have at most {}", count(*limit, "character"))
        }
        Violation::MinItems { limit } => format!("must have at least {}", count(*limit, "element")),
        Violation::MaxItems { limit } => format!("must have at most {}", count(*limit, "element")),
        Violation::MinProperties { limit } => {
            format!("must have at least {}", count(*limit, "key"))
        }
        Violation::MaxProperties { limit } => format!("must have at most {}", count(*limit, "key")),
        Violation::UniqueItems => "must not have an element twice".to_owned(),
        Violation::OneOfMultipleValid { .. } => {
            "must fit just one form of `oneOf`, but fits several".to_owned()
        }
        _ => format!("is not valid: {}", error.masked_with("it")),
    }
}

/// The first element that equals an earlier one, after that one. Two layers often add the same.
fn repeated(array: &Node) -> Option<(&Node, &Node)> {
    let mut seen = std::collections::HashMap::new();
    array.as_array()?.iter().find_map(|again| Some((seen.insert(again.to_string(), again)?, again)))
}
