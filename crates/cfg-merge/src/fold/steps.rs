//! The steps that are not layers: defaults, and values that are set one at a time.

use cfg_tree::{Code, Diagnostic, Key, Kind, Node, Object, Step};

use super::Fold;
use crate::event::Action;
use crate::step::FoldStep;

/// Trees are walked and dropped by recursion, so a name must not be able to make a deep one.
const MAX_KEYS: usize = 128;

impl<'a> Fold<'_, 'a> {
    pub(crate) fn step(&mut self, folded: &mut Node, step: &'a FoldStep) -> Result<(), Diagnostic> {
        match step {
            FoldStep::Layer(layer) => self.layer(folded, layer)?,
            FoldStep::Defaults(defaults) => {
                if self.check_roots(folded, defaults)? {
                    self.fill(folded, defaults);
                }
            }
            FoldStep::Set(keys, value) if keys.is_empty() => {
                if self.check_roots(folded, value)? {
                    self.put(folded, value.clone());
                }
            }
            FoldStep::Set(keys, value) => {
                let outcome = self.set(folded, keys, value);
                self.path.clear();
                outcome.or_else(|error| self.report(error))?;
            }
            FoldStep::Rewrite(result) => *folded = result.clone(),
        }
        Ok(())
    }

    fn fill(&mut self, folded: &mut Node, defaults: &'a Node) {
        let (Kind::Object, Some(members)) = (folded.kind(), defaults.as_object()) else {
            return self.record(None, defaults, || Action::UnusedDefault);
        };
        if folded.origin().is_none() {
            folded.set_origin(defaults.origin().cloned());
        }
        let Some(object) = folded.as_object_mut() else { return };
        for (key, default) in members {
            self.path.push(key.as_str());
            match object.get_mut(key.as_str()) {
                Some(value) => self.fill(value, default),
                None => self.insert(object, key, default.clone()),
            }
            self.path.pop();
        }
    }

    /// Nothing is changed before the last key that can fail, so an error leaves `folded` as it was.
    fn set(&mut self, folded: &mut Node, keys: &'a [Key], value: &Node) -> Result<(), Diagnostic> {
        if keys.len() > MAX_KEYS {
            let message = format!("cannot set a value that is more than {MAX_KEYS} keys deep");
            return Err(Diagnostic::error(Code::Variable, message).at(value.origin()));
        }
        let mut node = folded;
        let mut rest = keys;
        while let Some((key, deeper)) = rest.split_first()
            && !node.is_null()
        {
            let position = match node.as_object() {
                Some(object) => object.index_of(key.as_str()),
                None => {
                    Some(element_index(node, key).ok_or_else(|| self.blocked(node, keys, value))?)
                }
            };
            self.path.push(key.as_str());
            let Some(position) = position else {
                if let Some(object) = node.as_object_mut() {
                    self.insert(object, key, nested(deeper, value));
                }
                return Ok(());
            };
            if deeper.is_empty()
                && let Some(object) = node.as_object_mut()
            {
                // The key counts as written here too, as it does when a layer writes it again.
                object.rewrite_key(&key_at(key, value));
            }
            let Some(child) = node.child_mut(position) else { return Ok(()) };
            (node, rest) = (child, deeper);
        }
        self.put(node, nested(rest, value));
        Ok(())
    }

    fn insert(&mut self, object: &mut Object, key: &Key, value: Node) {
        self.record(None, &value, || Action::Add);
        object.insert(key_at(key, &value), value);
    }

    fn put(&mut self, slot: &mut Node, value: Node) {
        let old = std::mem::replace(slot, value);
        self.record(None, slot, || Action::Replace { old });
    }

    /// The error for keys that lead into `obstacle`, the value in hand, which has no such child.
    fn blocked(&self, obstacle: &Node, keys: &[Key], value: &Node) -> Diagnostic {
        let target = Step::pointer(keys.iter().map(|key| Step::Key(key.as_str())));
        let here = self.pointer();
        let (problem, help) = match obstacle.as_array().map(<[Node]>::len) {
            Some(0) => ("an empty array".to_owned(), format!("set all of `{here}`")),
            Some(length) => (
                format!("an array whose last index is {}", length - 1),
                format!("use one of its indices, or set all of `{here}`"),
            ),
            None => (obstacle.kind().to_string(), format!("set `{here}` itself")),
        };
        Diagnostic::error(Code::Variable, format!("cannot set `{target}`: `{here}` is {problem}"))
            .at(value.origin())
            .with_label(obstacle.origin(), "the value in the way")
            .with_help(help)
    }
}

/// The element of `array` that `key` names, spelled as in a JSON Pointer: no sign, no leading zero.
fn element_index(array: &Node, key: &Key) -> Option<usize> {
    let index: usize = key.as_str().parse().ok()?;
    let exists = index < array.as_array()?.len();
    if exists && index.to_string() == key.as_str() { Some(index) } else { None }
}

/// `value` inside one object for each key.
fn nested(keys: &[Key], value: &Node) -> Node {
    keys.iter().rev().fold(value.clone(), |inner, key| {
        Node::from(Object::from_iter([(key_at(key, value), inner)])).at(value.origin().cloned())
    })
}

/// `key`, placed at its value if it has no origin of its own.
fn key_at(key: &Key, value: &Node) -> Key {
    match (key.origin(), value.origin()) {
        (None, Some(origin)) => key.clone().at(origin.clone()),
        _ => key.clone(),
    }
}
