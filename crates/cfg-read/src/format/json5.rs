//! JSON5, less `NaN` and `Infinity`.
//!
//! The tree is built in one pass over the tokens. A mistake is reported and the pass goes on, so a
//! strict load is the same pass, judged by its first error. Where the punctuation alone is wrong,
//! the member is kept; where a key or a value is half typed, that member is left out:
//!
//! ```text
//! {a: 1  b: tru, c: [2}      gives {a: 1, c: [2]}, with errors at `b`, `tru` and `}`
//! ```

use std::borrow::Cow;

use cfg_tree::{Diagnostic, Key, Node, Object, Source};
use jsonc_parser::tokens::Token as Scanned;

use super::json5_cursor::Cursor;
use super::json5_punctuation::AfterValue;
use super::json5_token::{self, Kind, Token};
use super::member::{insert, not_finite};
use super::{cause, json5_error, json5_word};
use crate::Document;
use crate::limits::Limits;

const LONG_ARRAY: usize = 1024;
const HUGE_ARRAY: usize = 1 << 18;

pub(super) fn parse(source: &Source, limits: &Limits) -> Result<Document, Diagnostic> {
    parse_partial(source, limits).strict()
}

pub(super) fn parse_partial(source: &Source, limits: &Limits) -> Document {
    let mut parser = Parser {
        source,
        limits,
        cursor: Cursor::new(source),
        elements: Vec::new(),
        members: Vec::new(),
        warnings: Vec::new(),
    };
    let root = parser.root();
    parser.warnings.sort_by_key(|warning| warning.origin().map(|origin| origin.range().start));
    Document::partial(source.clone(), root, parser.warnings, parser.cursor.errors.into_vec())
}

struct Parser<'a> {
    source: &'a Source,
    limits: &'a Limits,
    cursor: Cursor<'a>,
    /// The elements and members of all open containers. Each takes its own when it closes, and so
    /// is allocated once, at its final size.
    elements: Vec<Node>,
    members: Vec<(Key, Node)>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    fn root(&mut self) -> Option<Node> {
        let first = self.cursor.token;
        if first.kind == Kind::End {
            return None;
        }
        if !first.kind.is_opener() {
            return self.root_without_opener();
        }
        let mut root = self.value(0)?;
        while self.cursor.token.kind != Kind::End {
            if !std::mem::take(&mut self.cursor.has_closed_early) {
                self.cursor.report(json5_error::more_text);
            }
            // A spare `}` closed the object early, if more members follow.
            while self.cursor.token.kind == Kind::Comma || self.cursor.token.kind.is_closer() {
                self.cursor.advance();
            }
            let Some(object) = root.as_object_mut() else { break };
            if !self.cursor.is_at_member() {
                break;
            }
            self.cursor.may_lack_closers = true;
            self.read_members(first, 1);
            for (key, value) in self.members.drain(..) {
                insert(object, key, value, &mut self.warnings);
            }
            root.set_origin(self.source.origin(first.start..self.cursor.previous.end));
        }
        Some(root)
    }

    /// A lone scalar, members that lack their `{`, or an object after text that is no JSON5.
    fn root_without_opener(&mut self) -> Option<Node> {
        let (before, first) = (self.cursor.previous, self.cursor.token);
        let is_member = self.cursor.is_at_member();
        if let Some(scalar) = self.value(0) {
            if self.cursor.token.kind == Kind::End {
                return Some(scalar);
            }
            self.cursor.report(json5_error::more_text);
            self.cursor.step_back(before);
        }
        if is_member && self.limits.depth > 0 {
            self.cursor.may_lack_closers = true;
            return Some(self.object(Token { kind: Kind::OpenBrace, ..first }, 1));
        }
        while !matches!(self.cursor.token.kind, Kind::OpenBrace | Kind::End) {
            self.cursor.advance();
        }
        self.cursor.silence();
        self.value(0)
    }

    /// The value in hand. If there is none, that is reported and the token stays in hand.
    fn value(&mut self, depth: usize) -> Option<Node> {
        let (source, token) = (self.source, self.cursor.token);
        let origin = || source.origin(token.range());
        let node = match token.kind {
            Kind::OpenBrace | Kind::OpenBracket if depth >= self.limits.depth => {
                let limits = self.limits;
                self.cursor.report(|_, _| limits.too_deep().at(&origin()));
                return None;
            }
            Kind::OpenBrace => {
                self.cursor.advance();
                return Some(self.object(token, depth + 1));
            }
            Kind::OpenBracket => {
                self.cursor.advance();
                return Some(self.array(token, depth + 1));
            }
            Kind::String | Kind::EscapedString => Node::string_at(&self.string()?, origin()),
            Kind::Number => {
                let text = &self.cursor.text[token.range()];
                let Some(number) = json5_word::number(text) else {
                    self.cursor.report(|_, _| not_finite(text).at(&origin()));
                    return None;
                };
                Node::number_at(number, origin())
            }
            Kind::True | Kind::False => Node::bool_at(token.kind == Kind::True, origin()),
            Kind::Null => Node::null().at(origin()),
            _ => {
                self.cursor.report(json5_error::not_a_value);
                return None;
            }
        };
        self.cursor.advance();
        Some(node)
    }

    fn array(&mut self, open: Token, depth: usize) -> Node {
        let first = self.elements.len();
        while !self.cursor.closes(open, Kind::CloseBracket) {
            let before = self.cursor.previous;
            let outcome = match self.value(depth) {
                Some(element) => {
                    let outcome = self.cursor.after_value(open, before, Kind::CloseBracket);
                    if matches!(outcome, AfterValue::Next | AfterValue::Closed) {
                        self.make_room();
                        self.elements.push(element);
                    }
                    outcome
                }
                None if self.cursor.is_surely_at_member() => AfterValue::Key,
                None => AfterValue::Broken,
            };
            match outcome {
                AfterValue::Next => {}
                AfterValue::Closed => break,
                AfterValue::Key if self.cursor.take_missing_closer(open.kind) => break,
                AfterValue::Key => match self.object_without_opener(depth) {
                    Some(object) => {
                        self.elements.push(object);
                        self.cursor.take_comma();
                    }
                    None => self.cursor.skip_broken(open),
                },
                AfterValue::Broken => self.cursor.skip_broken(open),
            }
        }
        // A long array takes the list itself, since a copy would double the memory.
        let elements = if self.elements.len() - first > LONG_ARRAY.max(first) {
            let earlier = self.elements.drain(..first).collect();
            std::mem::replace(&mut self.elements, earlier)
        } else {
            self.elements.drain(first..).collect()
        };
        Node::from(elements).at(self.source.origin(open.start..self.cursor.previous.end))
    }

    /// Some allocators copy a list to grow it, which for a huge one doubles the memory. So that gets
    /// room for all that the rest of the text could hold. Room that is never written costs nothing.
    fn make_room(&mut self) {
        if self.elements.len() >= HUGE_ARRAY && self.elements.len() == self.elements.capacity() {
            let most = (self.cursor.text.len() - self.cursor.previous.end) / "0,".len() + 1;
            // If that is refused, the list grows as usual.
            let _ = self.elements.try_reserve(most);
        }
    }

    fn object(&mut self, open: Token, depth: usize) -> Node {
        let first = self.members.len();
        self.read_members(open, depth);
        let mut object = Object::new();
        object.reserve(self.members.len() - first);
        for (key, value) in self.members.drain(first..) {
            insert(&mut object, key, value, &mut self.warnings);
        }
        Node::from(object).at(self.source.origin(open.start..self.cursor.previous.end))
    }

    /// The members in hand as an object, if the file has a `}` to spare for them.
    fn object_without_opener(&mut self, depth: usize) -> Option<Node> {
        if depth >= self.limits.depth || !self.cursor.take_spare_closer(Kind::CloseBrace) {
            return None;
        }
        Some(self.object(Token { kind: Kind::OpenBrace, ..self.cursor.token }, depth + 1))
    }

    fn read_members(&mut self, open: Token, depth: usize) {
        while !self.cursor.closes(open, Kind::CloseBrace) {
            let Some(key) = self.key() else {
                self.cursor.skip_broken(open);
                continue;
            };
            if !self.cursor.colon(open) {
                continue;
            }
            let before = self.cursor.previous;
            if self.cursor.token.kind == Kind::End {
                continue;
            }
            let outcome = match self.value(depth) {
                Some(value) => match self.cursor.after_value(open, before, Kind::CloseBrace) {
                    AfterValue::Next => {
                        self.members.push((key, value));
                        continue;
                    }
                    AfterValue::Closed => return self.members.push((key, value)),
                    outcome => outcome,
                },
                None if self.cursor.is_surely_at_member() => AfterValue::Key,
                None => AfterValue::Broken,
            };
            if matches!(outcome, AfterValue::Broken) {
                self.cursor.skip_broken(open);
            } else if let Some(object) = self.object_without_opener(depth) {
                self.members.push((key, object));
                self.cursor.take_comma();
            }
        }
    }

    /// The key in hand. If there is none, that is reported and the token stays in hand.
    fn key(&mut self) -> Option<Key> {
        let token = self.cursor.token;
        let name = if token.kind.is_string() {
            self.string()?
        } else {
            // A token is not always a whole bare key: `null_value` is two, and `a-b` is no key.
            let (name, length) = json5_word::bare_key(&self.cursor.text[token.start..]);
            if name.is_empty() {
                self.cursor
                    .report(|source, _| json5_error::unexpected(source, token, "a key or `}`"));
                return None;
            }
            self.cursor.token.end = token.start + length;
            if name.contains('-') || !name.starts_with(json5_word::starts_key) {
                self.cursor
                    .report(|source, key| json5_error::needs_quotes(source, key.range(), &name));
                if self.cursor.peek().kind != Kind::Colon {
                    return None;
                }
            }
            name
        };
        let key = Key::string_at(&name, self.source.origin(self.cursor.token.range()));
        self.cursor.advance();
        Some(key)
    }

    /// The text of the string in hand, unless an escape is not valid.
    #[inline]
    fn string(&mut self) -> Option<Cow<'a, str>> {
        let token = self.cursor.token;
        match token.kind {
            Kind::String => Some(Cow::Borrowed(&self.cursor.text[token.start + 1..token.end - 1])),
            _ => self.unescaped(token),
        }
    }

    #[inline(never)]
    fn unescaped(&mut self, token: Token) -> Option<Cow<'a, str>> {
        let written = &self.cursor.text[token.range()];
        let Ok((Some(Scanned::String(text)), _)) = json5_token::scan(written) else {
            self.cursor.report(json5_error::not_a_value);
            return None;
        };
        let warning = cause::lost_backslash(self.source, token.start, written);
        // A string is read twice if it proves to be a key.
        if warning.as_ref() != self.warnings.last() {
            self.warnings.extend(warning);
        }
        Some(text)
    }
}
