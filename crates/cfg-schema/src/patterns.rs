//! Respells the parts of an ECMAScript pattern that jsonschema misreads or refuses.
//!
//! jsonschema translates patterns for Rust's engines, and gets most of them right. What is left is
//! spelled here in other ECMAScript that means the same under the `u` flag, which Ajv sets:
//!
//! | Written | Why not | Becomes |
//! | --- | --- | --- |
//! | `\b`, `\B` | in Rust, `é` is a word character | lookarounds on `\w` |
//! | `[]`, `[^]` | in Rust, a class is never empty | a class of `\P{Any}` |
//! | `\uD83D\uDE00` | Rust has no surrogates | `\u{1f600}` |
//! | `[a-\uDBFF]` | nor do its strings, so half a pair matches nothing | `[a-\uD7FF]` |

use std::ops::RangeInclusive;

const NO_CHARACTER: &str = r"\P{Any}";
const SURROGATES: RangeInclusive<u32> = 0xD800..=0xDFFF;

pub(crate) fn respelled(pattern: &str) -> String {
    let mut result = String::with_capacity(pattern.len());
    let mut rest = pattern;
    while let Some(atom) = take_atom(&mut rest) {
        match atom.text {
            r"\b" => result += r"(?:(?<=\w)(?!\w)|(?<!\w)(?=\w))",
            r"\B" => result += r"(?:(?<=\w)(?=\w)|(?<!\w)(?!\w))",
            "[" => class(&mut rest, &mut result),
            _ => result += &atom.spelled_or(NO_CHARACTER),
        }
    }
    result
}

/// Takes what follows a class's `[`.
fn class(rest: &mut &str, result: &mut String) {
    result.push('[');
    if let Some(after) = rest.strip_prefix('^') {
        result.push('^');
        *rest = after;
    }
    if rest.starts_with(']') {
        *result += NO_CHARACTER;
    }
    while let Some(first) = take_atom(rest) {
        if first.text == "]" {
            return result.push(']');
        }
        let last = match rest.strip_prefix('-') {
            Some(after) if !after.is_empty() && !after.starts_with(']') => {
                *rest = after;
                take_atom(rest)
            }
            _ => None,
        };
        *result += &match last {
            None => first.spelled_or(NO_CHARACTER),
            Some(last) if first.is_surrogate() && last.is_surrogate() => NO_CHARACTER.to_owned(),
            Some(last) => format!("{}-{}", first.spelled_or(r"\uE000"), last.spelled_or(r"\uD7FF")),
        };
    }
}

/// One character of a pattern, or one escape.
struct Atom<'a> {
    text: &'a str,
    /// The number of a `\u` escape, or of a pair of them.
    code: Option<u32>,
}

impl Atom<'_> {
    fn is_surrogate(&self) -> bool {
        self.code.is_some_and(|code| SURROGATES.contains(&code))
    }

    fn spelled_or(&self, for_a_surrogate: &str) -> String {
        match (self.text, self.code) {
            _ if self.is_surrogate() => for_a_surrogate.to_owned(),
            (_, Some(code @ 0x10000..)) => format!(r"\u{{{code:x}}}"),
            // To Rust these are the start and the end of a word.
            (r"\<" | r"\>", _) => self.text[1..].to_owned(),
            (text, _) => text.to_owned(),
        }
    }
}

fn take_atom<'a>(rest: &mut &'a str) -> Option<Atom<'a>> {
    let (length, code) = match unicode_escape(rest) {
        Some((6, high @ 0xD800..=0xDBFF)) => match unicode_escape(&rest[6..]) {
            Some((6, low @ 0xDC00..=0xDFFF)) => {
                (12, Some(0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00)))
            }
            _ => (6, Some(high)),
        },
        Some((length, code)) => (length, Some(code)),
        None => {
            let characters = match rest.as_bytes() {
                [] => return None,
                [b'\\', b'x', high, low, ..]
                    if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() =>
                {
                    4
                }
                [b'\\', ..] => 2,
                _ => 1,
            };
            (rest.chars().take(characters).map(char::len_utf8).sum(), None)
        }
    };
    let (text, after) = rest.split_at(length);
    *rest = after;
    Some(Atom { text, code })
}

/// The length and the number of the `\uXXXX` or `\u{X…}` that `text` starts with.
fn unicode_escape(text: &str) -> Option<(usize, u32)> {
    let after = text.strip_prefix(r"\u")?;
    let (digits, length) = match after.strip_prefix('{') {
        Some(braced) => {
            let end = braced.find(|c: char| !c.is_ascii_hexdigit())?;
            (braced.get(..=end)?.strip_suffix('}')?, end + 4)
        }
        None => (after.get(..4)?, 6),
    };
    Some((length, u32::from_str_radix(digits, 16).ok()?))
}
