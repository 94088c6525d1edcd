//! Users' words in our messages.

use std::borrow::Cow;

/// `text` with the characters that could steer a terminal, or reorder a line, written as
/// `\uXXXX`. Applied to one line of JSON, it gives JSON of the same value.
///
/// ```
/// assert_eq!(cfg_tree::printable("a\x1b[2J"), r"a\u001b[2J");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    if is_printable_ascii(text.as_bytes()) || !text.contains(steers_terminal) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if steers_terminal(character) {
            escaped.push_str(&format!("\\u{:04x}", character as u32));
        } else {
            escaped.push(character);
        }
    }
    Cow::Owned(escaped)
}

/// With a fixed length and no early exit, the compiler checks a block's bytes at once.
fn is_printable_ascii(bytes: &[u8]) -> bool {
    let check = |all: &[u8]| all.iter().fold(true, |so_far, it| so_far & matches!(it, b' '..=b'~'));
    match bytes.last_chunk::<16>() {
        Some(last) => check(last) && bytes.as_chunks::<16>().0.iter().all(|block| check(block)),
        None => check(bytes),
    }
}

fn steers_terminal(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The candidate that `word` is most likely a misspelling of, if any is close.
///
/// ```
/// assert_eq!(cfg_tree::nearest("apend", ["append", "merge"]), Some("append"));
/// assert_eq!(cfg_tree::nearest("deep", ["append", "merge"]), None);
/// ```
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and nobody types a longer name.
    const LONGEST: usize = 200;
    if word.len() > LONGEST {
        return None;
    }
    let word = word.to_lowercase();
    let tolerance = (word.chars().count() / 3).max(1);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= LONGEST)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance && distance < word.chars().count())
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_control_character_is_escaped_at_any_position() {
        for (before, after) in (0..40).flat_map(|before| (0..20).map(move |after| (before, after)))
        {
            let text = |middle| format!("{}{middle}{}", "a".repeat(before), "b".repeat(after));
            assert_eq!(printable(&text("\x1b")), text(r"\u001b"));
        }
    }
}
