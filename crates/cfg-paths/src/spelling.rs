//! From selectors as config authors write them to the syntax of RFC 9535.
//!
//! The parser knows only the RFC. So each piece of jsonpath-plus's syntax is replaced by the
//! standard piece that fits in the same place, and what it was is kept in a list, in the order of
//! the text:
//!
//! ```text
//! written    $.out-dir[?(@property == 0 && @ !== 'x')]
//! standard   $['out-dir'][?(@ == 0 && @ != 'x')]
//! variables  @property, @
//! equalities loose, strict
//! ```

use std::collections::VecDeque;

use crate::query::Start;

/// A selector in the RFC's syntax.
#[derive(Default)]
pub(crate) struct Respelled {
    pub(crate) text: String,
    /// What each `@` stands for.
    pub(crate) variables: VecDeque<Start>,
    /// For each `==` and `!=`, whether it was written `===` or `!==`.
    pub(crate) strict: VecDeque<bool>,
}

/// Filters are parsed by recursion, and by a parser that backtracks.
const MOST_NESTING: usize = 8;

/// Respells `selector`, or gives advice if it has syntax that cannot be taken.
pub(crate) fn standard(selector: &str) -> Result<Respelled, &'static str> {
    let mut result = Respelled::default();
    let mut rest = selector;
    let mut nesting = 0usize;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '\'' | '"' => result.copy(&rest[..quoted_length(rest, first)]),
            '.' => result.dotted_name(rest, nesting > 0)?,
            '@' => result.variable(rest)?,
            '=' | '!' if rest[1..].starts_with('=') => result.equality(rest),
            '[' | '(' if nesting == MOST_NESTING => return Err("nest brackets at most 8 deep"),
            '[' if rest.starts_with("[(") => {
                return Err("a selector runs no code; the last element is `[-1]`");
            }
            '[' | '(' => {
                nesting += 1;
                result.copy(&rest[..1])
            }
            ']' | ')' => {
                nesting = nesting.saturating_sub(1);
                result.copy(&rest[..1])
            }
            // jsonpath-plus drops a `*` that follows a filter with no dot between them. Heft's Jest
            // plugin has one there, and relies on that.
            '*' if nesting == 0 && result.text.ends_with(")]") => 1,
            '^' => return Err("filter at the parent instead, as in `$[?@.kind == 'a'].path`"),
            '~' => return Err("a selector names values, not keys"),
            _ => result.copy(&rest[..first.len_utf8()]),
        };
        rest = &rest[length..];
    }
    Ok(result)
}

/// Each method takes one piece from the start of its text, and returns that piece's length.
impl Respelled {
    fn copy(&mut self, piece: &str) -> usize {
        self.text += piece;
        piece.len()
    }

    fn dotted_name(&mut self, rest: &str, in_filter: bool) -> Result<usize, &'static str> {
        let dots = if rest.starts_with("..") { 2 } else { 1 };
        let name = name_at(&rest[dots..]);
        let length = dots + name.len();
        if in_filter && rest[length..].starts_with('(') {
            return Err("a selector runs no code; test text as in `[?search(@property, '^a')]`");
        }
        let is_fraction = in_filter
            && self.text.ends_with(|c: char| c.is_ascii_digit())
            && name.starts_with(|c: char| c.is_ascii_digit());
        // The parser would trim a name's Unicode spaces.
        let needs_brackets = name.contains(|c: char| matches!(c, '-' | '$') || c.is_whitespace());
        if needs_brackets && !is_fraction {
            self.text += &format!("{}['{name}']", if dots == 2 { ".." } else { "" });
            return Ok(length);
        }
        Ok(self.copy(&rest[..length]))
    }

    fn variable(&mut self, rest: &str) -> Result<usize, &'static str> {
        let length = rest[1..].find(|c: char| !c.is_alphabetic()).map_or(rest.len(), |at| at + 1);
        self.variables.push_back(match &rest[..length] {
            "@" => Start::Current,
            "@root" => Start::Root,
            "@property" => Start::Property,
            "@parent" => Start::Parent,
            "@parentProperty" => Start::ParentProperty,
            "@path" => return Err("a filter cannot test a path; spell it out in the selector"),
            _ => {
                return Err(
                    "a type test such as `@string()` ends a selector; write a key as `['@name']`",
                );
            }
        });
        self.text.push('@');
        Ok(length)
    }

    fn equality(&mut self, rest: &str) -> usize {
        let is_strict = rest[2..].starts_with('=');
        self.strict.push_back(is_strict);
        self.copy(&rest[..2]) + usize::from(is_strict)
    }
}

fn name_at(text: &str) -> &str {
    let is_part =
        |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '$') || !c.is_ascii();
    &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())]
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return at + 1;
        }
        if character == '\\' {
            characters.next();
        }
    }
    text.len()
}
