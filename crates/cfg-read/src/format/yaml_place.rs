//! From the YAML parser's spans to the places where values were written.

use std::ops::Range;

use saphyr_parser::{Marker, ScalarStyle};

/// Turns the parser's lines and columns into offsets. It moves from its last position, so that a
/// file of one long line takes linear time.
pub(super) struct Cursor<'a> {
    text: &'a str,
    is_ascii: bool,
    line_starts: Vec<usize>,
    line: usize,
    column: usize,
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
        let is_ascii = text.is_ascii();
        Self { text, is_ascii, line_starts: line_starts.collect(), line: 1, column: 0, offset: 0 }
    }

    #[inline]
    pub(super) fn offset(&mut self, marker: Marker) -> usize {
        if self.is_ascii
            && let Some(&[start, next]) =
                self.line_starts.get(marker.line().wrapping_sub(1)..marker.line() + 1)
        {
            return (start + marker.col()).min(next - 1);
        }
        self.walk_to(marker)
    }

    fn walk_to(&mut self, marker: Marker) -> usize {
        if marker.line() != self.line {
            let start = self.line_starts.get(marker.line().saturating_sub(1));
            (self.line, self.column) = (marker.line(), 0);
            self.offset = start.copied().unwrap_or(self.text.len());
        }
        while self.column < marker.col()
            && let Some(next) = self.text[self.offset..].chars().next().filter(|&c| c != '\n')
        {
            (self.column, self.offset) = (self.column + 1, self.offset + next.len_utf8());
        }
        while self.column > marker.col() {
            self.column -= 1;
            self.offset = self.text.floor_char_boundary(self.offset - 1);
        }
        self.offset
    }
}

/// A scalar with its anchor and tag, less the blanks and comments that the parser's span takes in.
pub(super) fn scalar(text: &str, span: Range<usize>, style: ScalarStyle) -> Range<usize> {
    if style == ScalarStyle::Plain {
        return span;
    }
    let content = after_properties(text, span.clone());
    let written = &text[content..span.end];
    let length = match style {
        ScalarStyle::Literal | ScalarStyle::Folded => block_length(written),
        _ => quoted_length(written).unwrap_or(written.len()),
    };
    span.start..content + length
}

/// The length of the quoted scalar that starts `text`, if it is closed.
pub(super) fn quoted_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    loop {
        match (*bytes.first()?, *bytes.get(at)?, bytes.get(at + 1)) {
            (b'"', b'\\', _) | (b'\'', b'\'', Some(b'\'')) => at += 2,
            (quote, byte, _) if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// A block scalar ends with its last line, before the line break. Empty lines after that are its
/// own only if its header has a `+`.
fn block_length(written: &str) -> usize {
    let header = written.split([' ', '\t', '\n']).next().unwrap_or_default();
    let Some(body) = written.find('\n') else { return header.len() };
    let last = if header.contains('+') {
        written.trim_end_matches(' ').len() - 1
    } else {
        written.trim_end_matches([' ', '\n']).len()
    };
    let last = written.floor_char_boundary(last);
    if last <= body {
        return header.len();
    }
    written[last..].find('\n').map_or(written.len(), |rest| last + rest)
}

/// The empty place of a key or value that is left out: right after its `?`, `:` or `-`, or, with no
/// such indicator, at `end`, the end of what came before.
pub(super) fn left_out(text: &str, end: usize, indicator: char) -> Range<usize> {
    let mut rest = skip_blanks(&text[end..]);
    if indicator == '?' {
        rest = skip_blanks(rest.strip_prefix(',').unwrap_or(rest));
    }
    let at = match rest.strip_prefix(indicator) {
        Some(after) => text.len() - after.len(),
        None if indicator == '?' => text.len() - rest.len(),
        None => end,
    };
    at..at
}

/// The bracket that closes a collection whose last value ends at `end`. The parser's span misses it
/// after a trailing comma.
pub(super) fn closer(text: &str, end: usize) -> Option<usize> {
    let rest = skip_blanks(&text[end..]);
    let rest = skip_blanks(rest.strip_prefix(',').unwrap_or(rest));
    if rest.starts_with([']', '}']) { Some(text.len() - rest.len()) } else { None }
}

/// Where a value's own text starts in its span, after any anchor and tag.
pub(super) fn after_properties(text: &str, span: Range<usize>) -> usize {
    let mut rest = &text[span.clone()];
    while rest.starts_with(['&', '!']) {
        let length = match rest.strip_prefix("!<") {
            Some(_) => rest.find('>').map(|at| at + 1),
            None => rest.find([' ', '\t', '\n', '[', '{']),
        };
        rest = skip_blanks(&rest[length.unwrap_or(rest.len())..]);
    }
    span.end - rest.len()
}

/// `text` less the blanks and comments that start it.
pub(super) fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches([' ', '\t', '\n']);
        if !text.starts_with('#') {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}

/// The start of the list that is a key's value, given the gap from the key to the parser's span.
/// The parser starts a list that is indented no more than its key after the first `-`.
pub(super) fn list_start(text: &str, gap: Range<usize>) -> usize {
    let between = text.get(gap.clone()).unwrap_or_default();
    let mut line_starts =
        between.match_indices('\n').map(|(at, _)| between[at + 1..].trim_start_matches(' '));
    let is_item = |rest: &&str| rest.starts_with('-') && !rest.starts_with("---");
    gap.end - line_starts.find(is_item).map_or(0, str::len)
}
