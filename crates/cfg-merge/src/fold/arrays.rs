//! The strategies that make one array of two.

use std::collections::HashMap;

use cfg_tree::Diagnostic;

use super::{Choice, Fold};
use crate::data::Data;
use crate::event::Action;
use crate::identity::Identity;
use crate::strategy::Strategy;

impl<'a> Fold<'_, 'a> {
    pub(super) fn append<D: Data>(&mut self, choice: Choice<'_>, elements: &mut Vec<D>, child: &D) {
        let outer = self.begin_combining(choice, child, &[]);
        let added = child.array().unwrap_or_default();
        elements.reserve(added.len());
        for element in added {
            self.push(elements, self.whole(element));
        }
        self.within = outer;
    }

    pub(super) fn union<D: Data>(&mut self, choice: Choice<'_>, elements: &mut Vec<D>, child: &D) {
        let inherited = elements.len();
        elements.extend(child.array().unwrap_or_default().iter().map(|each| self.whole(each)));
        let places = places_without_repeats(elements);
        let removed: Vec<usize> = (0..inherited).filter(|&at| places[at].is_repeat).collect();
        let outer = self.begin_combining(choice, child, &removed);
        for (element, place) in elements.iter().zip(&places).skip(inherited) {
            let action = if place.is_repeat { Action::Repeat } else { Action::Add };
            self.record_element(place.index, element, action);
        }
        self.within = outer;
        let mut places = places.iter();
        elements.retain(|_| places.next().is_some_and(|place| !place.is_repeat));
    }

    pub(super) fn merge_by<D: Data>(
        &mut self,
        key: &str,
        choice: Choice<'_>,
        elements: &mut Vec<D>,
        child: &'a D,
    ) -> Result<(), Diagnostic> {
        let written = child.array().unwrap_or_default();
        let outer = self.begin_combining(choice, child, &[]);
        for (element, partner) in written.iter().zip(partners(key, elements, written)) {
            let Some(index) = partner else {
                self.push(elements, self.whole(element));
                continue;
            };
            self.indices.push((self.path.len(), index));
            let array = self.begin_combining((&Strategy::Merge, choice.1), element, &[]);
            self.merge(&mut elements[index], element, Some(key))?;
            self.within = array;
            self.indices.pop();
        }
        self.within = outer;
        Ok(())
    }

    fn push<D: Data>(&mut self, elements: &mut Vec<D>, element: D) {
        self.record_element(elements.len(), &element, Action::Add);
        elements.push(element);
    }

    fn record_element(&mut self, index: usize, element: &impl Data, action: Action) {
        if self.events.is_some() {
            self.indices.push((self.path.len(), index));
            self.record(None, element, || action);
            self.indices.pop();
        }
    }
}

/// Where an element, or the earlier one that it repeats, is once repeats are gone.
struct Place {
    index: usize,
    is_repeat: bool,
}

fn places_without_repeats<D: Data>(elements: &[D]) -> Vec<Place> {
    let mut indices = HashMap::with_capacity(elements.len());
    let place = |element| {
        let next = indices.len();
        let index = *indices.entry(Identity::of(element)).or_insert(next);
        Place { index, is_repeat: index != next }
    };
    elements.iter().map(place).collect()
}

/// For each written element, the index of the first inherited one that has the same `key`.
fn partners<D: Data>(key: &str, inherited: &[D], written: &[D]) -> Vec<Option<usize>> {
    let mut indices = HashMap::with_capacity(inherited.len());
    for (index, element) in inherited.iter().enumerate() {
        if let Some(identity) = Identity::of_member(element, key) {
            indices.entry(identity).or_insert(index);
        }
    }
    let partner = |element| indices.get(&Identity::of_member(element, key)?).copied();
    written.iter().map(partner).collect()
}
