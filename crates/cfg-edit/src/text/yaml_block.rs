//! New text in YAML's block style.

use std::ops::Range;

use cfg_loader::Node;

use super::scan::Text;
use super::splice::Splice;
use super::style::{Style, needs_escape};
use crate::route::{has_children, is_container};

/// The `:` or `-` that a value follows.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) end: usize,
    /// The column of the key, or of the dash.
    pub(super) column: usize,
    pub(super) is_dash: bool,
}

pub(super) struct Block<'a> {
    pub(super) text: Text<'a>,
    pub(super) style: &'a Style<'a>,
}

impl Block<'_> {
    /// A member, or with no key an element, that starts at `column`.
    pub(super) fn entry(&self, key: Option<&str>, value: &Node, column: usize) -> String {
        let head = key.map_or("-".to_owned(), |key| self.style.key(key) + ":");
        head + &self.value(Mark { end: 0, column, is_dash: key.is_none() }, value)
    }

    /// All that follows `mark`, from the space or the line break on.
    pub(super) fn value(&self, mark: Mark, value: &Node) -> String {
        let is_of_scalars = value.as_array().is_some_and(|list| !list.iter().any(is_container));
        if !has_children(value) {
            format!(" {}", self.style.scalar(value, false))
        } else if is_of_scalars && self.style.has_tall_lists == Some(false) {
            format!(" {}", self.style.value(value, None))
        } else {
            self.entries(mark, None, value)
        }
    }

    /// A mapping that is the one that `alias` names, but for the `changed` members.
    pub(super) fn merged(&self, mark: Mark, alias: &str, changed: &Node) -> String {
        self.entries(mark, Some(format!("<<: {alias}")), changed)
    }

    fn entries(&self, mark: Mark, first: Option<String>, value: &Node) -> String {
        let column = mark.column
            + match value.as_array() {
                _ if mark.is_dash => "- ".len(),
                Some(_) => self.style.dash_indent,
                None => self.style.unit.len(),
            };
        let mut entries = Vec::from_iter(first);
        let members = value.as_object().into_iter().flatten();
        entries.extend(members.map(|(key, value)| self.entry(Some(key.as_str()), value, column)));
        let elements = value.as_array().into_iter().flatten();
        entries.extend(elements.map(|element| self.entry(None, element, column)));
        let line_break = format!("\n{}", " ".repeat(column));
        let lead = if mark.is_dash { " " } else { &line_break };
        format!("{lead}{}", entries.join(&line_break))
    }

    /// `value` as a `|` scalar, if it has several lines and the `old` one was a block scalar too.
    pub(super) fn literal(&self, mark: Mark, old: Range<usize>, value: &Node) -> Option<String> {
        let (text, value) = (self.text, value.as_str()?);
        let body = value.strip_suffix('\n').unwrap_or(value);
        let fits = value.contains('\n')
            && text.from(old.start).starts_with(['|', '>'])
            && old.end < text.all.len()
            && body.trim() == body
            && !body.is_empty()
            && !body.contains(|c| c != '\n' && needs_escape(c));
        if !fits {
            return None;
        }
        let indent =
            " ".repeat(text.indent(old.end).len().max(mark.column + self.style.unit.len()));
        let line =
            |line: &str| if line.is_empty() { "\n".into() } else { format!("\n{indent}{line}") };
        let chomping = if body == value { "-" } else { "" };
        Some(format!(" |{chomping}{}", body.split('\n').map(line).collect::<String>()))
    }

    /// Puts `new`, as [`value`](Self::value) gives it, in place of the value at `old`. An anchor
    /// stays, and so does a comment on the line of the mark.
    pub(super) fn replace(&self, mark: Mark, old: Range<usize>, new: &str) -> Vec<Splice> {
        let text = self.text;
        let (head, body) = new.split_at(new.find('\n').unwrap_or(new.len()));
        let start = anchor_end(text, mark.end);
        let properties = properties_end(text, start);
        let content = text.skip_spaces(properties);
        let head_end = if text.ends_line(text.skip_comments(properties)) {
            properties
        } else if text.from(content).starts_with(['|', '>']) {
            word_end(text, content)
        } else {
            old.end
        };
        // The spaces after the mark may line values up.
        let head = match head.strip_prefix(' ') {
            Some(head) if head_end > start => {
                Splice::replace(text.skip_spaces(start)..head_end, head)
            }
            _ => Splice::replace(start..head_end, head),
        };
        let below = text.line_end(head_end)..text.line_end(old.end.max(head_end));
        vec![head, Splice::replace(below, body)]
    }

    /// The end of the lines of an entry at `column` whose value ends at `end`. Comments below it
    /// that are indented further are its own.
    pub(super) fn entry_end(&self, end: usize, column: usize) -> usize {
        let text = self.text;
        let mut end = text.line_end(end);
        while end < text.all.len()
            && text.indent(end + 1).len() > column
            && text.from(text.skip_spaces(end + 1)).starts_with('#')
        {
            end = text.line_end(end + 1);
        }
        end
    }
}

/// The end of the anchor, alias, tag or block scalar's header that starts at `start`.
pub(super) fn word_end(text: Text<'_>, start: usize) -> usize {
    let rest = text.from(start);
    start + rest.find([' ', '\t', '\n', ',', '[', ']', '{', '}']).unwrap_or(rest.len())
}

/// The end of an anchor that follows `at` on its line, or else `at`.
pub(super) fn anchor_end(text: Text<'_>, at: usize) -> usize {
    let next = text.skip_spaces(at);
    if text.from(next).starts_with('&') { word_end(text, next) } else { at }
}

/// The end of the anchor and the tag that follow `at` on its line, or else `at`.
pub(super) fn properties_end(text: Text<'_>, mut at: usize) -> usize {
    while text.from(text.skip_spaces(at)).starts_with(['&', '!']) {
        at = word_end(text, text.skip_spaces(at));
    }
    at
}
