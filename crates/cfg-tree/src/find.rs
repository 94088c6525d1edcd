//! The key or value at a position in a file.

use std::path::Path;

use crate::{ColumnUnit, Key, Kind, Node, Origin, Position, Step};

/// A key or value in a file, as [`Node::at_position`] gives it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Occurrence<'a> {
    /// The JSON Pointer of the value.
    pub pointer: String,
    /// The value at the position, or that of the key at the position.
    pub value: &'a Node,
    /// The key, if the position is on it rather than on its value.
    pub key: Option<&'a Key>,
    /// The place that has the position: the key's or the value's.
    pub origin: &'a Origin,
}

impl Node {
    /// The key or value of this tree that was written at a position in `file`.
    ///
    /// A cursor just after a key or a scalar is on it. One between members is on the innermost
    /// array or object around it. The tree may be one file's or a merged one, in which a value
    /// that was overridden is no longer to be found. `file` is spelled as in the origins, and a
    /// position past the end is cut to fit, as by [`Source::offset`](crate::Source::offset).
    ///
    /// ```
    /// use cfg_tree::{ColumnUnit, Node, Position, Source};
    ///
    /// let source = Source::new("a.json", "[10, 20]");
    /// let elements = [Node::from(10).at(source.origin(1..3)), Node::from(20).at(source.origin(5..7))];
    /// let tree = Node::from_iter(elements).at(source.origin(0..8));
    ///
    /// let found = tree.at_position("a.json", Position { line: 1, column: 7 }, ColumnUnit::Utf16).unwrap();
    /// assert_eq!((found.pointer.as_str(), found.origin.text()), ("/1", "20"));
    /// ```
    pub fn at_position(
        &self,
        file: impl AsRef<Path>,
        position: Position,
        unit: ColumnUnit,
    ) -> Option<Occurrence<'_>> {
        let file = file.as_ref();
        let mut search =
            Search { file, position, unit, offset: None, steps: Vec::new(), best: None };
        search.visit(self);
        search.best.map(|(_, found)| found)
    }
}

/// Visits the whole tree, since a container's text need not enclose its children's: a TOML table
/// may be spread over its file, and a merged object over several.
struct Search<'a, 'file> {
    file: &'file Path,
    position: Position,
    unit: ColumnUnit,
    /// The position in the file's text, once an origin has given that.
    offset: Option<usize>,
    steps: Vec<Step<'a>>,
    /// The best fit so far, and the length of its text. The least is the best.
    best: Option<((Fit, usize), Occurrence<'a>)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    OnKeyOrScalar,
    JustAfterKeyOrScalar,
    InContainer,
    JustAfterContainer,
}

impl<'a> Search<'a, '_> {
    /// Children come first and a tie goes to the earlier, so that a child wins over its parent,
    /// and a YAML anchor over its aliases.
    fn visit(&mut self, node: &'a Node) {
        let mut keys = node.as_object().into_iter().flat_map(|object| object.keys());
        for (step, child) in node.children() {
            self.steps.push(step);
            if let Some(key) = keys.next() {
                self.consider(Some(key), child);
            }
            self.visit(child);
            self.steps.pop();
        }
        self.consider(None, node);
    }

    fn consider(&mut self, key: Option<&'a Key>, value: &'a Node) {
        let Some(origin) = key.map_or(value.origin(), Key::origin) else { return };
        let (source, range) = (origin.source(), origin.range());
        // The range is checked before the path where it can be, as that is much quicker.
        let reaches = |offset: usize| (range.start..=range.end).contains(&offset);
        if self.offset.is_some_and(|offset| !reaches(offset))
            || source.name().is_some()
            || source.file() != self.file
        {
            return;
        }
        let offset = *self.offset.get_or_insert_with(|| source.offset(self.position, self.unit));
        let is_container = key.is_none() && matches!(value.kind(), Kind::Array | Kind::Object);
        let fit = match (is_container, range.contains(&offset)) {
            _ if !reaches(offset) => return,
            (false, true) => Fit::OnKeyOrScalar,
            (false, false) => Fit::JustAfterKeyOrScalar,
            (true, true) => Fit::InContainer,
            (true, false) => Fit::JustAfterContainer,
        };
        let rank = (fit, range.len());
        if self.best.as_ref().is_none_or(|(best, _)| rank < *best) {
            let pointer = Step::pointer(self.steps.iter().copied());
            self.best = Some((rank, Occurrence { pointer, value, key, origin }));
        }
    }
}
