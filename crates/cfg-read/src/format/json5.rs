//! JSON5, less `NaN` and `Infinity`.
//!
//! jsonc-parser makes the tokens. The tree is built here, in one pass, so that errors can name
//! their causes and the grammar is exactly JSON5's.

use std::borrow::Cow;
use std::ops::Range;

use cfg_tree::{Code, Diagnostic, Key, Node, Object, Origin, Source};
use jsonc_parser::errors::{ParseError, ParseErrorKind};
use jsonc_parser::tokens::Token;
use jsonc_parser::{ParseStringErrorKind, Scanner, ScannerOptions};

use super::json5_word::{self, number};
use super::{cause, insert, not_finite};
use crate::Document;
use crate::limits::Limits;

pub(super) fn parse(source: &Source, limits: &Limits) -> Result<Document, Diagnostic> {
    let scanner = Scanner::new(source.text(), &ScannerOptions::default());
    let mut parser = Parser { source, limits, scanner, offset: 0, warnings: Vec::new() };
    let root = parser.next()?.map(|token| parser.value(token, 0)).transpose()?;
    if parser.next()?.is_some() {
        let error = parser.error("there is more text after the end of the value");
        return Err(error.with_help("a file holds one value; check that its braces pair up"));
    }
    Ok(Document::new(source.clone(), root, parser.warnings))
}

struct Parser<'a> {
    source: &'a Source,
    limits: &'a Limits,
    scanner: Scanner<'a>,
    /// Where the scanner's text starts in the source.
    offset: usize,
    warnings: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    fn value(&mut self, token: Token<'a>, depth: usize) -> Result<Node, Diagnostic> {
        let start = self.span().start;
        let node = match token {
            Token::OpenBrace | Token::OpenBracket if depth == self.limits.depth => {
                return Err(self.limits.too_deep().at(&self.origin()));
            }
            Token::OpenBrace => self.object(depth + 1)?,
            Token::OpenBracket => self.array(depth + 1)?,
            Token::String(text) => self.string(text)?.into(),
            Token::Number(text) => {
                number(text).ok_or_else(|| not_finite(text).at(&self.origin()))?.into()
            }
            Token::Boolean(flag) => flag.into(),
            Token::Null => Node::null(),
            _ => return Err(self.unexpected("a value")),
        };
        Ok(node.at(self.source.origin(start..self.span().end)))
    }

    fn array(&mut self, depth: usize) -> Result<Node, Diagnostic> {
        let open = self.span();
        let mut elements = Vec::new();
        loop {
            match self.next()?.ok_or_else(|| self.unclosed(&open))? {
                Token::CloseBracket => break,
                token => elements.push(self.value(token, depth)?),
            }
            if self.ends(&open, Token::CloseBracket)? {
                break;
            }
        }
        Ok(elements.into())
    }

    fn object(&mut self, depth: usize) -> Result<Node, Diagnostic> {
        let open = self.span();
        let mut object = Object::new();
        while let Some(key) = self.key(&open)? {
            if self.next()?.ok_or_else(|| self.unclosed(&open))? != Token::Colon {
                return Err(self.unexpected("`:` after the key"));
            }
            let token = self.next()?.ok_or_else(|| self.unclosed(&open))?;
            let value = self.value(token, depth)?;
            insert(&mut object, key, value, &mut self.warnings);
            if self.ends(&open, Token::CloseBrace)? {
                break;
            }
        }
        Ok(object.into())
    }

    /// The next key, or `None` at the closing brace.
    fn key(&mut self, open: &Range<usize>) -> Result<Option<Key>, Diagnostic> {
        let token = match self.next() {
            Ok(Some(Token::CloseBrace)) => return Ok(None),
            Ok(Some(Token::String(text))) => {
                return Ok(Some(Key::from(self.string(text)?).at(self.origin())));
            }
            Ok(None) => return Err(self.unclosed(open)),
            other => other,
        };
        // The scanner splits bare keys such as `null_value`, and accepts `a-b`.
        let start = self.span().start;
        let rest = &self.source.text()[start..];
        let (name, length) = json5_word::bare_key(rest);
        let origin = self.source.origin(start..start + length);
        if name.is_empty() {
            return Err(token.err().unwrap_or_else(|| self.unexpected("a key or `}`")));
        }
        if name.contains('-') || !name.starts_with(json5_word::starts_key) {
            let error = Diagnostic::error(Code::Syntax, format!("the key `{name}` needs quotes"));
            return Err(error.at(&origin).with_help(format!("write `\"{name}\"`")));
        }
        self.restart(start + length);
        Ok(Some(Key::from(name.into_owned()).at(origin)))
    }

    /// Reads what follows an element or member: a comma, or `close`.
    fn ends(&mut self, open: &Range<usize>, close: Token<'_>) -> Result<bool, Diagnostic> {
        let previous = self.span();
        match self.next()?.ok_or_else(|| self.unclosed(open))? {
            Token::Comma => Ok(false),
            token if token == close => Ok(true),
            Token::CloseBrace | Token::CloseBracket | Token::Colon => Err(self
                .unexpected(&format!("`,` or `{}`", close.as_str()))
                .with_label(&self.source.origin(open.clone()), "this is still open")),
            _ => {
                let written = &self.source.text()[previous.clone()];
                let error = self.unexpected(&format!("`,` or `{}`", close.as_str()));
                Err(match written.chars().next() {
                    _ if previous.end < self.span().start => error
                        .with_label(&self.source.origin(previous), "a comma is missing after this")
                        .with_help("add the missing comma"),
                    Some('"' | '\'') => error.with_help(
                        "add the missing comma, or put a backslash before a quote inside a string",
                    ),
                    _ => error.with_help(
                        "add the missing comma, or put the value in quotes if it is not a plain number",
                    ),
                })
            }
        }
    }

    fn string(&mut self, text: Cow<'a, str>) -> Result<String, Diagnostic> {
        let span = self.span();
        let written = &self.source.text()[span.clone()];
        if has_raw_line_break(written) {
            return Err(self.unclosed_string());
        }
        if let Cow::Owned(_) = text {
            self.warnings.extend(cause::lost_backslash(self.source, span.start, written));
        }
        Ok(text.into_owned())
    }

    fn next(&mut self) -> Result<Option<Token<'a>>, Diagnostic> {
        loop {
            match self.scanner.scan() {
                // JSON5 ends the comment there and the scanner does not, so a member could be lost.
                Ok(Some(Token::CommentLine(text)))
                    if !text.is_ascii() && text.trim_end().contains(['\u{2028}', '\u{2029}']) =>
                {
                    let error = self.error("this comment holds a Unicode line separator");
                    return Err(error.with_help("replace U+2028 or U+2029 with a line break"));
                }
                Ok(Some(Token::CommentLine(_) | Token::CommentBlock(_))) => {}
                Ok(token) => return Ok(token),
                // JSON5 counts a byte-order mark as a blank anywhere, and the scanner does not.
                Err(_) if self.source.text()[self.span().start..].starts_with('\u{feff}') => {
                    self.restart(self.span().start + '\u{feff}'.len_utf8());
                }
                Err(error) => return Err(self.scan_error(&error)),
            }
        }
    }

    fn restart(&mut self, offset: usize) {
        self.offset = offset;
        self.scanner = Scanner::new(&self.source.text()[offset..], &ScannerOptions::default());
    }

    /// The latest token's bytes.
    fn span(&self) -> Range<usize> {
        self.offset + self.scanner.token_start()..self.offset + self.scanner.token_end()
    }

    fn origin(&self) -> Origin {
        self.source.origin(self.span())
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Code::Syntax, message).at(&self.origin())
    }

    fn unexpected(&self, expected: &str) -> Diagnostic {
        let origin = self.origin();
        let found = origin.text();
        let error = match found.chars().next() {
            Some('"' | '\'') => self.error(format!("expected {expected}, found a string")),
            _ => self.error(format!("expected {expected}, found `{found}`")),
        };
        if found.starts_with(char::is_alphabetic) {
            error.with_help(word_help(found))
        } else {
            error
        }
    }

    fn unclosed(&self, open: &Range<usize>) -> Diagnostic {
        let open = self.source.origin(open.clone());
        let close = if open.text() == "{" { '}' } else { ']' };
        Diagnostic::error(Code::Syntax, format!("this `{}` is never closed", open.text()))
            .at(&open)
            .with_help(format!("add `{close}`; the file may have been cut short"))
    }

    fn unclosed_string(&self) -> Diagnostic {
        let start = self.span().start;
        let line = self.source.text()[start..].lines().next().unwrap_or_default();
        let error = Diagnostic::error(Code::Syntax, "this string is not closed on its line")
            .at(&self.source.origin(start..start + line.len()));
        error.with_help(if line.contains("\\\"") || line.contains("\\'") {
            r"a backslash before a quote escapes it; at the end of a Windows path, write `\\`"
        } else if line.contains(cause::CURLY_QUOTES) {
            "close it with a straight quote, not a curly quote"
        } else {
            r"add the closing quote, or write a line break as `\n`"
        })
    }

    fn scan_error(&self, error: &ParseError) -> Diagnostic {
        let at = self.offset + error.range().start..self.offset + error.range().end;
        let syntax = |message: &str| {
            Diagnostic::error(Code::Syntax, message).at(&self.source.origin(at.clone()))
        };
        match error.kind() {
            ParseErrorKind::String(ParseStringErrorKind::UnterminatedStringLiteral) => {
                self.unclosed_string()
            }
            ParseErrorKind::String(_) => {
                syntax("this escape is not valid").with_help(cause::BACKSLASH_HELP)
            }
            ParseErrorKind::UnterminatedCommentBlock => {
                syntax("this comment is never closed").with_help("add `*/`")
            }
            ParseErrorKind::UnexpectedToken => {
                let origin = self.source.origin(at.clone());
                let found = origin.text();
                let error = syntax(&format!("unexpected `{found}`"));
                match found.chars().next() {
                    Some('#') => error.with_help("a comment starts with `//` or `/*`"),
                    Some('=') => error.with_help("a key and its value are joined by `:`"),
                    Some(c) if c.is_alphabetic() || matches!(c, '.' | '/' | '*' | '@') => {
                        error.with_help(word_help(found))
                    }
                    Some(c) if !c.is_ascii_graphic() => {
                        error.with_help(format!("remove this character, U+{:04X}", c as u32))
                    }
                    _ => error,
                }
            }
            _ => syntax("this number is not complete"),
        }
    }
}

fn word_help(word: &str) -> String {
    match word.to_lowercase().as_str() {
        keyword @ ("true" | "false" | "null") => format!("write `{keyword}` in lower case"),
        "none" | "nil" | "undefined" => "write `null`".to_owned(),
        _ => "text needs quotes, and members need a comma between them".to_owned(),
    }
}

fn has_raw_line_break(written: &str) -> bool {
    let is_continued = |line: &str| (line.len() - line.trim_end_matches('\\').len()) % 2 == 1;
    written.as_bytes().contains(&b'\n') && !written.rsplit('\n').skip(1).all(is_continued)
}
