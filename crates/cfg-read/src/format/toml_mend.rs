//! Edits that make broken TOML valid, and the mistake behind each.
//!
//! The parser's own recovery stops at a key with no `=`, and reads `{x = , y = 2}` as `{2 = ""}`.
//! So it is given mended text instead. This pass knows only where members and brackets begin and
//! end; whether a key or a scalar is valid is still the parser's to say. Missing punctuation is
//! supplied, and a member that is half typed is cut out:
//!
//! ```text
//! a = [1 2          a = [1, 2]
//! b = tru     →
//! c = 3             c = 3
//! ```

use std::ops::Range;

use toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind as Kind;

use super::patched::Edit;
use super::toml_token::{Tokens, is_word};

pub(super) struct Mistake {
    /// The start of the member or element that has it.
    pub(super) from: usize,
    pub(super) at: Range<usize>,
    pub(super) message: String,
    /// A sure fix.
    pub(super) fix: Option<Edit>,
}

/// Containers nested deeper than `depth` are cut out.
pub(super) fn mend(text: &str, depth: usize) -> (Vec<Edit>, Vec<Mistake>) {
    let tokens = Tokens::new(text);
    let mut mender =
        Mender { text, tokens, depth, open: Vec::new(), edits: Vec::new(), mistakes: Vec::new() };
    mender.document();
    (mender.edits, mender.mistakes)
}

struct Mender<'a> {
    text: &'a str,
    tokens: Tokens<'a>,
    depth: usize,
    /// The closing bracket of each open container.
    open: Vec<Kind>,
    edits: Vec<Edit>,
    mistakes: Vec<Mistake>,
}

impl Mender<'_> {
    fn document(&mut self) {
        let mut follows_mistake = false;
        while self.tokens.kind() != Kind::Eof {
            let (start, edits) = (self.tokens.start(), self.edits.len());
            let mistakes = self.mistakes.len();
            if follows_mistake && self.tokens.is_at_leftover() {
                self.tokens.take_line();
                self.cut(start, edits);
                continue;
            }
            let is_header = self.tokens.kind() == Kind::LeftSquareBracket;
            if is_header && !self.header() {
                // Its members would land in the table before it.
                while !matches!(self.tokens.kind(), Kind::LeftSquareBracket | Kind::Eof) {
                    self.statement();
                }
                self.cut(start, edits);
            } else if !is_header {
                self.statement();
            }
            follows_mistake = self.mistakes.len() > mistakes;
        }
    }

    /// Whether the header in hand names a table.
    fn header(&mut self) -> bool {
        let start = self.tokens.start();
        self.tokens.take_line();
        let end = self.tokens.end();
        let header = &self.text[start..end];
        if header.matches(['.', '[', '{']).count() > self.depth {
            self.report(start, start..end, "this header has too many parts");
            return false;
        }
        let Err(error) = DeTable::parse(header) else { return true };
        let closers = ["]", "]]"];
        let closer =
            closers.into_iter().find(|it| DeTable::parse(&format!("{header}{it}")).is_ok());
        let fix: Option<Edit> = closer.map(|closer| (end..end, closer.into()));
        self.edits.extend(fix.clone());
        self.refused(start, start, &error, fix);
        closer.is_some()
    }

    fn statement(&mut self) {
        let (start, edits, mistakes) = (self.tokens.start(), self.edits.len(), self.mistakes.len());
        if !self.member() {
            self.skip_rest(start);
            return self.cut(start, edits);
        }
        if !self.tokens.is_on_new_line() {
            let (from, at) = (self.tokens.end(), self.tokens.range());
            if self.mistakes.len() == mistakes {
                self.report(from, at, "expected a new line after the value");
            }
            self.tokens.take_line();
            self.cut(from, self.edits.len());
        }
    }

    /// Whether a key, an `=` and a value came.
    fn member(&mut self) -> bool {
        let start = self.tokens.start();
        if !self.tokens.is_at_member() {
            self.report(start, self.tokens.range(), "expected a key and `=`");
            return false;
        }
        while self.tokens.take() != Kind::Equals {}
        let end = self.tokens.end();
        if self.text[start..end].matches('.').count() > self.depth {
            self.report(start, start..end, "this key has too many parts");
            return false;
        }
        if let Err(error) = DeTable::parse(&format!("{}0", &self.text[start..end])) {
            self.refused(start, start, &error, None);
            return false;
        }
        if self.tokens.is_on_new_line() {
            self.report(start, end..end, "expected a value");
            return false;
        }
        self.value(start)
    }

    fn value(&mut self, from: usize) -> bool {
        let start = self.tokens.start();
        match self.tokens.kind() {
            Kind::LeftSquareBracket | Kind::LeftCurlyBracket if self.open.len() >= self.depth => {
                self.report(from, self.tokens.range(), "values are nested too deeply");
                return false;
            }
            Kind::LeftSquareBracket => self.container(Kind::RightSquareBracket),
            Kind::LeftCurlyBracket => self.container(Kind::RightCurlyBracket),
            kind if is_word(kind) => {
                self.tokens.take_scalar();
                if let Err(error) = DeValue::parse(&self.text[start..self.tokens.end()]) {
                    self.refused(from, start, &error, None);
                    return false;
                }
            }
            _ => {
                self.report(from, self.tokens.range(), "expected a value");
                return false;
            }
        }
        true
    }

    fn container(&mut self, close: Kind) {
        let (open, indentation) = (self.tokens.range(), self.tokens.indentation());
        self.tokens.take();
        self.open.push(close);
        let mut needs_comma = false;
        // The end of the last member that was cut out, whose comma goes with it.
        let mut broken_until = None;
        while !self.is_at_end(close, indentation) {
            let (before, start) = (self.tokens.end(), self.tokens.start());
            if self.tokens.kind() == Kind::Comma {
                self.tokens.take();
                if !needs_comma {
                    if broken_until != Some(before) {
                        self.supply(
                            start,
                            start..start + 1,
                            "extra comma",
                            (start..start + 1, "".into()),
                        );
                    } else {
                        self.cut(start, self.edits.len());
                    }
                }
                needs_comma = false;
                continue;
            }
            let (edits, mistakes) = (self.edits.len(), self.mistakes.len());
            if needs_comma {
                self.supply(
                    before,
                    self.tokens.range(),
                    "missing comma",
                    (before..before, ",".into()),
                );
            }
            let is_whole =
                if close == Kind::RightSquareBracket { self.value(start) } else { self.member() };
            if is_whole {
                needs_comma = true;
            } else {
                if needs_comma {
                    self.mistakes.remove(mistakes);
                }
                self.skip_rest(start);
                self.cut(start, edits);
                broken_until = Some(self.tokens.end());
            }
        }
        self.open.pop();
        self.close(open, close);
    }

    /// Takes the closing bracket, or supplies it.
    fn close(&mut self, open: Range<usize>, close: Kind) {
        let closer = if close == Kind::RightSquareBracket { "]" } else { "}" };
        let (end, kind) = (self.tokens.end(), self.tokens.kind());
        let is_closer = matches!(kind, Kind::RightSquareBracket | Kind::RightCurlyBracket);
        if kind == close {
            self.tokens.take();
        } else if is_closer && self.open.last() != Some(&kind) {
            let at = self.tokens.range();
            self.supply(end, at.clone(), &format!("expected `{closer}`"), (at, closer.into()));
            self.tokens.take();
        } else if self.edits.last().is_some_and(|(edited, _)| edited.end == end) {
            self.edits.push((end..end, closer.into()));
        } else {
            let message = format!("this `{}` is never closed", &self.text[open.clone()]);
            self.supply(end, open, &message, (end..end, closer.into()));
        }
    }

    /// Whether a closing bracket is in hand, or a line that cannot be inside the container.
    fn is_at_end(&mut self, close: Kind, indentation: usize) -> bool {
        match self.tokens.kind() {
            Kind::RightSquareBracket | Kind::RightCurlyBracket | Kind::Eof => true,
            _ if !self.tokens.is_on_new_line() => false,
            Kind::LeftSquareBracket => {
                close != Kind::RightSquareBracket || self.tokens.is_at_header()
            }
            _ if !self.tokens.is_at_member() => false,
            _ => {
                close == Kind::RightSquareBracket || self.tokens.has_left_inline_table(indentation)
            }
        }
    }

    /// Skips the rest of a broken member or element that began at `start`.
    fn skip_rest(&mut self, start: usize) {
        let mut depth = 0_usize;
        loop {
            let is_past = self.tokens.start() > start;
            let is_statement = is_past && self.tokens.is_on_new_line();
            match self.tokens.kind() {
                Kind::Eof => return,
                _ if is_statement && (depth == 0 || self.tokens.is_surely_at_statement()) => return,
                Kind::Comma | Kind::RightSquareBracket | Kind::RightCurlyBracket
                    if depth == 0 && !self.open.is_empty() =>
                {
                    return;
                }
                Kind::LeftSquareBracket | Kind::LeftCurlyBracket => depth += 1,
                Kind::RightSquareBracket | Kind::RightCurlyBracket => {
                    depth = depth.saturating_sub(1)
                }
                _ => {}
            }
            self.tokens.take();
        }
    }

    /// Removes the text from `start` to the last token taken, in place of all but the first `edits`.
    fn cut(&mut self, start: usize, edits: usize) {
        self.edits.truncate(edits);
        self.edits.push((start..self.tokens.end(), "".into()));
    }

    fn supply(&mut self, from: usize, at: Range<usize>, message: &str, fix: Edit) {
        self.edits.push(fix.clone());
        self.mistakes.push(Mistake { from, at, message: message.to_owned(), fix: Some(fix) });
    }

    fn report(&mut self, from: usize, at: Range<usize>, message: &str) {
        self.mistakes.push(Mistake { from, at, message: message.to_owned(), fix: None });
    }

    /// Reports the parser's error in the piece of text that starts at `start`.
    fn refused(&mut self, from: usize, start: usize, error: &toml::de::Error, fix: Option<Edit>) {
        let span = error.span().unwrap_or_default();
        let at = start + span.start..start + span.end;
        self.mistakes.push(Mistake { from, at, message: error.message().to_owned(), fix });
    }
}
