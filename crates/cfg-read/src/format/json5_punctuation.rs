//! The colons, commas and closing brackets around JSON5's values, and what to do where one is wrong.

use super::json5_cursor::Cursor;
use super::json5_error;
use super::json5_token::{Kind, Token};

/// What the token after a value shows.
pub(super) enum AfterValue {
    /// The container goes on.
    Next,
    /// The value was only the start of something broken, as the `1` of `1px` is.
    Broken,
    /// The value was really the next member's key, and is in hand again.
    Key,
    Closed,
}

impl Cursor<'_> {
    /// Whether the container ends, where a member or an element could start.
    #[inline]
    pub(super) fn closes(&mut self, open: Token, close: Kind) -> bool {
        loop {
            match self.token.kind {
                kind if kind == close => {
                    self.advance();
                    return true;
                }
                Kind::End => {
                    if !self.may_lack_closers {
                        self.report(|source, _| json5_error::unclosed(source, open));
                    }
                    return true;
                }
                Kind::CloseBrace | Kind::CloseBracket | Kind::Comma => {
                    if self.ends_at_stray(open) {
                        return true;
                    }
                }
                _ => return false,
            }
        }
    }

    /// Reports a comma or a closing bracket that is out of place, and tells whether it ends the
    /// container.
    #[cold]
    fn ends_at_stray(&mut self, open: Token) -> bool {
        let expected = if open.kind == Kind::OpenBrace { "a key or `}`" } else { "a value" };
        if self.token.kind != Kind::Comma {
            self.report(|source, token| json5_error::unexpected(source, token, expected));
            return self.ends_at_wrong_closer(open);
        }
        self.report(|source, comma| {
            let error = json5_error::unexpected(source, comma, expected);
            error.with_replacement(&source.origin(comma.range()), "")
        });
        self.advance();
        false
    }

    /// Takes the colon after a key, and tells whether a value is to be read.
    #[inline]
    pub(super) fn colon(&mut self, open: Token) -> bool {
        match self.token.kind {
            Kind::Colon => {
                self.advance();
                true
            }
            Kind::End => false,
            _ => self.no_colon(open),
        }
    }

    #[cold]
    fn no_colon(&mut self, open: Token) -> bool {
        let (key, token) = (self.previous, self.token);
        let is_equals = self.is_at("=");
        let is_member = self.is_surely_at_member();
        let is_apart = key.end < token.start && !self.starts_line();
        let is_value = token.kind.is_opener() || (token.kind.is_scalar() && !is_member && is_apart);
        self.report(|source, token| {
            let error = json5_error::unexpected(source, token, "`:` after the key");
            if is_equals {
                error.with_replacement(&source.origin(token.range()), ":")
            } else if is_value {
                error.with_replacement(&source.origin(key.end..key.end), ":")
            } else {
                error.with_label(&source.origin(key.range()), "this key has no value")
            }
        });
        if is_equals {
            self.advance();
        } else if !is_value && !is_member {
            self.skip_broken(open);
        }
        is_equals || is_value
    }

    /// Takes the comma after a value. `before` is the token before that value.
    #[inline]
    pub(super) fn after_value(&mut self, open: Token, before: Token, close: Kind) -> AfterValue {
        match self.token.kind {
            Kind::Comma => self.advance(),
            Kind::End => {}
            kind if kind == close => {}
            _ => return self.no_comma(open, before),
        }
        AfterValue::Next
    }

    #[cold]
    fn no_comma(&mut self, open: Token, before: Token) -> AfterValue {
        let (previous, token) = (self.previous, self.token);
        let is_joined = previous.kind.is_scalar() && previous.end == token.start;
        let is_semicolon = self.is_at(";");
        let is_member = self.is_at_member() && (token.kind.is_string() || !is_joined);
        let is_next = match open.kind {
            Kind::OpenBrace => is_member,
            _ if token.kind.is_opener() => self.peek().kind != Kind::Comma,
            _ => token.kind.is_scalar() && !is_member && !is_joined,
        };
        if is_member && previous.kind == Kind::CloseBrace && self.take_spare_closer(previous.kind) {
            self.has_closed_early = true;
        }
        self.report(|source, token| {
            let error = json5_error::no_comma(source, open, previous, token);
            if is_semicolon {
                error.with_replacement(&source.origin(token.range()), ",")
            } else if is_next {
                error.with_replacement(&source.origin(previous.end..previous.end), ",")
            } else {
                error
            }
        });
        match token.kind {
            _ if is_next => {}
            _ if is_semicolon => self.advance(),
            Kind::CloseBrace | Kind::CloseBracket => {
                if self.ends_at_wrong_closer(open) {
                    return AfterValue::Closed;
                }
                self.take_comma();
            }
            Kind::Colon if previous.kind.is_string() => {
                self.step_back(before);
                return AfterValue::Key;
            }
            _ if is_member && self.take_missing_closer(open.kind) => {
                return AfterValue::Closed;
            }
            _ if is_joined => return AfterValue::Broken,
            _ => self.skip_broken(open),
        }
        AfterValue::Next
    }

    pub(super) fn skip_broken(&mut self, open: Token) {
        self.skip_rest(open);
        self.take_comma();
    }

    pub(super) fn take_comma(&mut self) {
        if self.token.kind == Kind::Comma {
            self.advance();
        }
    }
}
