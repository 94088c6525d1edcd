//! From the YAML parser's spans to the places where values were written.

use cfg_tree::Origin;
use saphyr_parser::Marker;

/// Turns the parser's lines and columns into offsets. It moves from its last position, so that a
/// file of one long line takes linear time.
pub(super) struct Cursor<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    line: usize,
    column: usize,
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
        Self { text, line_starts: line_starts.collect(), line: 1, column: 0, offset: 0 }
    }

    pub(super) fn offset(&mut self, marker: Marker) -> usize {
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

/// A quoted scalar's place, less the blanks and the comment that the parser's span takes in.
pub(super) fn quoted(span: Origin, quote: char) -> Origin {
    let mut characters = span.text().char_indices().skip_while(|&(_, c)| c != quote).skip(1);
    while let Some((at, character)) = characters.next() {
        let rest = &span.text()[at..];
        if rest.starts_with(if quote == '"' { "\\" } else { "''" }) {
            characters.next();
        } else if character == quote {
            let start = span.range().start;
            return span.source().origin(start..start + at + 1);
        }
    }
    span
}

/// The start of the list that is a key's value. The parser starts a list that is indented no more
/// than its key after the first `-`.
pub(super) fn list_start(key_end: usize, span: Origin) -> Origin {
    let end = span.range().start;
    let gap = span.source().text().get(key_end..end).unwrap_or_default();
    let mut line_starts =
        gap.match_indices('\n').map(|(at, _)| gap[at + 1..].trim_start_matches(' '));
    match line_starts.find(|rest| rest.starts_with('-')) {
        Some(rest) => span.source().origin(end - rest.len()..end),
        None => span,
    }
}
