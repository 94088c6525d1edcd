//! Ways into a tree: JSON Pointers (RFC 6901), steps, and walks over the leaves.

use std::borrow::Cow;
use std::fmt;

use crate::node::Data;
use crate::{Key, Kind, Node};

/// One step from a container to a value in it. It displays as the bare key or index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step<'a> {
    /// To an object's member.
    Key(&'a str),
    /// To an array's element.
    Index(usize),
}

impl<'a> Step<'a> {
    /// The JSON Pointer that these steps spell.
    ///
    /// ```
    /// # use cfg_tree::Step;
    /// assert_eq!(Step::pointer([Step::Key("@app/*"), Step::Index(0)]), "/@app~1*/0");
    /// ```
    pub fn pointer(steps: impl IntoIterator<Item = Step<'a>>) -> String {
        let escaped = |step: Step<'_>| step.to_string().replace('~', "~0").replace('/', "~1");
        steps.into_iter().flat_map(|step| ["/".to_owned(), escaped(step)]).collect()
    }
}

impl fmt::Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Step::Key(key) => key.fmt(f),
            Step::Index(index) => index.fmt(f),
        }
    }
}

impl Key {
    /// The keys that a JSON Pointer or a dotted path spells. Text that starts with `/` is a
    /// pointer, which is the way to name a key that has a dot in it. Empty text has no keys.
    ///
    /// ```
    /// # use cfg_tree::Key;
    /// assert_eq!(Key::parse_path("/paths/@app~1*/0"), ["paths", "@app/*", "0"].map(Key::from));
    /// assert_eq!(Key::parse_path("paths.@app/*.0"), ["paths", "@app/*", "0"].map(Key::from));
    /// ```
    pub fn parse_path(path: &str) -> Vec<Key> {
        match path.strip_prefix('/') {
            Some(tokens) => tokens.split('/').map(|token| Key::from(&*unescaped(token))).collect(),
            None if path.is_empty() => Vec::new(),
            None => path.split('.').map(Key::from).collect(),
        }
    }
}

impl Node {
    /// The value at a JSON Pointer such as `/plugins/0/path`. The empty pointer is this node.
    pub fn pointer(&self, pointer: &str) -> Option<&Node> {
        if pointer.is_empty() {
            return Some(self);
        }
        pointer.strip_prefix('/')?.split('/').try_fold(self, |node, token| match node.data() {
            Data::Object(object) => object.get(&unescaped(token)),
            Data::Array(elements) => elements.get(index(token)?),
            _ => None,
        })
    }

    /// An array's elements or an object's values, in order, each with the step that leads to it.
    pub fn children(&self) -> impl Iterator<Item = (Step<'_>, &Node)> {
        let elements = self.as_array().unwrap_or_default().iter().enumerate();
        let members = self.as_object().into_iter().flatten();
        elements
            .map(|(index, element)| (Step::Index(index), element))
            .chain(members.map(|(key, value)| (Step::Key(key.as_str()), value)))
    }

    /// The value at a position among the [`children`](Self::children), for editing. Other clones
    /// do not change.
    pub fn child_mut(&mut self, position: usize) -> Option<&mut Node> {
        match self.kind() {
            Kind::Array => self.as_array_mut()?.get_mut(position),
            _ => self.as_object_mut()?.get_index_mut(position),
        }
    }

    /// A tree in which each scalar that `map` gives a value for is
    /// [`rewritten`](Self::rewritten). All that is unchanged is shared with this tree.
    ///
    /// # Errors
    ///
    /// The first error of `map`.
    pub fn map_scalars<E>(
        &self,
        mut map: impl FnMut(&Node, &[Step<'_>]) -> Result<Option<Node>, E>,
    ) -> Result<Node, E> {
        Ok(mapped(self, &mut Vec::new(), &mut map)?.unwrap_or_else(|| self.clone()))
    }
}

fn mapped<'a, E>(
    node: &'a Node,
    steps: &mut Vec<Step<'a>>,
    map: &mut impl FnMut(&Node, &[Step<'_>]) -> Result<Option<Node>, E>,
) -> Result<Option<Node>, E> {
    if !matches!(node.kind(), Kind::Array | Kind::Object) {
        return Ok(map(node, steps)?.map(|value| node.rewritten(value)));
    }
    let mut changed: Option<Node> = None;
    for (position, (step, child)) in node.children().enumerate() {
        steps.push(step);
        if let Some(value) = mapped(child, steps, map)?
            && let Some(slot) = changed.get_or_insert_with(|| node.clone()).child_mut(position)
        {
            *slot = value;
        }
        steps.pop();
    }
    Ok(changed)
}

fn unescaped(token: &str) -> Cow<'_, str> {
    if token.contains('~') {
        token.replace("~1", "/").replace("~0", "~").into()
    } else {
        token.into()
    }
}

fn index(token: &str) -> Option<usize> {
    let canonical = token == "0" || token.starts_with(|c| matches!(c, '1'..='9'));
    token.parse().ok().filter(|_| canonical)
}
