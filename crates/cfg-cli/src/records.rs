//! The JSON that programs read. Fields may be added, but never changed.

use std::borrow::Cow;
use std::io;
use std::path::Path;

use cfg_loader::{Diagnostic, Explanation, Node, Origin, Reason, printable};
use serde::Serialize;

/// One line of `--format jsonl`.
#[derive(Serialize)]
pub(crate) struct Record<'a> {
    pub(crate) input: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) preset: Option<&'static str>,
    pub(crate) status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) config: Option<&'a Node>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(crate) errors: &'a [Diagnostic],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(crate) warnings: &'a [Diagnostic],
}

impl<'a> Record<'a> {
    pub(crate) fn new(input: &'a Path, status: &'static str) -> Self {
        Self {
            input: input.to_string_lossy(),
            preset: None,
            status,
            config: None,
            errors: &[],
            warnings: &[],
        }
    }
}

/// One entry of `explain --format json`.
#[derive(Serialize)]
pub(crate) struct Entry<'a> {
    pointer: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    deleted: bool,
    #[serde(flatten)]
    written: Written<'a>,
    overrides: Vec<Written<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strategy: Option<Applied<'a>>,
}

#[derive(Serialize)]
struct Written<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a Node>,
    #[serde(skip_serializing_if = "Option::is_none")]
    original: Option<&'a Node>,
    #[serde(flatten)]
    place: Option<Place<'a>>,
}

#[derive(Serialize)]
struct Applied<'a> {
    name: String,
    pointer: &'a str,
    source: &'static str,
    #[serde(flatten)]
    place: Option<Place<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Place<'a> {
    File {
        file: Cow<'a, str>,
        line: usize,
        column: usize,
    },
    /// A variable, a flag or the defaults.
    Named {
        source: &'a str,
    },
}

impl<'a> From<&'a Origin> for Place<'a> {
    fn from(origin: &'a Origin) -> Self {
        if let Some(source) = origin.source().name() {
            return Self::Named { source };
        }
        let file = origin.file().to_string_lossy();
        Self::File { file, line: origin.line(), column: origin.column() }
    }
}

impl<'a> From<&'a Node> for Written<'a> {
    fn from(node: &'a Node) -> Self {
        Self { value: Some(node), original: node.original(), place: node.origin().map(Place::from) }
    }
}

impl<'a> From<&'a Explanation> for Entry<'a> {
    fn from(explanation: &'a Explanation) -> Self {
        let Explanation { pointer, value, deleted, overrides, decisions, .. } = explanation;
        let strategy = decisions.first().map(|decision| {
            let (source, origin) = match &decision.reason {
                Reason::Directive(origin) => ("directive", origin.as_ref()),
                Reason::Rule => ("rule", None),
                _ => ("default", None),
            };
            let name = decision.strategy.to_string();
            Applied { name, pointer: &decision.pointer, source, place: origin.map(Place::from) }
        });
        Self {
            pointer,
            deleted: *deleted,
            written: Written { value: (!deleted).then_some(value), ..value.into() },
            overrides: overrides.iter().map(Written::from).collect(),
            strategy,
        }
    }
}

/// `value` as one line of JSON that is safe on a terminal, with no line break.
pub(crate) fn json(value: &impl Serialize) -> io::Result<String> {
    let json = serde_json::to_string(value)?;
    Ok(if let Cow::Owned(escaped) = printable(&json) { escaped } else { json })
}
