//! What to try when the YAML parser stops: a repair, or else the text before the broken member.
//!
//! The parser often notices a mistake a line or more after it. What lies between is looked over
//! here, from the last thing that it read outside all brackets:
//!
//! ```text
//! a: [1, 2      the last such thing is `a`, and a `[` is open at the end of this line,
//! b: 3          so at the error on this one, a `]` after the `2` is worth a try
//! ```

use cfg_tree::Code;

use super::patched::Edit;
use super::yaml_events::Stop;
use super::yaml_place::{quoted_length, skip_blanks};

/// Commas and closing brackets that may be what is missing, the likeliest first.
pub(super) fn repairs(text: &str, stop: &Stop) -> Vec<Edit> {
    let mut repairs = Vec::new();
    if stop.error.code() != Code::Syntax {
        return repairs;
    }
    let from = stop.last_in_block.end;
    // The least indentation of a line inside the brackets.
    let mut margin = 0;
    let mut open = Vec::new();
    // The last token, and the last gap where two values meet.
    let (mut previous, mut end, mut gap) = (b':', from, None);
    let mut rest = skip_blanks(&text[from..]);
    while let Some(first) = rest.bytes().next() {
        let start = text.len() - rest.len();
        let is_closer = matches!(first, b']' | b'}');
        let is_on_new_line = text[end..start].contains('\n');
        let has_left = is_on_new_line && indentation(text, start) < margin;
        if (open.is_empty() && start > stop.at) || (!open.is_empty() && has_left && !is_closer) {
            break;
        }
        if open.is_empty() && (is_on_new_line || end == from) {
            let opens_line = matches!(first, b'[' | b'{') && (is_on_new_line || from == 0);
            margin = indentation(text, start) + usize::from(!opens_line);
        }
        let is_value = !is_closer && !matches!(first, b',' | b':');
        let follows_value = !matches!(previous, b'[' | b'{' | b',' | b':' | b'&' | b'!');
        if !open.is_empty() && is_value && follows_value && start <= stop.at {
            gap = Some(end);
        }
        let length = match first {
            b'[' | b'{' | b']' | b'}' | b',' | b':' => 1,
            b'"' | b'\'' if let Some(length) = quoted_length(rest) => length,
            b'"' | b'\'' => return repairs,
            _ => word_length(rest),
        };
        match first {
            b'[' => open.push(']'),
            b'{' => open.push('}'),
            // The bracket of an outer collection, while an inner one is open.
            b']' | b'}' if let Some(inner) = open.pop_if(|it| *it != char::from(first)) => {
                repairs.push((end..end, inner.to_string().into()));
                repairs.push((start..start + 1, inner.to_string().into()));
                open.clear();
                break;
            }
            b']' | b'}' => open.truncate(open.len().saturating_sub(1)),
            _ => {}
        }
        (previous, end) = (first, start + length);
        rest = skip_blanks(&text[end..]);
    }
    // After a colon, a bracket would make up a value for the key.
    if !open.is_empty() && previous != b':' {
        repairs.push((end..end, open.iter().rev().collect::<String>().into()));
    }
    // Bare words that meet are one text, so only the last gap before the error can be at fault.
    repairs.extend(gap.map(|at| (at..at, ",".into())));
    repairs
}

/// The length of a word of a plain scalar inside brackets.
fn word_length(text: &str) -> usize {
    let length = text.find([' ', '\t', '\n', ',', '[', ']', '{', '}']).unwrap_or(text.len());
    if length > 1 && text[..length].ends_with(':') { length - 1 } else { length }
}

/// Where the broken member may start, the latest first. Each is the start of a line.
pub(super) fn cuts(text: &str, stop: &Stop) -> Vec<usize> {
    let last = stop.last_in_block.clone();
    let noticed = line_start(text, stop.at);
    let own = line_start(text, last.start);
    let next = text[last.end..].find('\n').map_or(text.len(), |at| last.end + at + 1);
    // A key with no colon yet runs on into the key on the next line.
    let runs_on = last.start < noticed && noticed < last.end && is_blank(&text[own..last.start]);
    let mut cuts = if runs_on { vec![own] } else { vec![noticed, next.min(noticed), own] };
    cuts.dedup();
    cuts.into_iter().map(|cut| before_empty_parents(text, cut)).collect()
}

/// Moves a cut up past the keys whose whole value it removes, since those would read as `null`.
fn before_empty_parents(text: &str, mut cut: usize) -> usize {
    let rest = skip_blanks(&text[cut..]);
    // A list may stand at its key's own indentation.
    let depth = |at: usize| 2 * indentation(text, at) + usize::from(text[at..].starts_with("- "));
    let mut inner = if rest.is_empty() { 0 } else { depth(text.len() - rest.len()) };
    let mut start = cut;
    for line in text[..cut].split_inclusive('\n').rev() {
        start -= line.len();
        let content = line.split(" #").next().unwrap_or_default().trim();
        if content.is_empty() || content.starts_with('#') {
            continue;
        }
        let outer = depth(start + indentation(text, start));
        if outer >= inner || !(content.ends_with(':') || content == "-") {
            break;
        }
        (cut, inner) = (start, outer);
    }
    cut
}

fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |newline| newline + 1)
}

/// The indentation of the line that holds `at`.
fn indentation(text: &str, at: usize) -> usize {
    text[line_start(text, at)..].bytes().take_while(|byte| b" \t".contains(byte)).count()
}

fn is_blank(text: &str) -> bool {
    text.trim().is_empty()
}
