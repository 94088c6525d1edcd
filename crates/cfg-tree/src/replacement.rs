//! Suggestions as changes of text.

use crate::{Origin, nearest};

/// A change of a file's text, such as would mend what a [`Diagnostic`](crate::Diagnostic) reports.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replacement {
    /// The text to take out. It is empty for an insertion.
    pub origin: Origin,
    /// The text to put there, spelled as in the file, with any quotes.
    pub text: String,
}

impl Replacement {
    /// `text` in place of what is at `origin`.
    pub fn new(origin: Origin, text: impl Into<String>) -> Self {
        Self { origin, text: text.into() }
    }

    /// `word` in place of the key or string at `origin`, in the same quotes.
    ///
    /// There is none unless the text there is itself a misspelling of `word`. It is not when the
    /// diagnostic is placed at an enclosing object, or is about a part of the string.
    pub(crate) fn of_misspelling(origin: &Origin, word: &str) -> Option<Self> {
        // A long name is "near" one that lacks a whole part of it, such as a suffix.
        const MOST_ADDED_OR_DROPPED: usize = 8;
        let (quote, old) = unquoted(origin.text())?;
        let is_misspelling = old != word
            && old.len().abs_diff(word.len()) <= MOST_ADDED_OR_DROPPED
            && nearest(old, [word]).is_some();
        if !is_misspelling || origin.source().name().is_some() {
            return None;
        }
        let text = match quote {
            Some(quote) if !needs_escapes(word, quote) => format!("{quote}{word}{quote}"),
            None if can_be_bare(word, old) => word.to_owned(),
            // JSON5, YAML and TOML all read a JSON string, as a key and as a value.
            _ => serde_json::to_string(word).ok()?,
        };
        Some(Self { origin: origin.clone(), text })
    }
}

/// The quote and the content of a key or string that is written plainly, on one line.
fn unquoted(written: &str) -> Option<(Option<char>, &str)> {
    match written.chars().next()? {
        quote @ ('"' | '\'') => {
            let content = written[1..].strip_suffix(quote)?;
            if needs_escapes(content, quote) { None } else { Some((Some(quote), content)) }
        }
        // A container, or YAML's tag, anchor, alias or block.
        '{' | '[' | '!' | '&' | '*' | '|' | '>' => None,
        _ if written.contains(char::is_control) || written.contains(": ") => None,
        _ => Some((None, written)),
    }
}

fn needs_escapes(text: &str, quote: char) -> bool {
    text.contains(|character: char| {
        character == quote || character == '\\' || character.is_control()
    })
}

/// Whether `word` is sure to be read as that text where `old` stood without quotes. The format is
/// not known here, so the only punctuation that is trusted is that which `old` has.
fn can_be_bare(word: &str, old: &str) -> bool {
    let is_keyword = ["true", "false", "null"].iter().any(|name| word.eq_ignore_ascii_case(name));
    let is_trusted = |character: char| {
        character.is_ascii_alphanumeric()
            || character == '_'
            || (old.contains(character) && !matches!(character, ':' | '#'))
    };
    let starts_well = match word.chars().next() {
        Some(first) if first.is_ascii_digit() => false,
        Some(first) => first.is_ascii_alphabetic() || first == '_' || old.starts_with(first),
        None => false,
    };
    starts_well && !is_keyword && word.parse::<f64>().is_err() && word.chars().all(is_trusted)
}
