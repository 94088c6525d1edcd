//! What a schema demands, in plain words.

use cfg_tree::{Code, Diagnostic, Kind, Node, nearest};
use jsonschema::error::ValidationErrorKind as Violation;
use jsonschema::{JsonType, ValidationError};

use crate::branches::{self, Expected};
use crate::references::References;

/// The error for a value that is none of what was expected.
pub(crate) fn mismatch(subject: &str, expected: &[Expected<'_>], node: &Node) -> Diagnostic {
    let has_values = expected.iter().any(|each| matches!(each, Expected::Value(_)));
    let found = match node.kind() {
        Kind::String if has_values => node.to_string(),
        Kind::Number | Kind::Bool => node.to_string(),
        kind => kind.to_string(),
    };
    let words = expected.iter().filter_map(|each| match each {
        Expected::Value(value) => value.as_str(),
        Expected::Type(_) => None,
    });
    Diagnostic::error(Code::Schema, format!("{subject} must be {}, not {found}", list(expected)))
        .with_suggestion(node.as_str().and_then(|word| nearest(word, words)))
}

fn list(expected: &[Expected<'_>]) -> String {
    const LISTED: usize = 12;
    let mut names: Vec<String> = Vec::new();
    for each in expected {
        let name = match each {
            Expected::Type(JsonType::Null) => "null".to_owned(),
            Expected::Type(kind @ (JsonType::Array | JsonType::Integer | JsonType::Object)) => {
                format!("an {kind}")
            }
            Expected::Type(kind) => format!("a {kind}"),
            Expected::Value(value) => value.to_string(),
        };
        if names.contains(&name) {
            continue;
        }
        if names.len() == LISTED {
            names.push("another allowed value".to_owned());
            break;
        }
        names.push(name);
    }
    either(&names).unwrap_or_else(|| "absent".to_owned())
}

/// `a, b or c`.
pub(crate) fn either(names: &[String]) -> Option<String> {
    Some(match names.split_last()? {
        (only, []) => only.clone(),
        (last, rest) => format!("{} or {last}", rest.join(", ")),
    })
}

/// The predicate of a sentence about the value at fault.
pub(crate) fn demand(error: &ValidationError<'_>, references: &References) -> String {
    let count =
        |limit: u64, noun: &str| format!("{limit} {noun}{}", if limit == 1 { "" } else { "s" });
    match error.kind() {
        Violation::FalseSchema => "is not allowed".to_owned(),
        Violation::Format { format } => format!("must be in the format `{format}`"),
        Violation::Pattern { pattern } => {
            format!("must match the pattern `{}`", references.written_pattern(pattern))
        }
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
        Violation::Type { .. } | Violation::Enum { .. } | Violation::Constant { .. } => {
            format!("must be {}", list(&branches::expected_by(error)))
        }
        Violation::MultipleOf { multiple_of } => format!("must be a multiple of {multiple_of}"),
        Violation::AdditionalItems { limit } => {
            format!("must have at most {}", count(*limit as u64, "element"))
        }
        Violation::UnevaluatedItems { .. } => {
            "has elements that the schema does not allow".to_owned()
        }
        Violation::Contains => "must have an element that fits `contains`".to_owned(),
        Violation::MinContains { limit } => {
            format!("must have at least {} fitting `contains`", count(*limit, "element"))
        }
        Violation::MaxContains { limit } => {
            format!("must have at most {} fitting `contains`", count(*limit, "element"))
        }
        Violation::Not { schema } => format!("must not fit `{schema}`"),
        Violation::UniqueItems => "must not have an element twice".to_owned(),
        Violation::OneOfMultipleValid { .. } => {
            "must fit just one form of `oneOf`, but fits several".to_owned()
        }
        _ => format!("is not valid: {}", error.masked_with("it")),
    }
}
