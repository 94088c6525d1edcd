//! The fold itself.

use std::collections::BTreeSet;

use cfg_tree::{Code, Diagnostic, Kind, Origin, Step};

use crate::data::{Data, Members};
use crate::directive::{self, Directives};
use crate::history::{Action, Event};
use crate::{Reason, Rules, Strategy};

pub(crate) struct Fold<'r, 'a> {
    rules: &'r Rules,
    /// The keys from the root to the value in hand.
    path: Vec<&'a str>,
    /// Present only when a history is wanted, so that a plain fold records nothing.
    events: Option<&'r mut Vec<Event>>,
}

#[derive(PartialEq)]
enum Outcome {
    Kept,
    Deleted,
}

impl<'r, 'a> Fold<'r, 'a> {
    pub(crate) fn new(rules: &'r Rules, events: Option<&'r mut Vec<Event>>) -> Self {
        Self { rules, path: Vec::new(), events }
    }

    pub(crate) fn layers<D: Data>(
        mut self,
        mut folded: D,
        layers: impl IntoIterator<Item = &'a D>,
    ) -> Result<D, Diagnostic> {
        for layer in layers {
            if let Some(root) = [&folded, layer].into_iter().find(|root| root.object().is_none()) {
                let message = format!("a config must be an object, not {}", root.kind());
                return Err(Diagnostic::error(Code::NotObject, message).at(root.origin()));
            }
            self.merge(&mut folded, layer)?;
        }
        Ok(folded)
    }

    /// Merges one object into another.
    fn merge<D: Data>(&mut self, parent: &mut D, child: &'a D) -> Result<(), Diagnostic> {
        let Some(written) = child.object() else { return Ok(()) };
        let directives =
            if self.rules.directives { directive::read::<D>(written)? } else { Directives::new() };
        if parent.object().is_some_and(|object| object.members().len() == 0) && self.is_plain(child)
        {
            *parent = self.whole(child);
            return Ok(());
        }
        parent.move_to(child);
        let Some(inherited) = parent.object_mut() else { return Ok(()) };
        // Removed together at the end, since each removal that keeps the order is linear.
        let mut deleted = BTreeSet::new();
        for (key, value) in written.members() {
            let name = key.as_ref();
            if self.rules.directives && directive::target(name).is_some() {
                continue;
            }
            self.path.push(name);
            if self.member(inherited, key, value, directives.get(name))? == Outcome::Deleted {
                deleted.insert(name);
            }
            self.path.pop();
        }
        deleted.retain(|name| inherited.value(name).is_some());
        if !deleted.is_empty() {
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
        let parent = inherited.value_mut(key.as_ref());
        if self.deletes(child) {
            if let Some(parent) = parent {
                self.record(child, || Action::Delete { old: parent.to_node() });
            }
            return Ok(Outcome::Deleted);
        }
        let Some(parent) = parent else {
            inherited.set(key, self.unopposed(child, rule.as_ref())?);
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
        let outcome = self.apply(&strategy, reason, parent, child)?;
        inherited.rewrite_key(key);
        Ok(outcome)
    }

    fn apply<D: Data>(
        &mut self,
        strategy: &Strategy,
        reason: Reason,
        parent: &mut D,
        child: &'a D,
    ) -> Result<Outcome, Diagnostic> {
        match (strategy, parent.kind(), child.kind()) {
            (Strategy::Append | Strategy::Combine, Kind::Array, Kind::Array) => {
                let inherited_elements = parent.array().map_or(0, <[D]>::len);
                self.record(child, || Action::Append { reason, inherited_elements });
                parent.move_to(child);
                let added = child.array().unwrap_or_default().iter().map(|item| self.whole(item));
                if let Some(elements) = parent.array_mut() {
                    elements.extend(added);
                }
            }
            (Strategy::Merge | Strategy::Combine, Kind::Object, Kind::Object) => {
                self.record(child, || Action::Merge { reason });
                self.merge(parent, child)?;
            }
            (Strategy::Append | Strategy::Merge, ..) => {
                return Err(self.misfit(strategy, &reason, parent, child));
            }
            (Strategy::Replace | Strategy::Combine, ..) => {
                self.record(child, || Action::Replace { reason, old: parent.to_node() });
                *parent = self.unopposed(child, Some(strategy))?;
            }
            (Strategy::Custom(custom), ..) => {
                let old = parent.to_node();
                let new = custom.call(&old, &child.to_node())?;
                if self.deletes(&new) {
                    self.record(&new, || Action::Delete { old });
                    return Ok(Outcome::Deleted);
                }
                let new = self.whole(&new);
                let strategy = strategy.clone();
                self.record(child, || Action::Custom { reason, strategy, old, new: new.clone() });
                *parent = D::from_node(new);
            }
            (Strategy::Ignore, ..) => return Ok(Outcome::Deleted),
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
        self.merge(&mut object, child)?;
        Ok(object)
    }

    /// Whether merging `child` into an empty object would only copy it. Then a tree can share it.
    fn is_plain<D: Data>(&mut self, child: &'a D) -> bool {
        child.object().into_iter().flat_map(Members::members).all(|(key, value)| {
            self.path.push(key.as_ref());
            let rule = self.rules.rule_for(&self.path);
            self.path.pop();
            !matches!(rule, Some(Strategy::Ignore))
                && !self.deletes(value)
                && !self.looks_into(value, rule.as_ref())
        })
    }

    fn looks_into<D: Data>(&self, child: &D, rule: Option<&Strategy>) -> bool {
        self.rules.merge_into_empty
            && matches!(rule, Some(Strategy::Merge | Strategy::Combine))
            && child.kind() == Kind::Object
    }

    fn deletes<D: Data>(&self, value: &D) -> bool {
        self.rules.null_deletes && value.kind() == Kind::Null
    }

    fn whole<D: Data>(&self, value: &D) -> D {
        if self.rules.directives { directive::stripped(value) } else { value.clone() }
    }

    fn record(&mut self, child: &impl Data, action: impl FnOnce() -> Action) {
        if let Some(events) = &mut self.events {
            events.push(Event {
                pointer: pointer(&self.path),
                child: child.to_node(),
                action: action(),
            });
        }
    }

    fn misfit<D: Data>(
        &self,
        strategy: &Strategy,
        reason: &Reason,
        parent: &D,
        child: &D,
    ) -> Diagnostic {
        let needed = if matches!(strategy, Strategy::Append) { "arrays" } else { "objects" };
        let error =
            clash(&format!("`{strategy}` at `{}`", pointer(&self.path)), needed, parent, child);
        let key = self.path.last().copied().unwrap_or_default();
        let can_override = self.rules.directives
            && !key.contains('.')
            && matches!(child.kind(), Kind::Array | Kind::Object);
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

/// The error for values of the wrong types. It shows both.
pub(crate) fn clash<D: Data>(subject: &str, needed: &str, parent: &D, child: &D) -> Diagnostic {
    let (inherited, written) = (parent.kind(), child.kind());
    let message = format!(
        "{subject} needs two {needed}, but this is {written} and the inherited value is {inherited}"
    );
    Diagnostic::error(Code::MergeType, message)
        .at(child.origin())
        .with_label(parent.origin(), "the inherited value")
}

fn pointer(keys: &[&str]) -> String {
    Step::pointer(keys.iter().copied().map(Step::Key))
}
