//! The fold itself.
//!
//! A layer is merged into the result so far, in place, key by key. [`Fold::member`] chooses what
//! happens to one key, and [`Fold::apply`] does it. Strict and partial folds are this one walk:
//! they differ only in what [`Fold::report`] does with an error.

mod arrays;
mod steps;

use std::collections::BTreeSet;

use cfg_tree::{Code, Diagnostic, Kind, Node, Origin, Report, Step};

use crate::data::{Data, Members};
use crate::directive::{self, Directives};
use crate::event::{Action, Event, Reason};
use crate::rules::Rules;
use crate::strategy::{CustomStrategy, Strategy, clash};

pub(crate) struct Fold<'r, 'a> {
    rules: &'r Rules,
    /// The keys from the root to the value in hand. Rules are looked up by these.
    path: Vec<&'a str>,
    /// The array indices on the way there, each with the number of keys that come before it.
    indices: Vec<(usize, usize)>,
    /// Present only when a history is wanted, so that a plain fold records nothing.
    events: Option<&'r mut Vec<Event>>,
    /// The event for the containers that are being combined.
    within: Option<usize>,
    /// With none, the first error ends the fold.
    report: Option<&'r mut Report>,
}

type Choice<'c> = (&'c Strategy, &'c Reason);

#[derive(PartialEq)]
enum Outcome {
    Kept,
    Deleted,
}

impl<'r, 'a> Fold<'r, 'a> {
    pub(crate) fn new(rules: &'r Rules) -> Self {
        let (path, indices) = (Vec::new(), Vec::new());
        Self { rules, path, indices, events: None, within: None, report: None }
    }

    pub(crate) fn recording(self, events: &'r mut Vec<Event>) -> Self {
        Self { events: Some(events), ..self }
    }

    pub(crate) fn reporting_to(self, report: &'r mut Report) -> Self {
        Self { report: Some(report), ..self }
    }

    pub(crate) fn layers<D: Data>(
        mut self,
        mut folded: D,
        layers: impl IntoIterator<Item = &'a D>,
    ) -> Result<D, Diagnostic> {
        for layer in layers {
            self.layer(&mut folded, layer)?;
        }
        Ok(folded)
    }

    fn layer<D: Data>(&mut self, folded: &mut D, layer: &'a D) -> Result<(), Diagnostic> {
        if self.check_roots(folded, layer)? {
            self.merge(folded, layer, None)?;
        }
        Ok(())
    }

    /// Reports a root that is no object, and tells whether `layer` can be used.
    fn check_roots<D: Data>(&mut self, folded: &mut D, layer: &D) -> Result<bool, Diagnostic> {
        let not_object = |root: &D| {
            let message = format!("a config must be an object, not {}", root.kind());
            Diagnostic::error(Code::NotObject, message).at(root.origin())
        };
        if folded.object().is_none() {
            self.report(not_object(folded))?;
            *folded = D::empty_object();
        }
        if layer.object().is_none() {
            self.report(not_object(layer))?;
            return Ok(false);
        }
        Ok(true)
    }

    /// Merges one object into another. `paired_by` is the key by which `mergeBy` paired them.
    fn merge<D: Data>(
        &mut self,
        parent: &mut D,
        child: &'a D,
        paired_by: Option<&str>,
    ) -> Result<(), Diagnostic> {
        let Some(written) = child.object() else { return Ok(()) };
        let directives = if self.rules.directives {
            directive::read::<D>(written, |error| self.report(error))?
        } else {
            Directives::new()
        };
        if parent.object().is_some_and(|object| object.members().len() == 0) && self.is_plain(child)
        {
            *parent = self.whole(child);
            self.record(None, parent, || Action::Add);
            return Ok(());
        }
        parent.move_to(child);
        let Some(inherited) = parent.object_mut() else { return Ok(()) };
        let reordered = self.rules.parent_order.then(|| in_parent_order::<D>(inherited, written));
        // Removed together at the end, since each removal that keeps the order is linear.
        let mut deleted = BTreeSet::new();
        let merge_member = |(key, value): (&'a D::Key, &'a D)| {
            let name = key.as_ref();
            // Combining an array or an object with its equal could change it, and so the pairing.
            let is_pairing = paired_by == Some(name) && is_container(value);
            if is_pairing || (!directives.is_empty() && self.is_directive(name)) {
                return Ok(());
            }
            self.path.push(name);
            if self.member(inherited, key, value, directives.get(name))? == Outcome::Deleted {
                deleted.insert(name);
            }
            self.path.pop();
            Ok::<(), Diagnostic>(())
        };
        match reordered {
            Some(members) => members.into_iter().try_for_each(merge_member)?,
            None => written.members().try_for_each(merge_member)?,
        }
        if !deleted.is_empty() {
            deleted.retain(|name| inherited.value(name).is_some());
            inherited.remove_all(&deleted);
        }
        Ok(())
    }

    /// The table on the crate's front page.
    fn member<D: Data>(
        &mut self,
        inherited: &mut D::Object,
        key: &D::Key,
        child: &'a D,
        directive: Option<&(Strategy, Option<&Origin>)>,
    ) -> Result<Outcome, Diagnostic> {
        let rule = self.rules.rule_for(&self.path);
        if matches!(rule, Some(Strategy::Ignore)) {
            return Ok(Outcome::Deleted);
        }
        let parent = inherited.rewrite_key(key);
        if self.deletes(child) {
            if let Some(parent) = parent {
                self.record(None, child, || Action::Delete { old: parent.to_node() });
            }
            return Ok(Outcome::Deleted);
        }
        let Some(parent) = parent else {
            let value = self.unopposed(child, rule.as_ref())?;
            self.record(None, &value, || Action::Add);
            inherited.set(key, value);
            return Ok(Outcome::Kept);
        };
        let (strategy, reason) = match (directive, rule, parent.kind(), child.kind()) {
            (Some((strategy, origin)), ..) => {
                (strategy.clone(), Reason::Directive(origin.cloned()))
            }
            (_, Some(strategy), ..) => (strategy, Reason::Rule),
            (.., Kind::Array, Kind::Array) => (self.rules.arrays.clone(), Reason::Default),
            (.., Kind::Array | Kind::Object, Kind::Array | Kind::Object) => {
                (self.rules.objects.clone(), Reason::Default)
            }
            _ => (Strategy::Replace, Reason::Default),
        };
        self.apply(&strategy, &reason, parent, child)
    }

    fn apply<D: Data>(
        &mut self,
        strategy: &Strategy,
        reason: &Reason,
        parent: &mut D,
        child: &'a D,
    ) -> Result<Outcome, Diagnostic> {
        let choice = (strategy, reason);
        match (strategy, parent.kind(), child.kind()) {
            (Strategy::Append | Strategy::Combine, Kind::Array, Kind::Array) => {
                self.append((&Strategy::Append, reason), elements(parent, child), child);
            }
            (Strategy::Union, Kind::Array, Kind::Array) => {
                self.union(choice, elements(parent, child), child);
            }
            (Strategy::MergeBy(key), Kind::Array, Kind::Array) => {
                self.merge_by(key, choice, elements(parent, child), child)?;
            }
            (Strategy::Merge | Strategy::Combine, Kind::Object, Kind::Object) => {
                let outer = self.begin_combining((&Strategy::Merge, reason), child, &[]);
                self.merge(parent, child, None)?;
                self.within = outer;
            }
            (Strategy::Append | Strategy::Union | Strategy::MergeBy(_) | Strategy::Merge, ..) => {
                let error = self.misfit(choice, parent, child);
                self.report_and_replace(error, parent, child)?;
            }
            (Strategy::Replace | Strategy::Combine, ..) => {
                let choice = Some((&Strategy::Replace, reason));
                self.record(choice, child, || Action::Replace { old: parent.to_node() });
                *parent = self.unopposed(child, Some(strategy))?;
            }
            (Strategy::Custom(custom), ..) => return self.custom(custom, choice, parent, child),
            (Strategy::Ignore, ..) => return Ok(Outcome::Deleted),
        }
        Ok(Outcome::Kept)
    }

    fn custom<D: Data>(
        &mut self,
        custom: &CustomStrategy,
        choice: Choice<'_>,
        parent: &mut D,
        child: &D,
    ) -> Result<Outcome, Diagnostic> {
        let old = parent.to_node();
        match custom.call(&old, &child.to_node(), self.rules.null_deletes) {
            Ok(Some(new)) => {
                let new = self.whole(&new);
                self.record(Some(choice), child, || Action::Custom { old, new: new.clone() });
                *parent = D::from_node(new);
            }
            Ok(None) => {
                let null = Node::null().at(child.origin().cloned());
                self.record(None, &null, || Action::Delete { old });
                return Ok(Outcome::Deleted);
            }
            Err(error) => self.report_and_replace(error, parent, child)?,
        }
        Ok(Outcome::Kept)
    }

    /// A child's value that has nothing to combine with.
    fn unopposed<D: Data>(
        &mut self,
        child: &'a D,
        rule: Option<&Strategy>,
    ) -> Result<D, Diagnostic> {
        if !self.looks_into(child, rule) {
            return Ok(self.whole(child));
        }
        let mut object = D::empty_object();
        self.merge(&mut object, child, None)?;
        Ok(object)
    }

    /// Whether merging `child` into an empty object would only copy it. Then a tree can share it.
    fn is_plain<D: Data>(&mut self, child: &'a D) -> bool {
        let Some(object) = child.object() else { return true };
        if !self.rules.may_apply_below(&self.path) && !self.rules.keep_unread_directives {
            return !object.members().any(|(_, value)| self.deletes(value));
        }
        object.members().all(|(key, value)| {
            self.path.push(key.as_ref());
            let rule = self.rules.rule_for(&self.path);
            self.path.pop();
            let is_dropped = matches!(rule, Some(Strategy::Ignore))
                || self.deletes(value)
                || (self.rules.keep_unread_directives && self.is_directive(key.as_ref()));
            !is_dropped && !self.looks_into(value, rule.as_ref())
        })
    }

    fn looks_into<D: Data>(&self, child: &D, rule: Option<&Strategy>) -> bool {
        self.rules.merge_into_empty
            && matches!(rule, Some(Strategy::Merge | Strategy::Combine))
            && child.kind() == Kind::Object
    }

    fn is_directive(&self, name: &str) -> bool {
        self.rules.directives && directive::target(name).is_some()
    }

    fn deletes<D: Data>(&self, value: &D) -> bool {
        self.rules.null_deletes && value.kind() == Kind::Null
    }

    fn whole<D: Data>(&self, value: &D) -> D {
        if self.rules.directives && !self.rules.keep_unread_directives {
            directive::stripped(value)
        } else {
            value.clone()
        }
    }

    /// Ends a strict fold with `error`. A partial one notes it and goes on.
    fn report(&mut self, error: Diagnostic) -> Result<(), Diagnostic> {
        match &mut self.report {
            Some(report) => report.add(error),
            None => Err(error),
        }
    }

    fn report_and_replace<D: Data>(
        &mut self,
        error: Diagnostic,
        parent: &mut D,
        child: &D,
    ) -> Result<(), Diagnostic> {
        self.report(error)?;
        self.record(None, child, || Action::Replace { old: parent.to_node() });
        *parent = self.whole(child);
        Ok(())
    }

    #[inline]
    fn record(
        &mut self,
        choice: Option<Choice<'_>>,
        child: &impl Data,
        action: impl FnOnce() -> Action,
    ) {
        if self.events.is_some() {
            self.push_event(choice, child.to_node(), action());
        }
    }

    fn push_event(&mut self, choice: Option<Choice<'_>>, child: Node, action: Action) {
        let choice = choice.map(|(strategy, reason)| (strategy.clone(), reason.clone()));
        let event = Event { pointer: self.pointer(), child, action, choice, within: self.within };
        if let Some(events) = &mut self.events {
            events.push(event);
        }
    }

    /// Records that two containers are combined, and makes the next events parts of that. The
    /// caller ends it by putting what this returns back in `within`.
    fn begin_combining(
        &mut self,
        choice: Choice<'_>,
        child: &impl Data,
        removed: &[usize],
    ) -> Option<usize> {
        let event = self.events.as_ref().map(|events| events.len());
        self.record(Some(choice), child, || Action::Combine { removed: removed.to_vec() });
        std::mem::replace(&mut self.within, event)
    }

    /// The JSON Pointer of the value in hand.
    fn pointer(&self) -> String {
        let mut steps: Vec<Step<'_>> = self.path.iter().copied().map(Step::Key).collect();
        for &(keys_before, index) in self.indices.iter().rev() {
            steps.insert(keys_before, Step::Index(index));
        }
        Step::pointer(steps)
    }

    fn misfit<D: Data>(&self, (strategy, reason): Choice<'_>, parent: &D, child: &D) -> Diagnostic {
        let needed = if matches!(strategy, Strategy::Merge) { "objects" } else { "arrays" };
        let error = clash(&format!("`{strategy}` at `{}`", self.pointer()), needed, parent, child);
        let key = self.path.last().copied().unwrap_or_default();
        let can_override = self.rules.directives && !key.contains('.') && is_container(child);
        let error = match reason {
            Reason::Directive(origin) => error.with_label(origin.as_ref(), "chosen here"),
            Reason::Rule => error.with_note(format!("`{strategy}` is the tool's rule for `{key}`")),
            Reason::Default => error.with_note(format!("`{strategy}` is the tool's default")),
        };
        error.with_help(if can_override {
            format!(
                "to discard the inherited value, write `\"${key}.inheritanceType\": \"replace\"`"
            )
        } else {
            format!("make both values {needed}")
        })
    }
}

fn is_container(value: &impl Data) -> bool {
    matches!(value.kind(), Kind::Array | Kind::Object)
}

/// The elements of `parent`, an array that `child` is about to add to.
fn elements<'p, D: Data>(parent: &'p mut D, child: &D) -> &'p mut Vec<D> {
    parent.move_to(child);
    parent.array_mut().expect("the caller matched on the parent's kind")
}

/// The written members: first those that are inherited too, in the parent's order, then the rest.
fn in_parent_order<'a, D: Data>(
    inherited: &D::Object,
    written: &'a D::Object,
) -> Vec<(&'a D::Key, &'a D)> {
    let shared = inherited.members().filter_map(|(key, _)| written.member(key.as_ref()));
    let new = written.members().filter(|(key, _)| inherited.value(key.as_ref()).is_none());
    shared.chain(new).collect()
}
