//! No-break spaces, as pasted from a web page, in formats that do not count them as blanks.

use std::ops::Range;

use cfg_tree::{Node, Source};

use super::patched::Patched;
use crate::Document;

pub(super) const NO_BREAK: [char; 3] = ['\u{a0}', '\u{202f}', '\u{2007}'];

pub(super) struct Spaces {
    /// Whether a string's further lines start with indentation, which is not its own.
    pub(super) indents_strings: bool,
    /// Whether a valid reading plainly took a no-break space for text where a blank was meant.
    pub(super) is_misread: fn(&Node) -> bool,
}

impl Spaces {
    /// Parses `source` as it is. If that fails or misreads it, each no-break space outside a key
    /// or string is read as a space.
    ///
    /// Only a parser knows where its strings are. So one pass, with all of them replaced, finds
    /// the strings, and another keeps those inside.
    pub(super) fn forgive(
        &self,
        source: &Source,
        parse: impl Fn(&Patched) -> Document,
    ) -> Document {
        let written = Patched::new(source);
        let exact = parse(&written);
        let is_valid = exact.errors().is_empty();
        if source.text().is_ascii()
            || !source.text().contains(NO_BREAK)
            || (is_valid && !exact.root().is_ok_and(self.is_misread))
        {
            return exact;
        }
        let mut strings = Vec::new();
        if let Ok(root) = parse(&respaced(&written, |_, _| false)).root() {
            collect(root, &mut strings);
        }
        strings.sort_by_key(|range| range.start);
        let forgiven = parse(&respaced(&written, |offset, is_indentation| {
            let earlier = &strings[..strings.partition_point(|range| range.start <= offset)];
            !(is_indentation && self.indents_strings)
                && earlier.last().is_some_and(|range| range.contains(&offset))
        }));
        if is_valid && !forgiven.errors().is_empty() { exact } else { forgiven }
    }
}

/// Replaces the no-break spaces but those to `keep`, which are named by their offsets and by
/// whether they are in a line's indentation.
fn respaced<'a>(written: &Patched<'a>, keep: impl Fn(usize, bool) -> bool) -> Patched<'a> {
    let mut edits = Vec::new();
    let mut in_indentation = true;
    for (offset, character) in written.text().char_indices() {
        if NO_BREAK.contains(&character) && !keep(offset, in_indentation) {
            edits.push((offset..offset + character.len_utf8(), " ".into()));
        }
        in_indentation = character == '\n' || (in_indentation && character.is_whitespace());
    }
    written.with(edits)
}

fn collect(node: &Node, strings: &mut Vec<Range<usize>>) {
    let keys = node.as_object().into_iter().flatten().filter_map(|(key, _)| key.origin());
    strings.extend(keys.chain(node.as_str().and(node.origin())).map(|origin| origin.range()));
    node.children().for_each(|(_, child)| collect(child, strings));
}
