//! A position among JSON5's tokens, and the ways to go on after a mistake.
//!
//! Two ideas keep one mistake from giving many errors.
//!
//! *Nothing is reported twice at one token.* After a mistake the parser skips to a token where it
//! can go on. Each enclosing container may find that token wrong too, and stays silent.
//!
//! *The file's brackets are counted*, once, when a bracket is first in doubt. In `{a: [1}, b: 2}`
//! one `]` is missing and one `}` is spare, so the first `}` is a mistyped `]`. In `{a: [1}` a `]`
//! is missing and no `}` is spare, so the `}` closes both. In `{a: [1}]}` no `]` is missing, so
//! the first `}` is passed over.

use cfg_tree::{Diagnostic, Source};

use super::errors::Errors;
use super::json5_error;
use super::json5_token::{Kind, Token, next};

pub(super) struct Cursor<'a> {
    source: &'a Source,
    pub(super) text: &'a str,
    /// The token in hand, which is not yet taken.
    pub(super) token: Token,
    pub(super) previous: Token,
    pub(super) errors: Errors,
    /// What is wrong with a token that starts before this follows from a reported mistake.
    quiet_before: usize,
    /// Whether a broken string or a guess may have taken a closing bracket away.
    pub(super) may_lack_closers: bool,
    /// Whether a reported mistake was a `}` too many, which also ends the outermost object early.
    pub(super) has_closed_early: bool,
    unclosed: Option<Unclosed>,
}

/// How many more of each were opened than closed, in the whole file.
#[derive(Default)]
struct Unclosed {
    braces: isize,
    brackets: isize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        let start = Token { kind: Kind::End, start: 0, end: 0 };
        let mut cursor = Self {
            source,
            text: source.text(),
            token: start,
            previous: start,
            errors: Errors::default(),
            quiet_before: 0,
            may_lack_closers: false,
            has_closed_early: false,
            unclosed: None,
        };
        cursor.advance();
        cursor
    }

    /// Takes the token in hand.
    pub(super) fn advance(&mut self) {
        self.previous = self.token;
        self.token = next(self.text, self.token.end);
        if matches!(self.token.kind, Kind::UnclosedComment | Kind::AmbiguousComment) {
            self.pass_bad_comments();
        }
    }

    #[cold]
    fn pass_bad_comments(&mut self) {
        while let kind @ (Kind::UnclosedComment | Kind::AmbiguousComment) = self.token.kind {
            self.report(|source, token| json5_error::unexpected(source, token, "a value"));
            self.token = next(self.text, self.token.end);
            if kind == Kind::UnclosedComment {
                self.silence();
            }
        }
    }

    /// Puts the token that was taken last back in hand.
    pub(super) fn step_back(&mut self, previous: Token) {
        (self.token, self.previous) = (self.previous, previous);
    }

    /// Reports a mistake that shows at the token in hand.
    #[cold]
    pub(super) fn report(&mut self, make: impl FnOnce(&Source, Token) -> Diagnostic) {
        if self.token.start >= self.quiet_before {
            self.errors.add(|| make(self.source, self.token));
        }
        self.silence();
    }

    /// Reports nothing more of the token in hand.
    pub(super) fn silence(&mut self) {
        self.quiet_before = self.quiet_before.max(self.token.start + 1);
    }

    pub(super) fn peek(&self) -> Token {
        next(self.text, self.token.end)
    }

    pub(super) fn is_at(&self, word: &str) -> bool {
        &self.text[self.token.range()] == word
    }

    pub(super) fn starts_line(&self) -> bool {
        self.text[self.previous.end..self.token.start].contains('\n')
    }

    /// Whether a key and its colon come next.
    pub(super) fn is_at_member(&self) -> bool {
        (self.token.kind.is_scalar() || self.token.kind == Kind::Word)
            && self.peek().kind == Kind::Colon
    }

    /// As [`is_at_member`](Self::is_at_member), but not for the `http:` of a URL without quotes.
    pub(super) fn is_surely_at_member(&self) -> bool {
        (self.token.kind.is_string() || self.starts_line()) && self.is_at_member()
    }

    /// Skips the rest of a broken member or element, up to a comma, a closing bracket or the next
    /// member. In an array, a new line is taken for the next element.
    #[cold]
    pub(super) fn skip_rest(&mut self, open: Token) {
        let from = self.token.start;
        if self.token.kind.is_opener() && self.take_missing_closer(self.token.kind) {
            self.advance();
        }
        // One lost quote turns a line inside out, so that its strings hold its brackets.
        let mut in_strings = 0;
        loop {
            if self.previous.kind.is_string() || self.previous.kind == Kind::UnclosedString {
                let text = &self.text[self.previous.range()];
                in_strings += text.matches(['[', '{']).count() as isize;
                in_strings -= text.matches([']', '}']).count() as isize;
            }
            let is_inside_out =
                self.previous.kind == Kind::UnclosedString && self.previous.start > from;
            while is_inside_out
                && in_strings > 0
                && self.token.kind.is_closer()
                && !self.starts_line()
            {
                in_strings -= 1;
                self.advance();
            }
            match self.token.kind {
                Kind::Comma | Kind::CloseBrace | Kind::CloseBracket | Kind::End => break,
                _ if self.token.start == from => {}
                _ if self.is_surely_at_member() => {
                    self.quiet_before = self.quiet_before.max(self.peek().end);
                    break;
                }
                _ if open.kind == Kind::OpenBracket && self.starts_line() => break,
                _ => {}
            }
            self.skip_value();
        }
        self.silence();
    }

    /// Skips the token in hand, and all that it opens.
    pub(super) fn skip_value(&mut self) {
        let mut depth = 0_usize;
        loop {
            match self.token.kind {
                Kind::OpenBrace | Kind::OpenBracket => depth += 1,
                Kind::CloseBrace | Kind::CloseBracket => depth = depth.saturating_sub(1),
                Kind::UnclosedString => {
                    let line = self.text[..self.token.end].rsplit('\n').next().unwrap_or_default();
                    self.may_lack_closers |= line.contains([']', '}']);
                }
                Kind::End => return self.silence(),
                _ => {}
            }
            self.advance();
            if depth == 0 {
                return;
            }
        }
    }

    /// Deals with a closing bracket of the other kind than `open`, and tells whether the container
    /// ends here.
    pub(super) fn ends_at_wrong_closer(&mut self, open: Token) -> bool {
        let ends = self.take_missing_closer(open.kind);
        if self.take_spare_closer(self.token.kind) || !ends {
            self.advance();
            if !ends {
                self.silence();
            }
        }
        ends
    }

    /// Whether the file lacks a closing bracket of this kind. If so, it now counts as supplied.
    pub(super) fn take_missing_closer(&mut self, kind: Kind) -> bool {
        let unclosed = self.unclosed(kind);
        let is_missing = *unclosed > 0;
        *unclosed -= isize::from(is_missing);
        is_missing
    }

    /// Whether the file has a closing bracket of this kind too many. If so, it now counts as used.
    pub(super) fn take_spare_closer(&mut self, kind: Kind) -> bool {
        let unclosed = self.unclosed(kind);
        let is_spare = *unclosed < 0;
        *unclosed += isize::from(is_spare);
        is_spare
    }

    fn unclosed(&mut self, kind: Kind) -> &mut isize {
        let unclosed = self.unclosed.get_or_insert_with(|| count_unclosed(self.text));
        match kind {
            Kind::OpenBrace | Kind::CloseBrace => &mut unclosed.braces,
            _ => &mut unclosed.brackets,
        }
    }
}

fn count_unclosed(text: &str) -> Unclosed {
    let mut unclosed = Unclosed::default();
    let mut token = next(text, 0);
    while token.kind != Kind::End {
        match token.kind {
            Kind::OpenBrace => unclosed.braces += 1,
            Kind::CloseBrace => unclosed.braces -= 1,
            Kind::OpenBracket => unclosed.brackets += 1,
            Kind::CloseBracket => unclosed.brackets -= 1,
            _ => {}
        }
        token = next(text, token.end);
    }
    unclosed
}
