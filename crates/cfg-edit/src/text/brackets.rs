//! Items between brackets, parted by commas: all of JSON5, YAML's flow style, and TOML's arrays and
//! inline tables.
//!
//! A comment belongs to the line that it is on. So an item that is added after `"a": 1 // one` puts
//! its comma before the comment, and itself after it.

use std::ops::Range;

use cfg_loader::Node;

use super::difference::Operation;
use super::scan::Text;
use super::splice::Splice;
use super::style::Style;
use crate::route::Segment;

pub(super) struct Brackets<'a> {
    text: Text<'a>,
    /// All that is between the two brackets.
    inside: Range<usize>,
    items: Vec<Item>,
}

struct Item {
    range: Range<usize>,
    comma: Option<usize>,
}

impl Item {
    fn end_with_comma(&self) -> usize {
        self.comma.map_or(self.range.end, |comma| comma + 1)
    }
}

impl<'a> Brackets<'a> {
    /// The brackets that open at `open`, if any do.
    pub(super) fn at(text: Text<'a>, open: usize) -> Option<Self> {
        if !text.from(open).starts_with(['[', '{']) {
            return None;
        }
        let (mut items, mut at) = (Vec::new(), text.skip_blanks(open + 1));
        while !text.from(at).starts_with([']', '}']) {
            let range = at..text.item_end(at, &[',', ']', '}']);
            if range.is_empty() {
                return None;
            }
            at = text.skip_blanks(range.end);
            let mut comma = None;
            if text.from(at).starts_with(',') {
                (comma, at) = (Some(at), text.skip_blanks(at + 1));
            }
            items.push(Item { range, comma });
        }
        Some(Self { text, inside: open + 1..at, items })
    }

    /// Whether it is just `{}` or `[]`, and so has no layout to keep.
    pub(super) fn is_bare(&self) -> bool {
        self.text.all[self.inside.clone()].trim_matches(' ').is_empty()
    }

    /// The position among the items of the child of `holder`, whose brackets these are.
    pub(super) fn position(&self, holder: &Node, segment: &Segment) -> Option<usize> {
        match segment {
            Segment::Index(index) => Some(*index),
            Segment::Key(key) => {
                let start = holder.as_object()?.get_key_value(key)?.0.origin()?.range().start;
                self.items.iter().position(|item| item.range.start == start)
            }
        }
    }

    pub(super) fn item(&self, position: usize) -> Option<Range<usize>> {
        self.items.get(position).map(|item| item.range.clone())
    }

    /// Adds the child of `wanted` at `segment`, or removes that of `holder`.
    pub(super) fn change(
        &self,
        style: &Style<'_>,
        (holder, wanted): (&Node, &Node),
        segment: &Segment,
        operation: &Operation,
    ) -> Option<Vec<Splice>> {
        let Operation::Insert { before } = operation else {
            return self.remove(self.position(holder, segment)?);
        };
        let value = segment.child(wanted)?;
        Some(match segment {
            Segment::Index(index) => self.insert(*index, style, None, value),
            Segment::Key(key) => {
                let next = before.clone().and_then(|it| self.position(holder, &Segment::Key(it)));
                self.insert(next.unwrap_or(self.items.len()), style, Some(key), value)
            }
        })
    }

    fn insert(
        &self,
        position: usize,
        style: &Style<'_>,
        key: Option<&str>,
        value: &Node,
    ) -> Vec<Splice> {
        let (text, space) = (self.text, style.space);
        let item = |indent: Option<&str>| style.item(key, value, indent);
        let Some(neighbour) = self.items.get(position).or(self.items.last()) else {
            return vec![self.insert_first(style, item)];
        };
        let (start, indent) = (neighbour.range.start, text.indent(neighbour.range.start));
        // A member may follow a comment or a comma on its line, and still have that line to itself.
        let is_on_lines =
            text.starts_line(start) || (key.is_some() && self.has_own_line(neighbour));
        if position < self.items.len() {
            let previous = position.checked_sub(1).map(|previous| &self.items[previous]);
            let above =
                text.skip_comments(previous.map_or(self.inside.start, Item::end_with_comma));
            return vec![if !is_on_lines {
                Splice::insert(start, format!("{},{space}", item(None)))
            } else if text.ends_line(above) && (key.is_none() || !text.starts_line(start)) {
                Splice::insert(above, format!("\n{indent}{},", item(Some(indent))))
            } else {
                Splice::insert(start, format!("{},\n{indent}", item(Some(indent))))
            }];
        }
        let (end, comma) =
            (neighbour.end_with_comma(), if neighbour.comma.is_some() { "," } else { "" });
        let after = text.skip_comments(end);
        let new = if is_on_lines {
            Splice::insert(after, format!("\n{indent}{}{comma}", item(Some(indent))))
        } else {
            let at = if text.ends_line(after) { end } else { after };
            Splice::insert(at, format!("{space}{}{comma}", item(None)))
        };
        match neighbour.comma {
            Some(_) => vec![new],
            None => vec![Splice::insert(end, ","), new],
        }
    }

    fn has_own_line(&self, item: &Item) -> bool {
        let before = self.items.iter().rev().find(|other| other.range.end <= item.range.start);
        let end = before.map_or(self.inside.start, |other| other.range.end);
        self.text.all[end..item.range.start].contains('\n')
    }

    /// The first item, below any comments.
    fn insert_first(&self, style: &Style<'_>, item: impl Fn(Option<&str>) -> String) -> Splice {
        let (text, close) = (self.text, self.inside.end);
        if !text.starts_line(close) {
            return Splice::insert(close, item(None));
        }
        let indent = format!("{}{}", text.indent(close), style.unit);
        let comma = if style.has_trailing_commas { "," } else { "" };
        Splice::insert(text.line_start(close), format!("{indent}{}{comma}\n", item(Some(&indent))))
    }

    fn remove(&self, position: usize) -> Option<Vec<Splice>> {
        let (text, item) = (self.text, self.items.get(position)?);
        let (start, mut splices) = (item.range.start, Vec::new());
        let is_comma_below = text.ends_line(text.skip_comments(item.range.end));
        let end = if is_comma_below { item.range.end } else { item.end_with_comma() };
        let previous_comma = position.checked_sub(1).and_then(|it| self.items[it].comma);
        // Which other comma goes too, if none follows the item on its line.
        let loose_comma = match item.comma {
            Some(comma) if is_comma_below => previous_comma.or(Some(comma)),
            Some(_) => None,
            None => previous_comma,
        };
        let after = text.skip_comments(end);
        let first = match loose_comma {
            Some(comma) if comma < start && text.skip_spaces(comma + 1) == start => comma,
            Some(comma) => {
                splices.push(Splice::delete(comma..comma + 1));
                start
            }
            None => start,
        };
        let has_own_lines = text.starts_line(first) && text.ends_line(after);
        let gone = first..if has_own_lines { after } else { end };
        let around = [self.inside.start..gone.start, gone.end..self.inside.end];
        if around.into_iter().all(|range| text.all[range].trim().is_empty()) {
            return Some(vec![Splice::delete(self.inside.clone())]);
        }
        let is_followed = position + 1 < self.items.len() && !text.ends_line(after);
        splices.push(if has_own_lines {
            text.delete_lines(gone)
        } else if is_followed {
            Splice::delete(first..text.skip_spaces(end))
        } else {
            Splice::delete(text.back_over_spaces(first)..end)
        });
        Some(splices)
    }
}
