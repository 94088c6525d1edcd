//! What a layer must say for the merged config to change at one pointer alone.
//!
//! This knows no dialect's rules. Each container on the route has a list of ways to write it, from
//! the least intrusive up. The first ways are loaded, and the container in which the result goes
//! wrong moves on to its next. Setting `/o/l/0` to `z`, over a parent with `{"o": {"n": 1, "l":
//! ["a", "b"]}}` and under Heft's rules, goes like this:
//!
//! | The layer | What is wrong |
//! | --- | --- |
//! | | `l` has no element of the layer's own to change |
//! | `{"o": {"l": ["z", "b"]}}` | `o` has lost `n` |
//! | the same, with `merge` for `o` | `l` is `["a", "b", "z", "b"]` |
//! | the same, with `replace` for `l` | nothing |
//!
//! No way is tried twice, so the number of loads is linear in the length of the route.

use std::collections::VecDeque;
use std::path::Path;

use cfg_loader::{Config, Key, Node, Object};

use crate::copy::Copier;
use crate::goal::Goal;
use crate::proof::Mismatch;
use crate::route::{Segment, follow, is_container, with};

/// How many of an inherited element's members are tried as the key that `mergeBy` pairs it by.
const MOST_PAIRINGS: usize = 16;

pub(crate) struct Plan<'a> {
    goal: &'a Goal,
    config: &'a Config,
    /// The folder of the layer, if it is the last. An earlier one gets no copies, which would bring
    /// it values of the layers above it.
    entry_folder: Option<&'a Path>,
    /// For the root, and then for each value on the route.
    levels: Vec<Level>,
}

#[derive(Default)]
struct Level {
    way: Way,
    /// `None` until the first way has failed.
    untried: Option<VecDeque<Way>>,
}

#[derive(Default)]
struct Way {
    content: Content,
    directive: Option<&'static str>,
}

#[derive(Default)]
enum Content {
    /// What the layer has, with the rest of the route in it. At the end, the goal's value.
    #[default]
    Own,
    /// The same, in a list that gains this element to be merged into an inherited one.
    Paired(Node),
    /// This, whatever the layer has.
    Whole(Node),
}

/// The depth of a list whose element on the route is not the layer's own.
pub(crate) struct Inherited(pub(crate) usize);

impl<'a> Plan<'a> {
    pub(crate) fn new(goal: &'a Goal, config: &'a Config, entry_folder: Option<&'a Path>) -> Self {
        let levels = (0..=goal.route.len()).map(|_| Level::default()).collect();
        Self { goal, config, entry_folder, levels }
    }

    /// The layer, which is now `written`, by the ways in hand.
    pub(crate) fn layer(&self, written: &Node) -> Result<Node, Inherited> {
        Ok(self.value(0, Some(written))?.unwrap_or_else(|| written.clone()))
    }

    /// Moves on from ways that gave `actual` at the pointer. It is `false` if none is left.
    pub(crate) fn advance(&mut self, mismatch: &Mismatch, actual: Option<&Node>) -> bool {
        // A directive that shows in the result is not one here, and its key's way is at fault.
        let is_stray = match (self.goal.route.get(mismatch.depth), &mismatch.child) {
            (Some(Segment::Key(key)), Some(Segment::Key(child))) => *child == directive_for(key),
            _ => false,
        };
        let whole = self.levels.iter().position(|it| matches!(it.way.content, Content::Whole(_)));
        let depth = (mismatch.depth + usize::from(is_stray)).min(whole.unwrap_or(usize::MAX));
        for depth in (1..=depth).rev() {
            let mut untried = self.levels[depth].untried.take().unwrap_or_else(|| {
                if depth < self.goal.route.len() {
                    self.ways_for_a_container(depth)
                } else {
                    self.ways_for_the_value(actual)
                }
            });
            let next = untried.pop_front();
            let has_next = next.is_some();
            self.levels[depth] = Level { way: next.unwrap_or_default(), untried: Some(untried) };
            if has_next {
                return true;
            }
        }
        false
    }

    fn ways_for_the_value(&self, actual: Option<&Node>) -> VecDeque<Way> {
        let whole = |value| Way { content: Content::Whole(value), directive: None };
        let Some(value) = &self.goal.value else {
            return if self.goal.removes_an_element() {
                [].into()
            } else {
                [whole(Node::null())].into()
            };
        };
        let replace = Way { content: Content::Own, directive: Some("replace") };
        match actual.map(|actual| whole(less_what_is_inherited(value, actual))) {
            _ if !is_container(value) => [].into(),
            // A list that only grows goes on inheriting.
            Some(rest) if value.as_array().is_some() => [rest, replace].into(),
            rest => std::iter::once(replace).chain(rest).collect(),
        }
    }

    fn ways_for_a_container(&self, depth: usize) -> VecDeque<Way> {
        let (route, rest) = self.goal.route.split_at(depth);
        let merged = follow(self.config.tree(), route).filter(|merged| is_container(merged));
        let directive = |word| Way { content: Content::Own, directive: Some(word) };
        let mut ways = VecDeque::new();
        match (rest, merged.and_then(|merged| rest[0].child(merged))) {
            ([Segment::Key(_), ..], _) => ways.push_back(directive("merge")),
            (_, None) => ways.push_back(directive("append")),
            ([_, Segment::Key(_), ..], Some(element)) => {
                let members = element.as_object().into_iter().flatten().take(MOST_PAIRINGS);
                ways.extend(members.filter(|(_, value)| !is_container(value)).map(
                    |(key, value)| {
                        let value = value.original().unwrap_or(value);
                        let element = Object::from_iter([(key, value)]);
                        Way { content: Content::Paired(element.into()), directive: None }
                    },
                ));
            }
            _ => {}
        }
        let Some(folder) = self.entry_folder else { return ways };
        let copies = [None, Some(folder)].into_iter().filter_map(|rebase_to| {
            let copier = Copier { config: self.config, rebase_to };
            let copy = merged.map(|merged| copier.container(merged, route));
            with(copy.as_ref(), rest, self.goal.value.as_ref())
        });
        let mut copies: Vec<_> = copies.collect();
        copies.dedup();
        for copy in copies {
            let way = |directive| Way { content: Content::Whole(copy.clone()), directive };
            ways.extend([way(None), way(Some("replace"))]);
        }
        ways
    }

    /// What the layer is to have at `depth`, where it has `own`. With `None` it has nothing there.
    fn value(&self, depth: usize, own: Option<&Node>) -> Result<Option<Node>, Inherited> {
        let content = &self.levels[depth].way.content;
        match (content, self.goal.route.get(depth)) {
            (Content::Whole(value), _) => Ok(Some(value.clone())),
            (_, None) => Ok(self.goal.value.clone()),
            (_, Some(Segment::Key(key))) => self.object(depth, own, key),
            (_, Some(Segment::Index(index))) => self.list(depth, own, *index).map(Some),
        }
    }

    fn object(
        &self,
        depth: usize,
        own: Option<&Node>,
        key: &str,
    ) -> Result<Option<Node>, Inherited> {
        let mut object = own.and_then(Node::as_object).cloned().unwrap_or_default();
        let value = self.value(depth + 1, object.get(key))?;
        if value.is_none() && !object.contains_key(key) {
            return Ok(own.cloned());
        }
        let name = directive_for(key);
        let is_data = self.merged(depth).is_some_and(|merged| merged.get(&name).is_some());
        if !is_data && !value.as_ref().is_some_and(is_container) {
            object.remove(&name);
        }
        let Some(value) = value else {
            object.remove(key);
            return Ok(Some(object.into()));
        };
        object.insert(key, value);
        match self.levels[depth + 1].way.directive {
            Some(word) if object.contains_key(&name) => {
                object.insert(name, word);
            }
            Some(word) => object = with_member_before(&object, key, (name.into(), word.into())),
            None => {}
        }
        Ok(Some(object.into()))
    }

    fn list(&self, depth: usize, own: Option<&Node>, index: usize) -> Result<Node, Inherited> {
        let mut list = own.and_then(Node::as_array).unwrap_or_default().to_vec();
        let merged = self.merged(depth).and_then(Node::as_array).unwrap_or_default();
        let position = match (own_position(&list, merged, index), &self.levels[depth].way.content) {
            (Some(position), _) => position,
            (None, _) if index == merged.len() => list.len(),
            (None, Content::Paired(element)) => {
                list.push(element.clone());
                list.len() - 1
            }
            (None, _) => return Err(Inherited(depth)),
        };
        let value = self.value(depth + 1, list.get(position))?;
        list.splice(position..list.len().min(position + 1), value);
        Ok(list.into())
    }

    fn merged(&self, depth: usize) -> Option<&Node> {
        follow(self.config.tree(), &self.goal.route[..depth])
    }
}

fn directive_for(key: &str) -> String {
    format!("${key}.inheritanceType")
}

fn with_member_before(object: &Object, key: &str, member: (Key, Node)) -> Object {
    let mut members: Vec<_> =
        object.iter().map(|(key, value)| (key.clone(), value.clone())).collect();
    members.insert(object.index_of(key).unwrap_or(0), member);
    members.into_iter().collect()
}

/// Where a layer's list has the element that the merged one has at `index`.
fn own_position(own: &[Node], merged: &[Node], index: usize) -> Option<usize> {
    let place = merged.get(index)?.origin()?;
    let is_there = |element: &Node| element.origin() == Some(place);
    // Aliases of one anchor all have its place.
    let earlier = merged[..index].iter().filter(|element| is_there(element)).count();
    own.iter().enumerate().filter(|(_, element)| is_there(element)).nth(earlier).map(|(at, _)| at)
}

/// What to write so that, merged with its parent's, it gives `wanted`, given that writing `wanted`
/// itself gave `actual`. A list loses what is inherited anyway, and an object deletes it.
fn less_what_is_inherited(wanted: &Node, actual: &Node) -> Node {
    if let (Some(wanted), Some(actual)) = (wanted.as_array(), actual.as_array()) {
        return wanted.iter().skip(actual.len().saturating_sub(wanted.len())).collect();
    }
    let (Some(wanted), Some(actual)) = (wanted.as_object(), actual.as_object()) else {
        return wanted.clone();
    };
    let mut object = wanted.clone();
    for (key, actual) in actual {
        let value = wanted.get(key.as_str()).map(|wanted| less_what_is_inherited(wanted, actual));
        object.insert(key, value.unwrap_or_else(Node::null));
    }
    object.into()
}
