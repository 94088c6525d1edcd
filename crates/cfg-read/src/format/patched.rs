//! A file's text as it is handed to a parser, with the way back to the text as it was written.
//!
//! The YAML and TOML parsers get a no-break space as a space, and a missing comma supplied. Their
//! offsets are then wrong for the file, so each is moved back by the edits before it:
//!
//! ```text
//! written   a = [1 2]      the `2` is at 7
//! patched   a = [1, 2]     the parser says 8
//! ```

use std::borrow::Cow;
use std::ops::Range;

use cfg_tree::{Origin, Source};

/// New text for a range.
pub(super) type Edit = (Range<usize>, Cow<'static, str>);

#[derive(Clone)]
pub(super) struct Patched<'a> {
    source: &'a Source,
    text: Cow<'a, str>,
    /// Each round of edits, the earliest first.
    rounds: Vec<Vec<Change>>,
}

/// The bytes of one edit, before and after its round.
#[derive(Clone)]
struct Change {
    before: Range<usize>,
    after: Range<usize>,
}

impl<'a> Patched<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, text: Cow::Borrowed(source.text()), rounds: Vec::new() }
    }

    /// The edits are in order, and do not overlap.
    pub(super) fn with(&self, edits: impl IntoIterator<Item = Edit>) -> Self {
        let (mut text, mut changes, mut copied) = (String::new(), Vec::new(), 0);
        for (before, new) in edits {
            text.push_str(&self.text[copied..before.start]);
            copied = before.end;
            changes.push(Change { before, after: text.len()..text.len() + new.len() });
            text.push_str(&new);
        }
        text.push_str(&self.text[copied..]);
        let mut rounds = self.rounds.clone();
        rounds.push(changes);
        Self { source: self.source, text: Cow::Owned(text), rounds }
    }

    pub(super) fn source(&self) -> &'a Source {
        self.source
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// Where a range of the patched text was written.
    #[inline]
    pub(super) fn origin(&self, range: Range<usize>) -> Origin {
        self.source.origin(self.rounds.iter().rfold(range, |range, round| undo(round, range)))
    }
}

fn undo(round: &[Change], range: Range<usize>) -> Range<usize> {
    let past = |change: &Change, at: usize| change.before.end + at.saturating_sub(change.after.end);
    let start = match round[..round.partition_point(|it| it.after.start <= range.start)].last() {
        Some(change) if range.start < change.after.end => change.before.start,
        Some(change) => past(change, range.start),
        None => range.start,
    };
    if range.is_empty() {
        return start..start;
    }
    match round[..round.partition_point(|it| it.after.start < range.end)].last() {
        Some(change) => start..past(change, range.end),
        None => start..range.end,
    }
}
