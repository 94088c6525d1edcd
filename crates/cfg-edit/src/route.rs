//! The way from a tree's root to one of its values.

use std::ops::Range;

use cfg_loader::{Node, Origin, Step};

/// One step of a route. Unlike a pointer's token, it knows whether it is a key or an index.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Segment {
    Key(String),
    Index(usize),
}

impl Segment {
    pub(crate) fn child<'a>(&self, node: &'a Node) -> Option<&'a Node> {
        match self {
            Segment::Key(key) => node.get(key),
            Segment::Index(index) => node.as_array()?.get(*index),
        }
    }
}

impl From<Step<'_>> for Segment {
    fn from(step: Step<'_>) -> Self {
        match step {
            Step::Index(index) => Segment::Index(index),
            key => Segment::Key(key.to_string()),
        }
    }
}

pub(crate) fn pointer(route: &[Segment]) -> String {
    Step::pointer(route.iter().map(|segment| match segment {
        Segment::Key(key) => Step::Key(key),
        Segment::Index(index) => Step::Index(*index),
    }))
}

pub(crate) fn follow<'a>(node: &'a Node, route: &[Segment]) -> Option<&'a Node> {
    route.iter().try_fold(node, |node, segment| segment.child(node))
}

/// `node` with `value` at `route`, or with `None`, without what is there. Containers are made on
/// the way. It is `None` if an index lies past the end of its list.
pub(crate) fn with(node: Option<&Node>, route: &[Segment], value: Option<&Node>) -> Option<Node> {
    let Some((segment, rest)) = route.split_first() else { return value.cloned() };
    let old = node.and_then(|node| segment.child(node));
    let new = match (old, value) {
        (None, None) => return node.cloned(),
        (_, None) if rest.is_empty() => None,
        _ => Some(with(old, rest, value)?),
    };
    let container = match segment {
        Segment::Key(key) => {
            let mut object = node.and_then(Node::as_object).cloned().unwrap_or_default();
            if let Some(new) = new {
                object.insert(key.as_str(), new);
            } else {
                object.remove(key);
            }
            Node::from(object)
        }
        Segment::Index(index) => {
            let mut list = node.and_then(Node::as_array).unwrap_or_default().to_vec();
            if *index > list.len() {
                return None;
            }
            list.splice(*index..list.len().min(index + 1), new);
            Node::from(list)
        }
    };
    Some(container.at(node.and_then(Node::origin).cloned()))
}

/// The route to the first value that `is_wanted`.
pub(crate) fn find(node: &Node, is_wanted: &impl Fn(&Node) -> bool) -> Option<Vec<Segment>> {
    if is_wanted(node) {
        return Some(Vec::new());
    }
    node.children().find_map(|(step, child)| {
        let mut route = find(child, is_wanted)?;
        route.insert(0, step.into());
        Some(route)
    })
}

/// The bytes of its text in which `node` was written.
pub(crate) fn span(node: &Node) -> Range<usize> {
    node.origin().map_or(0..0, Origin::range)
}

pub(crate) fn is_container(node: &Node) -> bool {
    node.as_object().is_some() || node.as_array().is_some()
}

pub(crate) fn has_children(node: &Node) -> bool {
    node.children().next().is_some()
}
