//! The way from a layer's root to one of its values.

use cfg_tree::{Node, Step};

/// At each level, the value's position among the children.
pub(crate) type Route = Vec<usize>;

pub(crate) fn child(node: &Node, position: usize) -> Option<(Step<'_>, &Node)> {
    match node.as_object() {
        Some(object) => {
            object.get_index(position).map(|(key, child)| (Step::Key(key.as_str()), child))
        }
        None => Some((Step::Index(position), node.as_array()?.get(position)?)),
    }
}

/// The steps and nodes along a route.
pub(crate) fn along<'a>(
    root: &'a Node,
    route: &[usize],
) -> impl Iterator<Item = (Step<'a>, &'a Node)> {
    route.iter().scan(root, |node, &position| {
        let (step, child) = child(node, position)?;
        *node = child;
        Some((step, child))
    })
}

/// The value at the end of a route.
pub(crate) fn end<'a>(root: &'a Node, route: &[usize]) -> &'a Node {
    along(root, route).last().map_or(root, |(_, node)| node)
}
