//! Unknown keys as warnings.
//!
//! A struct that tolerates an unknown key asks to ignore its value, and that is noticed as it
//! happens. A struct that denies one fails, and serde cannot go on from an error. So the read
//! starts again, and holds back what would be denied. With `[{"a": 1, "x": 2}, {"y": 3}]` and a
//! struct that knows only `a`, the first try fails at `x`. The second holds back `x` and `y`, as
//! it does every unknown key of a struct with those fields: there is one more try for each type.
//!
//! Under `flatten` and `tag` we do not see which struct an object is for, so each such key takes
//! a try of its own.

use std::cell::RefCell;

use serde_core::de::Error as _;

use super::fault::{Fault, Names, Place, address};
use crate::{Diagnostic, Key, Step};

/// Keeps the tries for single keys from taking quadratic time. One more key is an error.
const MOST_SINGLE_KEYS: usize = 256;

#[derive(Default)]
pub(super) struct UnknownKeys {
    /// The fields of each struct that has denied a key.
    strict_structs: Vec<Names>,
    /// The address of each key that has taken a try of its own, and the names known there.
    single_keys: Vec<(usize, Names)>,
    found: RefCell<Vec<Fault>>,
}

impl UnknownKeys {
    /// Notes the key that a try failed at. Returns whether another try would get further.
    pub(super) fn learn_from(&mut self, fault: &Fault) -> bool {
        match fault.unknown_key() {
            Some((Place::Key(_), known)) if !self.strict_structs.contains(&known) => {
                self.strict_structs.push(known);
                true
            }
            Some((Place::Key(key) | Place::CopiedKey(key), known))
                if self.single_keys.len() < MOST_SINGLE_KEYS =>
            {
                self.single_keys.push((key, known));
                true
            }
            _ => false,
        }
    }

    /// Whether to hide `key` from a struct with these `fields`. If so, it is reported.
    pub(super) fn holds_back(&self, key: &Key, fields: Option<Names>) -> bool {
        let name = key.as_str();
        let known = match fields {
            Some(fields) if !fields.contains(&name) && self.strict_structs.contains(&fields) => {
                fields
            }
            _ => match self.single_keys.iter().find(|(single, _)| *single == address(name)) {
                Some(&(_, known)) => known,
                None => return false,
            },
        };
        self.report(key, known);
        true
    }

    pub(super) fn report(&self, key: &Key, known: Names) {
        let fault = match known {
            [] => Fault::unknown_among_flattened(key.as_str()),
            known => Fault::unknown_field(key.as_str(), known),
        };
        self.found.borrow_mut().push(fault.at_key(key));
    }

    /// Runs `read`, and adds `step` to the pointers of the keys that it reports.
    pub(super) fn below<T>(&self, step: Step<'_>, read: impl FnOnce() -> T) -> T {
        let earlier = self.found.borrow().len();
        let result = read();
        self.found.borrow_mut()[earlier..].iter_mut().for_each(|fault| fault.prepend(step));
        result
    }

    pub(super) fn take_warnings(&self) -> impl Iterator<Item = Diagnostic> + use<> {
        self.found.take().into_iter().map(|fault| fault.into_error().into_warning())
    }
}
