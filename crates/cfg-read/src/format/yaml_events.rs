//! The YAML parser's events, each with the exact range of its text.
//!
//! The parser's own spans are loose. That of a quoted scalar takes in the comment after it, a block
//! ends where the next token starts, and a value that is left out lies at some token nearby. So
//! the end of what was last written is tracked here, and those ranges are measured from it.

use std::ops::Range;

use cfg_tree::{Code, Diagnostic, Origin};
use saphyr_parser::{Event, Parser, ScalarStyle, ScanError, StrInput};

use super::cause;
use super::patched::Patched;
use super::yaml_place::{self, Cursor};
use crate::limits::Limits;

/// What the next value is to its collection.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Key,
    Value,
    Element,
}

impl Role {
    fn indicator(self) -> char {
        match self {
            Role::Key => '?',
            Role::Value => ':',
            Role::Element => '-',
        }
    }
}

/// An error after which no more can be read.
pub(super) struct Stop {
    pub(super) error: Diagnostic,
    /// Where it was noticed, in the patched text.
    pub(super) at: usize,
    /// The last thing that was read outside all brackets.
    pub(super) last_in_block: Range<usize>,
}

pub(super) struct Events<'a> {
    parser: Parser<'a, StrInput<'a>>,
    text: &'a Patched<'a>,
    limits: &'a Limits,
    cursor: Cursor<'a>,
    /// The end of the last thing written.
    end: usize,
    /// Whether each open collection has brackets.
    open: Vec<bool>,
    brackets: usize,
    last_in_block: Range<usize>,
}

impl<'a> Events<'a> {
    pub(super) fn new(text: &'a Patched<'a>, limits: &'a Limits) -> Self {
        Self {
            parser: Parser::new_from_str(text.text()),
            text,
            limits,
            cursor: Cursor::new(text.text()),
            end: 0,
            open: Vec::new(),
            brackets: 0,
            last_in_block: 0..0,
        }
    }

    /// The next event. The range of a collection's end ends where the collection does.
    pub(super) fn next(&mut self, role: Role) -> Result<(Event<'a>, Range<usize>), Stop> {
        let (event, span) = match self.parser.next_event() {
            Some(Ok(next)) => next,
            Some(Err(error)) => return Err(self.refused(&error)),
            None => return Ok((Event::StreamEnd, 0..0)),
        };
        let text = self.text.text();
        let start = self.cursor.offset(span.start);
        let span = start..self.cursor.offset(span.end).max(start);
        let range = match &event {
            Event::Scalar(value, ScalarStyle::Plain, 0, None) if value.is_empty() => {
                yaml_place::left_out(text, self.end, role.indicator())
            }
            Event::Scalar(_, style, ..) => yaml_place::scalar(text, span, *style),
            Event::Alias(_) => span,
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                let is_list = matches!(event, Event::SequenceStart(..));
                return Ok((event, self.begin(span, is_list, role)));
            }
            Event::SequenceEnd | Event::MappingEnd if self.open.pop() == Some(true) => {
                self.brackets -= 1;
                let closer = yaml_place::closer(text, self.end).unwrap_or(span.start);
                closer..closer + 1
            }
            Event::SequenceEnd | Event::MappingEnd => return Ok((event, self.end..self.end)),
            _ => return Ok((event, span)),
        };
        self.end = range.end;
        if self.brackets == 0 {
            self.last_in_block = range.clone();
        }
        Ok((event, range))
    }

    fn begin(&mut self, mut span: Range<usize>, is_list: bool, role: Role) -> Range<usize> {
        let text = self.text.text();
        if is_list && role == Role::Value {
            span.start = yaml_place::list_start(text, self.end..span.start);
        }
        let content = yaml_place::after_properties(text, span.clone());
        let has_brackets = text[content..span.end].starts_with(if is_list { '[' } else { '{' });
        self.open.push(has_brackets);
        self.brackets += usize::from(has_brackets);
        self.end = content + usize::from(has_brackets);
        span
    }

    pub(super) fn origin(&self, range: Range<usize>) -> Origin {
        self.text.origin(range)
    }

    pub(super) fn stop(&self, error: Diagnostic, range: Range<usize>) -> Stop {
        let (at, last_in_block) = (range.start, self.last_in_block.clone());
        Stop { error: error.at(&self.origin(range)), at, last_in_block }
    }

    fn refused(&mut self, error: &ScanError) -> Stop {
        let at = self.cursor.offset(*error.marker());
        let error = match error.info() {
            info if info.contains("recursion limit") => self.limits.too_deep(),
            info if info.contains("escape") || info.contains("hexadecimal") => {
                Diagnostic::error(Code::Syntax, info).with_help(cause::BACKSLASH_HELP)
            }
            info => match advice(info) {
                Some(help) => Diagnostic::error(Code::Syntax, info).with_help(help),
                None => Diagnostic::error(Code::Syntax, info),
            },
        };
        // The parser names a point. An editor needs something to underline.
        let rest = &self.text.text()[at..];
        self.stop(error, at..at + rest.find(char::is_whitespace).unwrap_or(rest.len()))
    }
}

/// What to do about the parser's complaint.
fn advice(complaint: &str) -> Option<&'static str> {
    let advice = [
        ("unknown anchor", "text that starts with `*`, such as a glob, needs quotes"),
        ("anchor or alias", "text that starts with `*` or `&`, such as a glob, needs quotes"),
        ("unexpected character", "text that starts with this character needs quotes"),
        ("mapping values", "check the indentation; text that holds `: ` needs quotes"),
        ("tabs ", "indent with spaces"),
        ("while parsing a block", "check the indentation: the items of one block line up"),
    ];
    advice.into_iter().find(|(symptom, _)| complaint.contains(symptom)).map(|(_, help)| help)
}
