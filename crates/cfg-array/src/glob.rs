//! Globs as minimatch reads them, parsed into lists of names.

mod automaton;
mod braces;
mod chain;
mod class;
mod name;
mod path;
mod picomatch;
mod syntax;

use cfg_tree::{Code, Diagnostic};

pub(crate) use name::{Letters, NamePattern};
pub(crate) use path::{Dialect, PathGlob, split_file};

/// How many patterns one glob's braces may expand to, unless a setting says otherwise.
pub(crate) const DEFAULT_MAX_EXPANSIONS: usize = 10_000;

/// How deep braces and extglobs may nest. Their parsers and matchers recurse.
const MAX_NESTING: usize = 128;

/// A glob's marks, and its braces expanded.
pub(crate) struct Glob {
    /// How many `!` it starts with.
    pub(crate) negations: usize,
    /// Whether it adds to a config without causing one.
    pub(crate) universal: bool,
    expansions: Vec<String>,
}

/// One expansion of a glob, split at `/`.
pub(crate) struct Alternative<'a> {
    pub(crate) names: Vec<&'a str>,
    pub(crate) folders_only: bool,
}

impl Glob {
    pub(crate) fn parse(written: &str, max_expansions: usize) -> Result<Self, Diagnostic> {
        let text = match written.strip_prefix("!./") {
            Some(rest) => &format!("!{rest}"),
            None => written.strip_prefix("./").unwrap_or(written),
        };
        let body = text.trim_start_matches('!');
        let negations = text.len() - body.len();
        let is_comment = text.starts_with('#');
        Ok(Self {
            negations,
            universal: negations > 0
                || text == "*"
                || text.ends_with("/*")
                || text.ends_with("/**"),
            expansions: if is_comment { Vec::new() } else { braces::expand(body, max_expansions)? },
        })
    }

    /// The alternatives that can match a relative path.
    pub(crate) fn alternatives(&self) -> impl Iterator<Item = Alternative<'_>> {
        self.expansions.iter().filter(|text| !text.starts_with('/')).filter_map(|text| {
            let mut names = Vec::new();
            for name in text.split('/').filter(|name| !name.is_empty()) {
                match (names.last().copied(), name) {
                    (Some("**"), "**") => {}
                    (Some(previous), "..") if !matches!(previous, "." | ".." | "**") => {
                        names.pop();
                    }
                    _ => names.push(name),
                }
            }
            (!names.is_empty()).then(|| Alternative { names, folders_only: text.ends_with('/') })
        })
    }
}

fn too_deep(what: &str) -> Diagnostic {
    let message = format!("a glob's {what} are nested past the limit of {MAX_NESTING} levels");
    Diagnostic::error(Code::Limit, message)
}
