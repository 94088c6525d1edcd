//! The steps that turn one tree into another.

use cfg_loader::{Node, Object};

use crate::route::Segment;

/// A value that differs in more places is replaced whole, since each step parses the file again.
const MOST_STEPS: usize = 200;

/// One step. An index counts the elements as they are once the steps before it are done.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Difference {
    /// The route to the container.
    pub(super) holder: Vec<Segment>,
    pub(super) segment: Segment,
    pub(super) operation: Operation,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Operation {
    Replace,
    /// A member goes before this key, or with none, last.
    Insert {
        before: Option<String>,
    },
    Remove,
}

impl Difference {
    pub(super) fn route(&self) -> Vec<Segment> {
        self.holder.iter().chain([&self.segment]).cloned().collect()
    }
}

/// The steps from the object `old` to the object `new`. The order of keys is no difference.
pub(super) fn differences(old: &Node, new: &Node) -> Vec<Difference> {
    let mut comparison = Comparison { holder: Vec::new(), steps: Vec::new() };
    if let (Some(old), Some(new)) = (old.as_object(), new.as_object()) {
        comparison.objects(old, new);
    }
    comparison.steps
}

struct Comparison {
    holder: Vec<Segment>,
    steps: Vec<Difference>,
}

impl Comparison {
    fn values(&mut self, segment: Segment, old: &Node, new: &Node) {
        if old == new {
            return;
        }
        let count = self.steps.len();
        self.holder.push(segment.clone());
        if let (Some(old), Some(new)) = (old.as_object(), new.as_object()) {
            self.objects(old, new);
        } else if let (Some(old), Some(new)) = (old.as_array(), new.as_array()) {
            self.lists(old, new);
        }
        self.holder.pop();
        if !(1..=MOST_STEPS).contains(&(self.steps.len() - count)) {
            self.steps.truncate(count);
            self.push(segment, Operation::Replace);
        }
    }

    /// Removals come last, so that new members still have the old ones to take their style from.
    fn objects(&mut self, old: &Object, new: &Object) {
        let mut kept = new.keys().filter(|key| old.contains_key(key.as_str())).peekable();
        for (key, value) in new {
            let segment = Segment::Key(key.to_string());
            if let Some(old) = old.get(key.as_str()) {
                kept.next();
                self.values(segment, old, value);
            } else {
                let before = kept.peek().map(|key| key.to_string());
                self.push(segment, Operation::Insert { before });
            }
        }
        for key in old.keys().filter(|key| !new.contains_key(key.as_str())) {
            self.push(Segment::Key(key.to_string()), Operation::Remove);
        }
    }

    /// An element that both lists have keeps its text, and so its comment.
    fn lists(&mut self, mut old: &[Node], mut new: &[Node]) {
        let (mut index, limit) = (0, self.steps.len() + MOST_STEPS);
        while self.steps.len() <= limit {
            let is_insertion = match (old, new) {
                ([], []) => return,
                ([], _) => true,
                (_, []) => false,
                ([first, old_rest @ ..], [wanted, new_rest @ ..]) => {
                    if first != wanted && new.len() > old.len() && is_ahead(first, new, old.len()) {
                        true
                    } else if first != wanted
                        && old.len() > new.len()
                        && is_ahead(wanted, old, new.len())
                    {
                        false
                    } else {
                        self.values(Segment::Index(index), first, wanted);
                        (old, new, index) = (old_rest, new_rest, index + 1);
                        continue;
                    }
                }
            };
            if is_insertion {
                self.push(Segment::Index(index), Operation::Insert { before: None });
                (new, index) = (&new[1..], index + 1);
            } else {
                self.push(Segment::Index(index), Operation::Remove);
                old = &old[1..];
            }
        }
    }

    fn push(&mut self, segment: Segment, operation: Operation) {
        self.steps.push(Difference { holder: self.holder.clone(), segment, operation });
    }
}

/// Whether `longer` has `element` soon enough for the rest of a list of `shorter` elements to fit.
fn is_ahead(element: &Node, longer: &[Node], shorter: usize) -> bool {
    longer[..=longer.len() - shorter].contains(element)
}
