//! JSON5's tokens. Any text has them: what JSON5 does not allow is a token of its own kind.
//!
//! jsonc-parser reads numbers, keywords and escapes. The ends of strings and comments are found
//! here, because its scanner takes an unclosed string to the end of the file and cannot go on.

use std::ops::Range;

use jsonc_parser::errors::ParseError;
use jsonc_parser::tokens::Token as Scanned;
use jsonc_parser::{Scanner, ScannerOptions};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Comma,
    Colon,
    /// A string with no backslash.
    String,
    EscapedString,
    UnclosedString,
    Number,
    True,
    False,
    Null,
    /// A bare key, or text that is no JSON5.
    Word,
    UnclosedComment,
    /// A `//` comment that JSON5 ends at a Unicode line separator, and other readers do not.
    AmbiguousComment,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Token {
    pub(super) fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

impl Kind {
    pub(super) fn is_string(self) -> bool {
        matches!(self, Kind::String | Kind::EscapedString)
    }

    pub(super) fn is_scalar(self) -> bool {
        self.is_string() || matches!(self, Kind::Number | Kind::True | Kind::False | Kind::Null)
    }

    pub(super) fn is_opener(self) -> bool {
        matches!(self, Kind::OpenBrace | Kind::OpenBracket)
    }

    pub(super) fn is_closer(self) -> bool {
        matches!(self, Kind::CloseBrace | Kind::CloseBracket)
    }
}

/// The first token at or after `start`, past blanks and comments.
#[inline]
pub(super) fn next(text: &str, mut start: usize) -> Token {
    let bytes = text.as_bytes();
    let (kind, length) = loop {
        while matches!(bytes.get(start), Some(b' ' | b'\n')) {
            start += 1;
        }
        match bytes.get(start) {
            Some(b'\t'..=b'\r') => start += 1,
            Some(b'{') => break (Kind::OpenBrace, 1),
            Some(b'}') => break (Kind::CloseBrace, 1),
            Some(b'[') => break (Kind::OpenBracket, 1),
            Some(b']') => break (Kind::CloseBracket, 1),
            Some(b',') => break (Kind::Comma, 1),
            Some(b':') => break (Kind::Colon, 1),
            Some(b'"' | b'\'') => break string(&bytes[start..]),
            Some(_) => match other(&text[start..]) {
                (Some(kind), length) => break (kind, length),
                (None, length) => start += length,
            },
            None => break (Kind::End, 0),
        }
    };
    Token { kind, start, end: start + length }
}

/// What jsonc-parser makes of the start of `text`, and how much of it that takes.
pub(super) fn scan(text: &str) -> Result<(Option<Scanned<'_>>, usize), ParseError> {
    let mut scanner = Scanner::new(text, &ScannerOptions::default());
    Ok((scanner.scan()?, scanner.token_end()))
}

fn string(bytes: &[u8]) -> (Kind, usize) {
    let quote = bytes[0];
    let (mut kind, mut at) = (Kind::String, 1);
    loop {
        at += ordinary_length(bytes, at, quote);
        let Some(&byte) = bytes.get(at) else { break };
        match byte {
            _ if byte == quote => return (kind, at + 1),
            b'\n' => break,
            b'\\' => (kind, at) = (Kind::EscapedString, at + 2),
            _ => at += 1,
        }
    }
    (Kind::UnclosedString, unclosed_length(&bytes[..at.min(bytes.len())]))
}

/// How many bytes from `at` can be passed over in a string, looking at eight at once.
#[inline]
fn ordinary_length(bytes: &[u8], at: usize, quote: u8) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let mut length = 0;
    while let Some(chunk) = bytes.get(at + length..).and_then(<[u8]>::first_chunk) {
        // A byte that matches becomes zero, and taking one from it sets its top bit. The borrow
        // can only mark later bytes, so the first mark is always a true one.
        let matches = |byte: u8| {
            let difference = u64::from_le_bytes(*chunk) ^ (ONES * u64::from(byte));
            difference.wrapping_sub(ONES) & !difference & (ONES << 7)
        };
        let found = matches(quote) | matches(b'\\') | matches(b'\n');
        if found != 0 {
            return length + found.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length
}

/// An unclosed string runs to the end of its line, less the punctuation there that was meant to
/// follow it: the `],` of `"src],` and the `{` of `"paths: {`.
#[cold]
fn unclosed_length(line: &[u8]) -> usize {
    if let [key @ .., b'{' | b'['] = line.trim_ascii_end()
        && key.trim_ascii_end().ends_with(b":")
    {
        return key.len();
    }
    let mut length = line.iter().rposition(|byte| !b"]}, \t".contains(byte)).map_or(1, |at| at + 1);
    // The brace of `"${configDir}` is the string's own.
    let count = |set: &[u8]| line[..length].iter().filter(|byte| set.contains(byte)).count();
    let mut open = count(b"[{").saturating_sub(count(b"]}"));
    while open > 0 && length < line.len() {
        open -= usize::from(b"]}".contains(&line[length]));
        length += 1;
    }
    length
}

/// The kind and length of what is neither punctuation nor a string. Blanks and comments have no kind.
#[inline(never)]
fn other(text: &str) -> (Option<Kind>, usize) {
    let line = || &text[..text.find('\n').unwrap_or(text.len())];
    match text.as_bytes() {
        [b'/', b'/', ..] => {
            let line = line();
            if !line.is_ascii() && line.trim_end().contains(['\u{2028}', '\u{2029}']) {
                return (Some(Kind::AmbiguousComment), line.len());
            }
            (None, line.len())
        }
        [b'/', b'*', ..] => match text[2..].find("*/") {
            Some(length) => (None, length + "/**/".len()),
            None => (Some(Kind::UnclosedComment), text.len()),
        },
        // Another language's comment, or a conflict marker, is one mistake whatever its words.
        [b'#', b' ' | b'#' | b'!', ..] | [b'<', b'<', b'<', ..] | [b'>', b'>', b'>', ..] => {
            (Some(Kind::Word), line().len())
        }
        [0x80..=0xFF, ..] if text.starts_with(is_blank) => (None, text.ceil_char_boundary(1)),
        _ => match scan(text) {
            Ok((Some(Scanned::Number(_)), length)) => (Some(Kind::Number), length),
            Ok((Some(Scanned::Boolean(true)), length)) => (Some(Kind::True), length),
            Ok((Some(Scanned::Boolean(false)), length)) => (Some(Kind::False), length),
            Ok((Some(Scanned::Null), length)) => (Some(Kind::Null), length),
            Ok((_, length)) => (Some(Kind::Word), length),
            Err(_) => (Some(Kind::Word), word_length(text)),
        },
    }
}

fn word_length(text: &str) -> usize {
    if text.starts_with([';', '=']) {
        return 1;
    }
    let ends_word = |c: char| is_blank(c) || "{}[],:;\"'".contains(c);
    text.find(ends_word).unwrap_or(text.len())
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}
