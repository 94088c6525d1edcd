//! TOML's tokens less blanks and comments, and what a line of them looks like.

use std::ops::Range;

use toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind as Kind;

struct Token {
    kind: Kind,
    range: Range<usize>,
    is_on_new_line: bool,
    /// That of its line.
    indentation: usize,
    /// Whether words and an `=` follow from here, on one line.
    starts_member: bool,
}

pub(super) struct Tokens<'a> {
    text: &'a str,
    /// The last is the end of the file.
    all: Vec<Token>,
    next: usize,
    /// How many more `{` than `}` the file has.
    unclosed_tables: isize,
}

/// Whether a token is part of a key or a scalar.
pub(super) fn is_word(kind: Kind) -> bool {
    matches!(kind, Kind::Atom | Kind::Dot | Kind::BasicString | Kind::LiteralString)
        || is_long(kind)
}

fn is_long(kind: Kind) -> bool {
    matches!(kind, Kind::MlBasicString | Kind::MlLiteralString)
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut all = lex(text);
        for index in (1..all.len()).rev() {
            let next = &all[index];
            let goes_on = !next.is_on_new_line && (next.kind == Kind::Equals || next.starts_member);
            all[index - 1].starts_member = goes_on && is_word(all[index - 1].kind);
        }
        let count = |kind| all.iter().filter(|token| token.kind == kind).count() as isize;
        let unclosed_tables = count(Kind::LeftCurlyBracket) - count(Kind::RightCurlyBracket);
        Self { text, all, next: 0, unclosed_tables }
    }

    /// The kind of the token in hand.
    pub(super) fn kind(&self) -> Kind {
        self.all[self.next].kind
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.all[self.next].range.clone()
    }

    pub(super) fn start(&self) -> usize {
        self.range().start
    }

    /// The end of the last token taken.
    pub(super) fn end(&self) -> usize {
        self.all[..self.next].last().map_or(0, |token| token.range.end)
    }

    pub(super) fn is_on_new_line(&self) -> bool {
        self.all[self.next].is_on_new_line
    }

    pub(super) fn indentation(&self) -> usize {
        self.all[self.next].indentation
    }

    pub(super) fn is_at_member(&self) -> bool {
        self.all[self.next].starts_member
    }

    /// Whether the line in hand is a table's header, and no array.
    pub(super) fn is_at_header(&self) -> bool {
        // No real header is longer, and the parser must not be given deep nesting.
        const LONGEST: usize = 64;
        let rest = self.all[self.next + 1..].iter().take_while(|token| !token.is_on_new_line);
        let Some((count, last)) = rest.take(LONGEST + 1).enumerate().last() else { return false };
        let line = &self.text[self.start()..last.range.end];
        count < LONGEST && DeTable::parse(line).is_ok() && DeValue::parse(line).is_err()
    }

    /// Whether the line in hand looks like the rest of an array that a mistake ended early.
    pub(super) fn is_at_leftover(&self) -> bool {
        let is_closer = matches!(self.kind(), Kind::RightSquareBracket | Kind::RightCurlyBracket);
        is_closer || !(self.is_at_margin() || self.is_at_member() || self.is_at_header())
    }

    pub(super) fn is_surely_at_statement(&self) -> bool {
        self.is_at_margin() && (self.is_at_member() || self.is_at_header())
    }

    /// Whether the member in hand belongs after an inline table that was never closed, and that
    /// was opened on a line of this indentation.
    pub(super) fn has_left_inline_table(&mut self, indentation: usize) -> bool {
        let has_left = self.unclosed_tables > 0 && self.indentation() <= indentation;
        self.unclosed_tables -= isize::from(has_left);
        has_left
    }

    fn is_at_margin(&self) -> bool {
        self.is_on_new_line() && self.indentation() == 0
    }

    pub(super) fn take(&mut self) -> Kind {
        let kind = self.kind();
        self.next += usize::from(kind != Kind::Eof);
        kind
    }

    pub(super) fn take_line(&mut self) {
        self.take();
        while !self.is_on_new_line() {
            self.take();
        }
    }

    /// Takes the words that touch, and the time that follows a date after a space.
    pub(super) fn take_scalar(&mut self) {
        let start = self.start();
        self.take();
        while is_word(self.kind()) && !self.is_on_new_line() {
            let is_date = matches!(
                self.text.as_bytes()[start..self.end()],
                [_, _, _, _, b'-', _, _, b'-', _, _]
            );
            if self.start() > self.end() && !(is_date && self.text[self.range()].contains(':')) {
                break;
            }
            self.take();
        }
    }
}

fn lex(text: &str) -> Vec<Token> {
    let mut all = Vec::new();
    let (mut offset, mut is_on_new_line, mut indentation) = (0, true, 0);
    // A multi-line string that is never closed ends with its line. Starting again is allowed once
    // for each kind of quote, so that the time stays linear.
    let mut restarts = 2;
    'again: loop {
        for token in toml_parser::Source::new(&text[offset..]).lex() {
            let (kind, span) = (token.kind(), token.span());
            let mut range = offset + span.start()..offset + span.end();
            match kind {
                Kind::Whitespace if is_on_new_line => indentation = range.len(),
                Kind::Whitespace | Kind::Comment => {}
                Kind::Newline => (is_on_new_line, indentation) = (true, 0),
                Kind::Eof => break,
                _ => {
                    let written = &text[range.clone()];
                    let is_unclosed = is_long(kind) && !written[3..].ends_with(&written[..3]);
                    let line_end =
                        if is_unclosed && restarts > 0 { written.find('\n') } else { None };
                    range.end = line_end.map_or(range.end, |length| range.start + length);
                    let end = range.end;
                    all.push(Token {
                        kind,
                        range,
                        is_on_new_line,
                        indentation,
                        starts_member: false,
                    });
                    is_on_new_line = false;
                    if line_end.is_some() {
                        (offset, restarts) = (end, restarts - 1);
                        continue 'again;
                    }
                }
            }
        }
        let range = text.len()..text.len();
        all.push(Token {
            kind: Kind::Eof,
            range,
            is_on_new_line: true,
            indentation,
            starts_member: false,
        });
        return all;
    }
}
