//! The patterns of a rule table.

use std::fmt::Display;
use std::io::Write;

use cfg_loader::{Code, Diagnostic};
use regex::bytes::Regex;

/// Joins the steps of a path for wildcards. It is in no UTF-8 text, so a dot in a key stays part
/// of that key.
const SEPARATOR: u8 = 0xFF;

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    /// A lone `*`.
    Any,
    /// No wildcard, which spares compiling.
    Literal(Vec<u8>),
    Wildcard(Regex),
    /// Starts with `^`, and sees the steps joined by dots.
    Expression(Regex),
}

/// A value's path, in both spellings.
pub(crate) struct Subject {
    separated: Vec<u8>,
    dotted: Vec<u8>,
}

impl Subject {
    pub(crate) fn new(steps: &[impl Display]) -> Self {
        let mut separated = Vec::new();
        for step in steps {
            // Writing to a vector cannot fail.
            let _ = write!(separated, "{step}");
            separated.push(SEPARATOR);
        }
        separated.pop();
        let dotted =
            separated.iter().map(|&byte| if byte == SEPARATOR { b'.' } else { byte }).collect();
        Self { separated, dotted }
    }
}

impl Pattern {
    pub(crate) fn parse(text: &str) -> Result<Self, Diagnostic> {
        let compile = |expression: &str| {
            Regex::new(expression).map_err(|error| {
                let error = error.to_string();
                let reason = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
                Diagnostic::error(
                    Code::Spec,
                    format!("the pattern `{text}` is not valid: {reason}"),
                )
            })
        };
        match text {
            "*" => Ok(Self::Any),
            _ if text.starts_with('^') => compile(text).map(Self::Expression),
            _ if text.contains(['*', '?']) => compile(&expression(text)).map(Self::Wildcard),
            _ => Ok(Self::Literal(Subject::new(&text.split('.').collect::<Vec<_>>()).separated)),
        }
    }

    pub(crate) fn matches(&self, subject: &Subject) -> bool {
        match self {
            Self::Any => true,
            Self::Literal(path) => *path == subject.separated,
            Self::Wildcard(regex) => regex.is_match(&subject.separated),
            Self::Expression(regex) => regex.is_match(&subject.dotted),
        }
    }
}

fn expression(wildcards: &str) -> String {
    let mut expression = String::from("(?s)^");
    let mut characters = wildcards.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '*' if characters.next_if_eq(&'*').is_some() => expression += r"(?:.|(?-u:\xFF))+",
            '*' => expression += ".+",
            '?' => expression += ".",
            '.' => expression += r"(?-u:\xFF)",
            other => expression += &regex::escape(other.encode_utf8(&mut [0; 4])),
        }
    }
    expression + "$"
}
