//! What a fold did to each value.

use std::collections::{BTreeSet, HashMap, HashSet};

use cfg_tree::{Node, Origin, Step};

use crate::Strategy;

/// A fold's result and how it came about. [`Rules::history`](crate::Rules::history) makes one.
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
    /// In the order in which they happened.
    events: Vec<Event>,
    /// For each pointer, the events at or above it in which either side had a value there. So one
    /// value's history costs nothing for the layers that left it alone.
    involved: HashMap<String, Vec<usize>>,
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
    /// The earlier values that were displaced at this pointer, newest first.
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

/// What chose a strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// A `"$key.inheritanceType"` directive, written here.
    Directive(Option<Origin>),
    /// A rule for the property or path.
    Rule,
    /// The default for the values' types.
    Default,
}

/// Two layers met at a key.
#[derive(Clone, Debug)]
pub(crate) struct Event {
    pub(crate) pointer: String,
    pub(crate) child: Node,
    pub(crate) action: Action,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Append { reason: Reason, inherited_elements: usize },
    Merge { reason: Reason },
    Replace { reason: Reason, old: Node },
    Custom { reason: Reason, strategy: Strategy, old: Node, new: Node },
    Delete { old: Node },
}

impl History {
    pub(crate) fn new(result: Node, events: Vec<Event>) -> Self {
        let mut involved = HashMap::<String, Vec<usize>>::new();
        for (index, Event { pointer, child, action }) in events.iter().enumerate() {
            let mut note = |pointer: &str, _: &Node| {
                let events = involved.entry(pointer.to_owned()).or_default();
                if events.last() != Some(&index) {
                    events.push(index);
                }
            };
            match action {
                Action::Append { inherited_elements, .. } => {
                    note(pointer, child);
                    for (position, (_, element)) in child.children().enumerate() {
                        visit(
                            element,
                            &format!("{pointer}/{}", inherited_elements + position),
                            &mut note,
                        );
                    }
                }
                Action::Merge { .. } => visit(child, pointer, &mut note),
                Action::Replace { old, .. } | Action::Delete { old } => {
                    [old, child].iter().for_each(|side| visit(side, pointer, &mut note));
                }
                Action::Custom { old, new, .. } => {
                    [old, new].iter().for_each(|side| visit(side, pointer, &mut note));
                }
            }
        }
        Self { result, events, involved }
    }

    /// The folded tree.
    pub fn result(&self) -> &Node {
        &self.result
    }

    /// The same history for a result that was edited after the fold.
    #[must_use]
    pub fn with_result(self, result: Node) -> Self {
        Self { result, ..self }
    }

    /// Explains the value at a JSON Pointer, or its deletion.
    pub fn explain(&self, pointer: &str) -> Option<Explanation> {
        let (mut overrides, mut decisions, mut deleted_by) = (Vec::new(), Vec::new(), None);
        for Event { pointer: at, child, action } in self.events_bearing_on(pointer) {
            let below = &pointer[at.len()..];
            let displaced = match action {
                Action::Append { .. } | Action::Merge { .. } => None,
                Action::Replace { old, .. } | Action::Delete { old } => old.pointer(below),
                Action::Custom { old, new, .. } => (old.pointer(below))
                    .filter(|old| new.pointer(below).is_none_or(|new| !new.is_same(old))),
            };
            if let Some(displaced) = displaced {
                overrides.push(displaced.clone());
                deleted_by = matches!(action, Action::Delete { .. }).then_some(child);
            }
            let (strategy, reason) = match action {
                Action::Append { reason, inherited_elements }
                    if is_told(*inherited_elements, child, below, decisions.is_empty()) =>
                {
                    (Strategy::Append, reason)
                }
                // A merge that leaves the value alone is told only to say why it survived.
                Action::Merge { reason }
                    if decisions.is_empty() || child.pointer(below).is_some() =>
                {
                    (Strategy::Merge, reason)
                }
                Action::Replace { reason, .. } if displaced.or(child.pointer(below)).is_some() => {
                    (Strategy::Replace, reason)
                }
                Action::Custom { reason, strategy, .. } => (strategy.clone(), reason),
                _ => continue,
            };
            let origin = child.origin().cloned();
            decisions.push(Decision {
                pointer: at.clone(),
                origin,
                strategy,
                reason: reason.clone(),
            });
        }
        overrides.reverse();
        decisions.reverse();
        let present = self.result.pointer(pointer);
        Some(Explanation {
            pointer: pointer.to_owned(),
            value: present.or(deleted_by)?.clone(),
            deleted: present.is_none(),
            overrides,
            decisions,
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
        let mut told = HashSet::new();
        for event in &self.events {
            if matches!(event.action, Action::Delete { .. }) && told.insert(&event.pointer) {
                let deletion = self.explain(&event.pointer);
                explanations.extend(deletion.filter(|each| each.deleted));
            }
        }
        explanations
    }

    /// The events that involve `pointer`, and the first at each container above it, which may be
    /// why it survived.
    fn events_bearing_on(&self, pointer: &str) -> impl Iterator<Item = &Event> {
        let involved = |pointer: &str| self.involved.get(pointer).into_iter().flatten().copied();
        let first_above = pointer.match_indices('/').filter_map(|(end, _)| {
            let container = &pointer[..end];
            involved(container).find(|&index| self.events[index].pointer == container)
        });
        let indices: BTreeSet<usize> = involved(pointer).chain(first_above).collect();
        indices.into_iter().map(|index| &self.events[index])
    }
}

/// Calls `each` on `node` and all below it, in document order.
fn visit(node: &Node, pointer: &str, each: &mut impl FnMut(&str, &Node)) {
    each(pointer, node);
    for (step, child) in node.children() {
        visit(child, &format!("{pointer}{}", Step::pointer([step])), each);
    }
}

/// An append is told for its array, and for the elements that it `added`. For the `inherited`
/// ones it is told only if `is_first`, to say why they survived.
fn is_told(inherited: usize, added: &Node, below: &str, is_first: bool) -> bool {
    let index = below.split('/').nth(1).and_then(|index| index.parse::<usize>().ok());
    let first = if is_first { 0 } else { inherited };
    let end = inherited + added.as_array().map_or(0, <[Node]>::len);
    index.is_none_or(|index| (first..end).contains(&index))
}
