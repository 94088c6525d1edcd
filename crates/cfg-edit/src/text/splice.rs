//! Replacements of text, and their sum.

use std::ops::Range;

/// New text for a range of bytes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Splice {
    pub(crate) range: Range<usize>,
    pub(crate) text: String,
}

impl Splice {
    pub(super) fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    pub(super) fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::replace(at..at, text)
    }

    pub(super) fn delete(range: Range<usize>) -> Self {
        Self::replace(range, "")
    }

    /// Changes `text`, and joins `earlier`: the splices that made `text`, whose ranges are in the
    /// original. Those that it touches become one with it.
    pub(super) fn apply(self, text: &mut String, earlier: &mut Vec<Splice>) {
        if text[self.range.clone()] == self.text {
            return;
        }
        // The range of the joined splice in `text`, and the growth of `text` before each end of it.
        let mut joined = self.range.clone();
        let (mut growth_before, mut growth) = (0, 0);
        let mut touched = 0..0;
        for (index, splice) in earlier.iter().enumerate() {
            let start = splice.range.start.saturating_add_signed(growth);
            let end = start + splice.text.len();
            if start > self.range.end {
                break;
            }
            growth += splice.text.len().cast_signed() - splice.range.len().cast_signed();
            touched.end = index + 1;
            if end < self.range.start {
                (touched.start, growth_before) = (index + 1, growth);
            } else {
                joined = joined.start.min(start)..joined.end.max(end);
            }
        }
        let (before, after) = (joined.start..self.range.start, self.range.end..joined.end);
        let new = [&text[before], &self.text, &text[after]].concat();
        let start = joined.start.saturating_add_signed(-growth_before);
        let end = joined.end.saturating_add_signed(-growth);
        earlier.splice(touched, [Splice::replace(start..end, new)]);
        text.replace_range(self.range, &self.text);
    }
}
