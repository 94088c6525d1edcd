//! One difference, in YAML.
//!
//! The tree places an alias's value at its anchor, and so too the members that `<<` brings. The
//! route is therefore walked through the text, a [`Slot`] at a time, and stops at the first value
//! that is written elsewhere. That value is then written out where it is used: with `a: &x {n: 1}`
//! and `b: *x`, a new `/b/n` makes `b` a mapping of its own, and `a` stays.

use std::ops::Range;

use cfg_loader::Node;

use super::brackets::Brackets;
use super::difference::{Difference, Operation};
use super::scan::Text;
use super::splice::Splice;
use super::style::Style;
use super::yaml_block::{self, Block, Mark};
use crate::route::{Segment, has_children, is_container, span};

/// A value's place in the text.
struct Slot<'a> {
    node: &'a Node,
    /// With its anchor and tag. For an alias, the alias.
    range: Range<usize>,
    is_alias: bool,
    /// The `:` or `-` before it, unless it is the root or in brackets.
    mark: Option<Mark>,
    /// Where its member or element starts.
    start: usize,
}

pub(super) fn splices(
    text: Text<'_>,
    root: &Node,
    wanted: &Node,
    difference: &Difference,
) -> Option<Vec<Splice>> {
    let yaml = Yaml { text, root };
    let mut slot = Slot { node: root, range: span(root), is_alias: false, mark: None, start: 0 };
    let mut wanted = wanted;
    for segment in &difference.holder {
        let Some(child) = yaml.child(&slot, segment) else {
            return yaml.shadow(&slot, wanted, segment);
        };
        wanted = segment.child(wanted)?;
        let is_bare = yaml.brackets(&child).is_some_and(|brackets| brackets.is_bare());
        // In brackets, `[a: 1]` holds a mapping that has none of its own.
        let is_pair = child.mark.is_none() && yaml.brackets(&child).is_none();
        if child.is_alias || is_bare || is_pair {
            return Some(yaml.replace(slot.node, &child, wanted));
        }
        slot = child;
    }
    let Difference { segment, operation, .. } = difference;
    match (operation, yaml.child(&slot, segment)) {
        (Operation::Replace, Some(child)) => {
            Some(yaml.replace(slot.node, &child, segment.child(wanted)?))
        }
        (Operation::Replace, None) => yaml.shadow(&slot, wanted, segment),
        _ => yaml.change(&slot, wanted, segment, operation),
    }
}

struct Yaml<'a> {
    text: Text<'a>,
    root: &'a Node,
}

impl<'a> Yaml<'a> {
    /// `None` if the child is not written in `holder`.
    fn child(&self, holder: &Slot<'a>, segment: &Segment) -> Option<Slot<'a>> {
        let (text, node) = (self.text, segment.child(holder.node)?);
        let brackets = self.brackets(holder);
        let first = self.content_start(holder);
        let (start, after_mark) = match (segment, &brackets) {
            (Segment::Key(key), _) => {
                let key = holder.node.as_object()?.get_key_value(key)?.0.origin()?.range();
                // An explicit key has a `?` before it.
                let start = match text.all[..text.back_over_spaces(key.start)].strip_suffix('?') {
                    Some(before) if brackets.is_none() => before.len(),
                    _ => key.start,
                };
                let is_own = match &brackets {
                    Some(brackets) => brackets.position(holder.node, segment).is_some(),
                    None => start >= first && text.column(start) == text.column(first),
                };
                let colon = text.skip_blanks(key.end);
                if !is_own || !text.from(colon).starts_with(':') {
                    return None;
                }
                (start, colon + 1)
            }
            (Segment::Index(index), Some(brackets)) => {
                let start = brackets.item(*index)?.start;
                (start, start)
            }
            (Segment::Index(index), None) => {
                let mut dash = first;
                for earlier in &holder.node.as_array()?[..*index] {
                    dash = text.skip_blanks(self.value_range(earlier, self.after_dash(dash)?).end);
                }
                (dash, self.after_dash(dash)?)
            }
        };
        let mark = match brackets {
            Some(_) => None,
            None => {
                let is_dash = matches!(segment, Segment::Index(_));
                Some(Mark { end: after_mark, column: text.column(start), is_dash })
            }
        };
        let range = self.value_range(node, after_mark);
        Some(Slot { node, is_alias: range != span(node), range, mark, start })
    }

    fn after_dash(&self, dash: usize) -> Option<usize> {
        if self.text.from(dash).starts_with('-') { Some(dash + 1) } else { None }
    }

    /// The text of the value that follows `at`. An anchor always comes before its aliases.
    fn value_range(&self, node: &Node, at: usize) -> Range<usize> {
        if span(node).start >= at {
            return span(node);
        }
        let start = self.text.skip_blanks(at);
        start..yaml_block::word_end(self.text, start)
    }

    /// Where a container's first key, dash or bracket is.
    fn content_start(&self, slot: &Slot<'_>) -> usize {
        let (text, mut at) = (self.text, slot.range.start);
        loop {
            let end = yaml_block::properties_end(text, at);
            let next = text.skip_blanks(end);
            if end == at {
                return at;
            } else if text.ends_line(text.skip_comments(end)) {
                at = next;
            } else {
                // On a key's line, they are that key's.
                return if text.from(next).starts_with(['[', '{']) { next } else { at };
            }
        }
    }

    fn brackets(&self, slot: &Slot<'_>) -> Option<Brackets<'a>> {
        Brackets::at(self.text, self.content_start(slot))
    }

    fn replace(&self, holder: &Node, slot: &Slot<'_>, value: &Node) -> Vec<Splice> {
        let (text, range) = (self.text, slot.range.clone());
        let style = Style::new(text, self.root, holder, Some(slot.node));
        let Some(mark) = slot.mark else {
            let start = text.skip_spaces(yaml_block::anchor_end(text, range.start)).min(range.end);
            let gap = if range.is_empty() { " " } else { "" };
            return vec![Splice::replace(
                start..range.end,
                gap.to_owned() + &style.value(value, None),
            )];
        };
        let block = Block { text, style: &style };
        // `[]` is the only way to write an empty list, so only its siblings tell of its style.
        let is_flow = !slot.is_alias && has_children(slot.node) && self.brackets(slot).is_some();
        // After `- &a`, a mapping's first key would take the anchor for its own.
        let is_anchored = mark.is_dash && yaml_block::anchor_end(text, mark.end) > mark.end;
        if (is_flow || is_anchored) && is_container(value) {
            return block.replace(mark, range, &format!(" {}", style.value(value, None)));
        }
        let is_below =
            text.starts_line(range.start) && !text.from(range.start).starts_with(['|', '>', '&']);
        if is_below && !is_container(slot.node) && !is_container(value) {
            return vec![Splice::replace(range, style.scalar(value, false))];
        }
        if slot.is_alias
            && text.all.contains("<<:")
            && let Some(changed) = changed_members(slot.node, value)
        {
            let new = block.merged(mark, &text.all[range.clone()], &changed);
            return block.replace(mark, range, &new);
        }
        let literal = block.literal(mark, range.clone(), value);
        block.replace(mark, range, &literal.unwrap_or_else(|| block.value(mark, value)))
    }

    /// Gives a mapping a key of its own, over the one that `<<` brings.
    fn shadow(&self, slot: &Slot<'a>, wanted: &Node, segment: &Segment) -> Option<Vec<Splice>> {
        match segment {
            Segment::Key(_) if self.text.all[slot.range.clone()].contains("<<") => {
                self.change(slot, wanted, segment, &Operation::Insert { before: None })
            }
            _ => None,
        }
    }

    /// Adds or removes a child.
    fn change(
        &self,
        slot: &Slot<'a>,
        wanted: &Node,
        segment: &Segment,
        operation: &Operation,
    ) -> Option<Vec<Splice>> {
        let text = self.text;
        let style = Style::new(text, self.root, slot.node, None);
        if let Some(brackets) = self.brackets(slot) {
            return brackets.change(&style, (slot.node, wanted), segment, operation);
        }
        let Operation::Insert { before } = operation else { return self.remove(slot, segment) };
        let block = Block { text, style: &style };
        let column = text.column(self.content_start(slot));
        let (key, previous_end, next) = match segment {
            Segment::Key(key) => {
                (Some(key.as_str()), slot.range.end, before.clone().map(Segment::Key))
            }
            Segment::Index(0) => (None, 0, Some(Segment::Index(0))),
            Segment::Index(index) => {
                (None, self.child(slot, &Segment::Index(index - 1))?.range.end, None)
            }
        };
        let entry = block.entry(key, segment.child(wanted)?, column);
        let indent = " ".repeat(column);
        Some(vec![match next.and_then(|next| self.child(slot, &next)) {
            Some(next) => Splice::insert(next.start, format!("{entry}\n{indent}")),
            None if slot.range.is_empty() => text.append_lines(&entry),
            None => {
                Splice::insert(block.entry_end(previous_end, column), format!("\n{indent}{entry}"))
            }
        }])
    }

    fn remove(&self, holder: &Slot<'a>, segment: &Segment) -> Option<Vec<Splice>> {
        let (text, child) = (self.text, self.child(holder, segment)?);
        let entry = child.start..child.range.end;
        let is_only = entry.start == self.content_start(holder) && entry.end >= holder.range.end;
        let empty = if holder.node.as_array().is_some() { "[]" } else { "{}" };
        Some(match holder.mark {
            Some(mark) if is_only && text.starts_line(entry.start) => {
                let at = yaml_block::properties_end(text, mark.end);
                vec![Splice::insert(at, format!(" {empty}")), text.delete_lines(entry)]
            }
            Some(_) if is_only => {
                vec![Splice::replace(entry.start..text.line_end(entry.end), empty)]
            }
            _ if text.starts_line(entry.start) => vec![text.delete_lines(entry)],
            // It shares its line with a dash, which the next entry moves up to.
            _ => {
                let below = text.from(text.line_end(entry.end)).trim_start();
                vec![Splice::delete(entry.start..text.all.len() - below.len())]
            }
        })
    }
}

/// The members in which the mapping `new` differs from `old`, if it has all of its keys.
fn changed_members(old: &Node, new: &Node) -> Option<Node> {
    let (old, mut new) = (old.as_object()?, new.as_object()?.clone());
    if !old.keys().all(|key| new.contains_key(key.as_str())) {
        return None;
    }
    new.retain(|key, value| old.get(key.as_str()) != Some(value));
    Some(new.into())
}
