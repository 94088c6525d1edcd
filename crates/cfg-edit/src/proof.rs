//! Whether a config, loaded with an edit, is as promised.

use std::path::Path;

use cfg_loader::{Config, Diagnostic, Node, Partial};

use crate::goal::Goal;
use crate::route::{Segment, follow, pointer};
use crate::supplier::{Supplier, hidden_value};

/// Where a result first departs from the promise.
pub(crate) struct Mismatch {
    /// How much of the goal's route leads there: all of it, if the value itself is wrong.
    pub(crate) depth: usize,
    /// The child there that should not have changed, if one is to blame.
    pub(crate) child: Option<Segment>,
}

pub(crate) struct Proof<'a> {
    pub(crate) goal: &'a Goal,
    pub(crate) before: &'a Partial,
    pub(crate) after: &'a Partial,
    /// The real path of the file that is edited.
    pub(crate) file: &'a Path,
}

impl Proof<'_> {
    /// The outermost one.
    pub(crate) fn mismatch(&self) -> Option<Mismatch> {
        let hidden = self.lost_hidden_value(self.before.best_effort().tree(), &mut Vec::new());
        self.visible_mismatch().into_iter().chain(hidden).min_by_key(|mismatch| mismatch.depth)
    }

    fn visible_mismatch(&self) -> Option<Mismatch> {
        let Goal { route, value, expected } = self.goal;
        let config = self.after.best_effort();
        for (depth, segment) in route.iter().enumerate() {
            let expected = follow(expected, &route[..depth])?;
            let Some(actual) = follow(config.tree(), &route[..depth]) else {
                return Some(Mismatch { depth, child: None });
            };
            let is_exempt = !self.goal.removes_an_element() || depth + 1 < route.len();
            let children = expected.children().chain(actual.children());
            let mut children = children.map(|(step, _)| Segment::from(step));
            let child = children.find(|child| {
                !(is_exempt && child == segment) && child.child(expected) != child.child(actual)
            });
            if child.is_some() || expected.kind() != actual.kind() {
                return Some(Mismatch { depth, child });
            }
        }
        let is_right = self.goal.removes_an_element()
            || self.is_as_wanted(value.as_ref(), follow(config.tree(), route));
        if is_right { None } else { Some(Mismatch { depth: route.len(), child: None }) }
    }

    /// Whether `actual` is what the loader makes of `wanted`: a path is resolved, a `null` may
    /// delete its key, and a default fills a gap.
    fn is_as_wanted(&self, wanted: Option<&Node>, actual: Option<&Node>) -> bool {
        let Some(actual) = actual else { return wanted.is_none_or(Node::is_null) };
        let is_default = Supplier::of(self.after.best_effort(), actual) == Supplier::Default;
        let Some(wanted) = wanted else { return is_default };
        let is_written_here = actual.origin().is_some_and(|origin| origin.file() == self.file);
        if wanted == actual
            || (is_written_here && actual.original() == Some(wanted))
            || (is_default && wanted.is_null())
        {
            return true;
        }
        if let (Some(wanted), Some(actual)) = (wanted.as_array(), actual.as_array()) {
            let is_right = |(wanted, actual)| self.is_as_wanted(Some(wanted), Some(actual));
            return wanted.len() == actual.len() && wanted.iter().zip(actual).all(is_right);
        }
        let (Some(wanted), Some(actual)) = (wanted.as_object(), actual.as_object()) else {
            return false;
        };
        wanted.keys().chain(actual.keys()).map(|key| key.as_str()).all(|key| {
            let is_directive = key.ends_with(".inheritanceType") && !actual.contains_key(key);
            is_directive || self.is_as_wanted(wanted.get(key), actual.get(key))
        })
    }

    /// A value that a variable hides today must still be there tomorrow, when it is not set.
    fn lost_hidden_value(&self, node: &Node, route: &mut Vec<Segment>) -> Option<Mismatch> {
        let (before, after) = (self.before.best_effort(), self.after.best_effort());
        let depth =
            route.iter().zip(&self.goal.route).take_while(|(one, other)| one == other).count();
        if depth + usize::from(self.goal.removes_an_element()) >= self.goal.route.len() {
            return None;
        }
        if depth < route.len()
            && Supplier::of(before, node).is_on_top()
            && hidden_value(before, route) != hidden_value(after, route)
        {
            return Some(Mismatch { depth, child: Some(route[depth].clone()) });
        }
        node.children().find_map(|(step, child)| {
            route.push(step.into());
            let lost = self.lost_hidden_value(child, route);
            route.pop();
            lost
        })
    }

    /// The errors that the config did not have before. One in the new value is new, even if the old
    /// value had the same.
    pub(crate) fn new_errors(&self) -> Vec<Diagnostic> {
        let mut known: Vec<_> = self.before.errors().iter().collect();
        let value = self.goal.value.as_ref().and(self.actual()).and_then(Node::origin);
        let is_new = |error: &&Diagnostic| {
            let is_in_value = error.origin().zip(value).is_some_and(|(place, value)| {
                place.source() == value.source() && value.range().contains(&place.range().start)
            });
            let is_same =
                |old: &&Diagnostic| old.code() == error.code() && wording(old) == wording(error);
            let old = known.iter().position(is_same).map(|index| known.swap_remove(index));
            is_in_value || old.is_none()
        };
        self.after.errors().iter().filter(is_new).cloned().collect()
    }

    /// The value that is now at the pointer.
    pub(crate) fn actual(&self) -> Option<&Node> {
        follow(self.after.best_effort().tree(), &self.goal.route)
    }

    /// The refusal, if it is of no use to write the value in another way: something that is laid
    /// over the layers supplies it.
    pub(crate) fn overridden(&self) -> Option<Diagnostic> {
        let value = self.actual()?;
        let origin = value.origin()?;
        match Supplier::of(self.after.best_effort(), value) {
            Supplier::Assignment => {
                let name = origin.source().name()?;
                let error = self.goal.refusal(&format!("`{name}` sets it, over all files"));
                Some(error.at(origin).with_help(format!("edit the config without `{name}`")))
            }
            Supplier::Override => Some(
                (self.goal.refusal("an override sets it for this source file").at(origin))
                    .with_help("pass `--at-origin` to change that override"),
            ),
            Supplier::Default | Supplier::Layer => None,
        }
    }

    /// Tells of a mismatch that no way of writing the value has mended.
    pub(crate) fn refusal(&self, mismatch: &Mismatch) -> Diagnostic {
        let goal = self.goal;
        let (before, after) = (self.before.best_effort(), self.after.best_effort());
        let place = |config: &Config, route| follow(config.tree(), route)?.origin().cloned();
        let is_deleted = goal.value.as_ref().is_none_or(Node::is_null);
        if !is_deleted && goal.route[0].child(after.tree()).is_none() {
            return not_merged(goal).in_file(self.file);
        }
        if mismatch.depth < goal.route.len() {
            let mut other = goal.route[..mismatch.depth].to_vec();
            other.extend(mismatch.child.clone());
            let error = goal.refusal(&format!("that would change `{}` too", pointer(&other)));
            let error = error.at(place(before, &other).as_ref()).in_file(self.file);
            return error
                .with_help("edit the file by hand, or try `--at-origin` if it is inherited");
        }
        let error = match (self.actual(), &goal.value) {
            (Some(_), None) => goal
                .refusal("a parent supplies it, and here `null` does not delete it")
                .with_help("pass `--at-origin` to remove it from that parent"),
            (Some(actual), Some(_)) => goal
                .refusal(&format!("it would load as {actual}"))
                .with_help("what a parent supplies can be changed there, with `--at-origin`"),
            (None, _) => not_merged(goal),
        };
        error.at(place(before, &goal.route).as_ref()).in_file(self.file)
    }
}

pub(crate) fn not_merged(goal: &Goal) -> Diagnostic {
    goal.refusal("the loader keeps it out of the merged config")
        .with_help("a key such as `extends` or `$schema` is edited by hand")
}

/// A message less its digits, since removing an element renumbers the faults after it.
fn wording(error: &Diagnostic) -> String {
    error.message().replace(|c: char| c.is_ascii_digit(), "")
}
