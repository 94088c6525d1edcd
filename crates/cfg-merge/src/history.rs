//! Why each value of a fold is what it is.
//!
//! The fold logs an event for each thing that it does: it adds a value, replaces one, deletes one,
//! or combines two containers. A history indexes the events by the pointers that they wrote or
//! removed, so explaining a value costs nothing for the layers that left it alone.
//!
//! Take the layers `{"o": {"a": 1, "b": 1}}` and `{"o": {"a": 2}}`, with `o` merged:
//!
//! | Event | Action | At | Part of | Indexed under |
//! | --- | --- | --- | --- | --- |
//! | 0 | add | the root | | `/o`, `/o/a`, `/o/b` |
//! | 1 | combine, by `merge` | `/o` | | `/o` |
//! | 2 | `replace` 1 with 2 | `/o/a` | event 1 | `/o/a` |
//!
//! `/o/a` has events 0 and 2. Event 2 gives what it overrides, and its decisions are event 2 and
//! the merge that event 2 is part of. `/o/b` has only event 0, where nothing was decided. A reader
//! still wants to know why it survived, so it gets the first later decision above it: event 1.
//!
//! Only `union` moves values. It turns `[a, a, b]` into `[a, b]`, so `b` is at `/1` in later events
//! and at `/2` in earlier ones. Events are therefore read from the newest, and the pointer is
//! renumbered at each such union.

use std::collections::{BTreeSet, HashMap, HashSet};

use cfg_tree::{Diagnostic, Node, Origin, Step};

use crate::event::{Action, Event, Reason};
use crate::strategy::Strategy;

/// A fold's result and how it came about. [`Rules::history`](crate::Rules::history) and
/// [`Rules::replay`](crate::Rules::replay) make one.
///
/// ```
/// use cfg_merge::{Node, Rules};
/// use serde_json::json;
///
/// let layers = [json!({"level": 1}), json!({"level": 2}), json!({"level": 3})].map(Node::from);
/// let level = Rules::heft().history(&layers)?.explain("/level").unwrap();
/// assert_eq!(level.value, Node::from(3));
/// assert_eq!(level.overrides, [Node::from(2), Node::from(1)]);
/// # Ok::<(), cfg_merge::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct History {
    result: Node,
    errors: Vec<Diagnostic>,
    /// In the order in which they happened.
    events: Vec<Event>,
    /// The events that wrote or removed a value at each pointer.
    changes: EventsByPointer,
    /// The events that combined two containers at each pointer.
    combinations: EventsByPointer,
    /// The unions that removed inherited elements from the array at each pointer.
    renumberings: EventsByPointer,
}

/// Why one value is what it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The value's JSON Pointer.
    pub pointer: String,
    /// The value, which knows its origin and original. For a deleted key, the `null`.
    pub value: Node,
    /// Whether a `null` deleted it and nothing set it again.
    pub deleted: bool,
    /// The earlier values that were displaced at this pointer, newest first. A default comes last.
    pub overrides: Vec<Node>,
    /// The strategies that bore on it, newest first. There are none if no two layers met here
    /// or above.
    pub decisions: Vec<Decision>,
}

/// A strategy that was applied, and why.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decision {
    /// Where it was applied: the value's own pointer, or that of a container above it.
    pub pointer: String,
    /// Where the later layer wrote its side.
    pub origin: Option<Origin>,
    /// The strategy. `Combine` shows as the one that fitted.
    pub strategy: Strategy,
    /// What chose it.
    pub reason: Reason,
}

/// An event that wrote or removed a value, and the pointer that the value had at the time.
struct Change {
    event: usize,
    pointer: String,
}

impl History {
    pub(crate) fn new(result: Node, events: Vec<Event>, errors: Vec<Diagnostic>) -> Self {
        let mut history = Self { result, errors, ..Self::default() };
        for (index, Event { pointer, child, action, .. }) in events.iter().enumerate() {
            let changed: &[&Node] = match action {
                Action::Add | Action::Repeat | Action::UnusedDefault => &[child],
                Action::Replace { old } | Action::Delete { old } => &[old, child],
                Action::Custom { old, new } => &[old, new],
                Action::Combine { removed } => {
                    history.changes.insert(pointer, index);
                    history.combinations.insert(pointer, index);
                    if !removed.is_empty() {
                        history.renumberings.insert(pointer, index);
                    }
                    &[]
                }
            };
            for value in changed {
                visit(value, pointer, &mut |pointer, _| history.changes.insert(pointer, index));
            }
        }
        Self { events, ..history }
    }

    /// The folded tree.
    pub fn result(&self) -> &Node {
        &self.result
    }

    /// The errors that [`Rules::replay`](crate::Rules::replay) went on past, in order.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }

    /// The same history for a result that was edited after the fold.
    #[must_use]
    pub fn with_result(self, result: Node) -> Self {
        Self { result, ..self }
    }

    /// Explains the value at a JSON Pointer, or its deletion.
    pub fn explain(&self, pointer: &str) -> Option<Explanation> {
        let changes = self.changes_to(pointer);
        let present = self.result.pointer(pointer);
        let value = present.or_else(|| self.deleting_null(&changes))?;
        let displaced = changes.iter().filter_map(|change| self.displaced_by(change));
        let defaults = changes.iter().rev().filter_map(|change| self.unused_default(change));
        Some(Explanation {
            pointer: pointer.to_owned(),
            value: value.clone(),
            deleted: present.is_none(),
            overrides: displaced.chain(defaults).cloned().collect(),
            decisions: self.decisions(&changes),
        })
    }

    /// Explains each leaf (a scalar, or an empty container below the root) in document order, then
    /// each key that a `null` deleted and nothing set again.
    pub fn explain_all(&self) -> Vec<Explanation> {
        let mut explanations = Vec::new();
        visit(&self.result, "", &mut |pointer, node| {
            if !pointer.is_empty() && node.children().next().is_none() {
                explanations.extend(self.explain(pointer));
            }
        });
        let mut seen = HashSet::new();
        for event in &self.events {
            if matches!(event.action, Action::Delete { .. }) && seen.insert(&event.pointer) {
                let deletion = self.explain(&event.pointer);
                explanations.extend(deletion.filter(|each| each.deleted));
            }
        }
        explanations
    }

    /// The changes to the value that is now at `pointer`, newest first.
    fn changes_to(&self, pointer: &str) -> Vec<Change> {
        let mut changes = Vec::new();
        let (mut pointer, mut end) = (pointer.to_owned(), self.events.len());
        loop {
            let union = containers(&pointer)
                .filter_map(|array| self.renumberings.between(array, 0, end).last().copied())
                .max();
            for &event in self.changes.between(&pointer, union.unwrap_or(0), end).iter().rev() {
                changes.push(Change { event, pointer: pointer.clone() });
                // What was once at this index was another element.
                if self.adds_an_element_with_identity(&self.events[event]) {
                    return changes;
                }
            }
            let Some(union) = union else { return changes };
            pointer = pointer_before(&self.events[union], &pointer);
            end = union;
        }
    }

    /// Whether `union` or `mergeBy` added an element. They tell elements apart by value or by key,
    /// where the other strategies know only positions.
    fn adds_an_element_with_identity(&self, event: &Event) -> bool {
        let choice = event.within.and_then(|array| self.events[array].choice.as_ref());
        matches!(event.action, Action::Add)
            && matches!(choice, Some((Strategy::Union | Strategy::MergeBy(_), _)))
    }

    /// The change's event, and the rest of the way from the event's pointer to the value.
    fn locate<'c>(&self, change: &'c Change) -> (&Event, &'c str) {
        let event = &self.events[change.event];
        (event, &change.pointer[event.pointer.len()..])
    }

    fn displaced_by(&self, change: &Change) -> Option<&Node> {
        let (event, below) = self.locate(change);
        match &event.action {
            Action::Replace { old } | Action::Delete { old } => old.pointer(below),
            Action::Custom { old, new } => match (old.pointer(below), new.pointer(below)) {
                (Some(old), Some(new)) if old.is_same(new) => None,
                (old, _) => old,
            },
            _ => None,
        }
    }

    fn unused_default(&self, change: &Change) -> Option<&Node> {
        match self.locate(change) {
            (Event { action: Action::UnusedDefault, child, .. }, below) => child.pointer(below),
            _ => None,
        }
    }

    /// The `null` that removed the value, if that is how it last went.
    fn deleting_null(&self, changes: &[Change]) -> Option<&Node> {
        let last = changes.iter().find(|change| self.displaced_by(change).is_some())?;
        match &self.events[last.event] {
            Event { action: Action::Delete { .. }, child, .. } => Some(child),
            _ => None,
        }
    }

    fn decisions(&self, changes: &[Change]) -> Vec<Decision> {
        let mut deciding = BTreeSet::new();
        for change in changes {
            let event = &self.events[change.event];
            // A deletion is no strategy, but the merges that led to it are.
            let enclosing = std::iter::successors(event.within, |&up| self.events[up].within);
            deciding.extend(enclosing);
            if event.choice.is_some() {
                deciding.insert(change.event);
            }
        }
        if let Some(survived) = changes.last().and_then(|first| self.first_survived(first))
            && deciding.first().is_none_or(|&first| survived < first)
        {
            deciding.insert(survived);
        }
        let decision = |index: usize| {
            let Event { pointer, child, choice, .. } = &self.events[index];
            let (strategy, reason) = choice.clone()?;
            let origin = child.origin().cloned();
            Some(Decision { pointer: pointer.clone(), origin, strategy, reason })
        };
        deciding.into_iter().rev().filter_map(decision).collect()
    }

    /// The first event after `change` that combined a container above the value with another.
    fn first_survived(&self, change: &Change) -> Option<usize> {
        let later = |container| self.combinations.between(container, change.event, usize::MAX);
        containers(&change.pointer).filter_map(|container| later(container).first().copied()).min()
    }
}

/// Indices of events, in ascending order for each pointer.
#[derive(Clone, Debug, Default)]
struct EventsByPointer(HashMap<String, Vec<usize>>);

impl EventsByPointer {
    fn insert(&mut self, pointer: &str, event: usize) {
        let events = self.0.entry(pointer.to_owned()).or_default();
        if events.last() != Some(&event) {
            events.push(event);
        }
    }

    fn between(&self, pointer: &str, start: usize, end: usize) -> &[usize] {
        let events = self.0.get(pointer).map_or(&[][..], Vec::as_slice);
        let position = |bound| events.partition_point(|&event| event < bound);
        &events[position(start)..position(end)]
    }
}

/// The pointers of the containers above `pointer`: `""` and `/a` for `/a/b`.
fn containers(pointer: &str) -> impl Iterator<Item = &str> {
    pointer.match_indices('/').map(|(slash, _)| &pointer[..slash])
}

/// What `pointer`, which leads into the array of `union`, was before the union removed elements.
fn pointer_before(union: &Event, pointer: &str) -> String {
    let below = &pointer[union.pointer.len() + 1..];
    let (index, rest) = below.split_at(below.find('/').unwrap_or(below.len()));
    let (Action::Combine { removed }, Ok(index)) = (&union.action, index.parse::<usize>()) else {
        return pointer.to_owned();
    };
    // `removed[n] - n` elements were kept before the nth removal. That never decreases, so a
    // binary search counts the removals that came before this element.
    let (mut low, mut high) = (0, removed.len());
    while low < high {
        let middle = low.midpoint(high);
        if removed[middle] - middle <= index {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    format!("{}/{}{rest}", union.pointer, index.saturating_add(low))
}

/// Calls `each` on `node` and all below it, in document order.
fn visit(node: &Node, pointer: &str, each: &mut impl FnMut(&str, &Node)) {
    each(pointer, node);
    for (step, child) in node.children() {
        visit(child, &format!("{pointer}{}", Step::pointer([step])), each);
    }
}
