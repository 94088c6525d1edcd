//! What to say of each JSON5 mistake.

use std::ops::Range;

use cfg_tree::{Code, Diagnostic, Source};
use jsonc_parser::ParseStringErrorKind;
use jsonc_parser::errors::ParseErrorKind;

use super::cause;
use super::json5_token::{Kind, Token, scan};

fn syntax(source: &Source, at: Range<usize>, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Syntax, message).at(&source.origin(at))
}

/// What is wrong with a token wherever it stands, if anything is.
pub(super) fn malformed(source: &Source, token: Token) -> Option<Diagnostic> {
    let text = match token.kind {
        Kind::Word => &source.text()[token.start..],
        _ => &source.text()[token.range()],
    };
    if token.kind == Kind::AmbiguousComment {
        let error = syntax(source, token.range(), "this comment holds a Unicode line separator");
        return Some(error.with_help("replace U+2028 or U+2029 with a line break"));
    }
    let error = scan(text).err()?;
    let at = token.start + error.range().start..token.start + error.range().end;
    Some(match error.kind() {
        ParseErrorKind::String(ParseStringErrorKind::UnterminatedStringLiteral) => {
            unclosed_string(source, token.start)
        }
        ParseErrorKind::String(_) => {
            syntax(source, at, "this escape is not valid").with_help(cause::BACKSLASH_HELP)
        }
        ParseErrorKind::UnterminatedCommentBlock => {
            syntax(source, at, "this comment is never closed").with_help("add `*/`")
        }
        ParseErrorKind::UnexpectedToken => {
            let origin = source.origin(at.clone());
            let found = origin.text();
            let error = syntax(source, at, format!("unexpected `{found}`"));
            match found.chars().next() {
                Some('#') => error.with_help("a comment starts with `//` or `/*`"),
                Some('=') => error.with_help("a key and its value are joined by `:`"),
                Some(';') => error.with_help("members and elements are parted by `,`"),
                Some(c) if c.is_alphabetic() || matches!(c, '.' | '/' | '*' | '@') => {
                    error.with_help(word_help(found))
                }
                Some(c) if !c.is_ascii_graphic() => {
                    error.with_help(format!("remove this character, U+{:04X}", c as u32))
                }
                _ => error,
            }
        }
        _ => syntax(source, at, "this number is not complete"),
    })
}

fn unclosed_string(source: &Source, start: usize) -> Diagnostic {
    let line = source.text()[start..].lines().next().unwrap_or_default();
    let error = syntax(source, start..start + line.len(), "this string is not closed on its line");
    error.with_help(if line.contains("\\\"") || line.contains("\\'") {
        r"a backslash before a quote escapes it; at the end of a Windows path, write `\\`"
    } else if line.contains(cause::CURLY_QUOTES) {
        "close it with a straight quote, not a curly quote"
    } else {
        r"add the closing quote, or write a line break as `\n`"
    })
}

pub(super) fn unexpected(source: &Source, token: Token, expected: &str) -> Diagnostic {
    malformed(source, token).unwrap_or_else(|| {
        let found = &source.text()[token.range()];
        if token.kind.is_string() {
            return syntax(source, token.range(), format!("expected {expected}, found a string"));
        }
        let error = syntax(source, token.range(), format!("expected {expected}, found `{found}`"));
        if found.starts_with(char::is_alphabetic) {
            error.with_help(word_help(found))
        } else {
            error
        }
    })
}

pub(super) fn not_a_value(source: &Source, token: Token) -> Diagnostic {
    let error = unexpected(source, token, "a value");
    match source.text()[token.range()].to_lowercase().as_str() {
        keyword @ ("true" | "false" | "null") => {
            error.with_replacement(&source.origin(token.range()), keyword)
        }
        _ => error,
    }
}

fn word_help(word: &str) -> String {
    match word.to_lowercase().as_str() {
        keyword @ ("true" | "false" | "null") => format!("write `{keyword}` in lower case"),
        "none" | "nil" | "undefined" => "write `null`".to_owned(),
        _ => "text needs quotes, and members need a comma between them".to_owned(),
    }
}

pub(super) fn needs_quotes(source: &Source, at: Range<usize>, name: &str) -> Diagnostic {
    syntax(source, at.clone(), format!("the key `{name}` needs quotes"))
        .with_help(format!("write `\"{name}\"`"))
        .with_replacement(&source.origin(at), format!("\"{name}\""))
}

/// `token` follows a value, which ends with `previous`, in the container that `open` began.
pub(super) fn no_comma(source: &Source, open: Token, previous: Token, token: Token) -> Diagnostic {
    if let Some(error) = malformed(source, token) {
        return error;
    }
    let error = unexpected(source, token, &format!("`,` or `{}`", closer(open)));
    if token.kind.is_closer() || token.kind == Kind::Colon {
        error.with_label(&source.origin(open.range()), "this is still open")
    } else if previous.end < token.start {
        error
            .with_label(&source.origin(previous.range()), "a comma is missing after this")
            .with_help("add the missing comma")
    } else if previous.kind.is_string() {
        error.with_help("add the missing comma, or put a backslash before a quote inside a string")
    } else {
        error.with_help(
            "add the missing comma, or put the value in quotes if it is not a plain number",
        )
    }
}

pub(super) fn unclosed(source: &Source, open: Token) -> Diagnostic {
    let opener = if open.kind == Kind::OpenBrace { '{' } else { '[' };
    syntax(source, open.range(), format!("this `{opener}` is never closed"))
        .with_help(format!("add `{}`; the file may have been cut short", closer(open)))
}

pub(super) fn more_text(source: &Source, token: Token) -> Diagnostic {
    malformed(source, token).unwrap_or_else(|| {
        syntax(source, token.range(), "there is more text after the end of the value")
            .with_help("a file holds one value; check that its braces pair up")
    })
}

fn closer(open: Token) -> char {
    if open.kind == Kind::OpenBrace { '}' } else { ']' }
}
