//! No-break spaces, as pasted from a web page, in formats that do not count them as blanks.

use std::ops::Range;

use cfg_tree::{Diagnostic, Node, Source};

use crate::Document;

const NO_BREAK: [char; 3] = ['\u{a0}', '\u{202f}', '\u{2007}'];

/// Parses `source` with each no-break space outside a key or string read as a space.
///
/// Only a parser knows where its strings are. So a first pass, with all of them replaced, finds
/// the strings, and a second keeps those inside. Lines and columns stay as they were.
/// With `indents_strings`, a string's further lines start with indentation, which is not its own.
pub(super) fn forgiving(
    source: &Source,
    indents_strings: bool,
    parse: impl Fn(&Source) -> Result<Document, Diagnostic>,
) -> Result<Document, Diagnostic> {
    let text = source.text();
    if !text.contains(NO_BREAK) {
        return parse(source);
    }
    let spaced = Source::new(source.file(), respaced(text, |_, _| false));
    let mut strings = Vec::new();
    match parse(&spaced) {
        Ok(document) => document.root().into_iter().for_each(|root| collect(root, &mut strings)),
        Err(error) => return parse(source).or(Err(error)),
    }
    strings.sort_by_key(|range| range.start);
    let in_string = |offset: usize| {
        let earlier = &strings[..strings.partition_point(|range| range.start <= offset)];
        earlier.last().is_some_and(|range| range.contains(&offset))
    };
    let keep = |offset, is_indentation| !(is_indentation && indents_strings) && in_string(offset);
    parse(&Source::new(source.file(), respaced(text, keep))).or_else(|_| parse(source))
}

/// Replaces the no-break spaces but those to `keep`, which are named by their offsets in the text
/// with none kept, and by whether they are in a line's indentation.
fn respaced(text: &str, keep: impl Fn(usize, bool) -> bool) -> String {
    let mut result = String::with_capacity(text.len());
    let (mut offset, mut in_indentation) = (0, true);
    for character in text.chars() {
        let is_no_break = NO_BREAK.contains(&character);
        let is_replaced = is_no_break && !keep(offset, in_indentation);
        result.push(if is_replaced { ' ' } else { character });
        offset += if is_no_break { 1 } else { character.len_utf8() };
        in_indentation = character == '\n' || (in_indentation && character.is_whitespace());
    }
    result
}

fn collect(node: &Node, strings: &mut Vec<Range<usize>>) {
    let keys = node.as_object().into_iter().flatten().filter_map(|(key, _)| key.origin());
    strings.extend(keys.chain(node.as_str().and(node.origin())).map(|origin| origin.range()));
    node.children().for_each(|(_, child)| collect(child, strings));
}
