//! What JSON5 writes without quotes: bare keys and numbers.

use std::borrow::Cow;

use serde_json::Number;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::member::integer;

/// The bare key that starts `text`, and its length as written. A `-` is taken too, so that an
/// error can name all of `out-dir`.
pub(super) fn bare_key(text: &str) -> (Cow<'_, str>, usize) {
    let run = |text: &str| text.find(|c| !continues_key(c) && c != '-').unwrap_or(text.len());
    let mut length = run(text);
    let mut name = Cow::Borrowed(&text[..length]);
    while let Some(escaped) = escape(&text[length..]).filter(|&c| continues_key(c)) {
        let rest = &text[length + r"\u0000".len()..];
        name.to_mut().push(escaped);
        name.to_mut().push_str(&rest[..run(rest)]);
        length = text.len() - rest.len() + run(rest);
    }
    (name, length)
}

fn escape(text: &str) -> Option<char> {
    let digits = text.strip_prefix(r"\u")?.get(..4).filter(|digits| !digits.starts_with('+'))?;
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

pub(super) fn starts_key(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '$' | '_')
}

fn continues_key(c: char) -> bool {
    use GeneralCategory::{ConnectorPunctuation, DecimalNumber, NonspacingMark, SpacingMark};
    if c.is_ascii() {
        return starts_key(c) || c.is_ascii_digit();
    }
    starts_key(c)
        || matches!(c, '\u{200c}' | '\u{200d}')
        || matches!(
            c.general_category(),
            ConnectorPunctuation | DecimalNumber | NonspacingMark | SpacingMark
        )
}

/// The value of a number token, if it is finite. Integers within 64 bits stay exact.
pub(super) fn number(text: &str) -> Option<Number> {
    let digits = text.trim_start_matches(['+', '-']);
    let is_negative = text.starts_with('-');
    match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => integer(is_negative, &digits[2..], 16),
        bytes if bytes.iter().all(u8::is_ascii_digit) => integer(is_negative, digits, 10),
        _ => Number::from_f64(text.parse().ok()?),
    }
}
