//! What a position in a file means in a merged config.
//!
//! A value's pointer in its own file need not be its pointer in the result. If a parent has
//! `{"tags": ["a"]}` and a child appends `{"tags": ["b"]}`, the child's `/tags/0` is the result's
//! `/tags/1`. So the written tree and the merged one are walked in step: keys by name, and elements
//! by where they were written. An element that is gone leaves the walk at its array.

use std::path::Path;

use cfg_loader::{Config, Explanation, Key, Layer, Node, Occurrence, Origin, Step};
use lsp_types::Position;

use crate::client::Client;

pub(crate) struct Cursor<'a> {
    /// The key or value that it is on.
    pub(crate) origin: &'a Origin,
    pub(crate) subject: Subject<'a>,
}

pub(crate) enum Subject<'a> {
    /// An `extends` key or value, with the parents that it names.
    Parents(Vec<&'a Layer>),
    Setting(Box<Setting<'a>>),
}

pub(crate) struct Setting<'a> {
    pub(crate) explanation: Explanation,
    /// What the file has for the value that is explained.
    pub(crate) written: &'a Node,
    /// What the layers before the file have at its pointer, newest first.
    pub(crate) earlier: Vec<&'a Node>,
}

/// What is at a position of the file whose real path is `file`.
pub(crate) fn at<'a>(
    config: &'a Config,
    file: &Path,
    position: Position,
    client: &Client,
) -> Option<Cursor<'a>> {
    let find = |tree: &'a Node| {
        let found = tree.at_position(file, client.position(file, position), client.unit)?;
        let offset = client.offset(found.origin.source(), position);
        if is_between_members(&found, offset) { None } else { Some(found) }
    };
    let layers = config.layers();
    // A file may be nothing but the name of its parent, which is then in no layer's tree.
    for layer in layers {
        if let Some(link) = layer.named_by().filter(|it| it.as_str().is_some()).find_map(find) {
            return Some(Cursor { origin: link.origin, subject: Subject::Parents(vec![layer]) });
        }
    }
    // An inline parent comes before the file that holds it, so the first is the innermost.
    let mut found =
        layers.iter().enumerate().filter_map(|(at, it)| Some((at, find(it.written())?)));
    let Some((index, found)) = found.next() else {
        // The file is no layer, but may have given defaults, as an `.editorconfig` does.
        let Occurrence { pointer, value: written, origin, .. } = find(config.tree())?;
        let setting = Setting { explanation: config.explain(&pointer)?, written, earlier: vec![] };
        return Some(Cursor { origin, subject: Subject::Setting(setting.into()) });
    };
    let (layer, keys) = (&layers[index], Key::parse_path(&found.pointer));
    if layer.content().get(keys.first()?.as_str()).is_none() {
        let names_it = |parent: &&Layer| parent.named_by().any(|link| holds(found.value, link));
        let parents = layers.iter().filter(names_it).collect();
        return Some(Cursor { origin: found.origin, subject: Subject::Parents(parents) });
    }
    let (explanation, written) = explain(config, layer.written(), &keys)?;
    let earlier = layers[..index].iter().rev().filter_map(|it| member_at(it.written(), &keys));
    let setting = Setting { explanation, written, earlier: earlier.collect() };
    Some(Cursor { origin: found.origin, subject: Subject::Setting(setting.into()) })
}

/// Whether the offset is in a container, but not on one of its brackets.
fn is_between_members(found: &Occurrence<'_>, offset: usize) -> bool {
    let is_container = found.value.as_object().is_some() || found.value.as_array().is_some();
    let range = found.origin.range();
    is_container && found.key.is_none() && offset != range.start && offset + 1 != range.end
}

/// Explains the value that a layer has at `keys`, or else the container that it went with.
fn explain<'a>(config: &Config, layer: &'a Node, keys: &[Key]) -> Option<(Explanation, &'a Node)> {
    let (mut written, mut merged, mut pointer) = (layer, Some(config.tree()), String::new());
    let mut way = Vec::new();
    for key in keys {
        let step = match written.as_array() {
            Some(elements) => {
                let index: usize = key.as_str().parse().ok()?;
                let element = elements.get(index)?;
                let Some(index) = merged.and_then(|array| position_in(array, element)) else {
                    return Some((config.explain(&pointer)?, written));
                };
                written = element;
                Step::Index(index)
            }
            None => {
                written = written.get(key.as_str())?;
                Step::Key(key.as_str())
            }
        };
        let step = Step::pointer([step]);
        merged = merged.and_then(|merged| merged.pointer(&step));
        pointer += &step;
        way.push((pointer.clone(), written));
    }
    if let Some(explanation) = config.explain(&pointer) {
        return Some((explanation, written));
    }
    way.into_iter().rev().find_map(|(pointer, written)| {
        let explanation = config.explain(&pointer)?;
        let was_replaced = explanation.overrides.iter().any(|old| old.origin() == written.origin());
        if was_replaced { Some((explanation, written)) } else { None }
    })
}

/// The position in a merged array of the element that is `written`, or has a part of it.
fn position_in(merged: &Node, written: &Node) -> Option<usize> {
    fn has_a_part(node: &Node, written: &Node) -> bool {
        holds(written, node) || node.children().any(|(_, child)| has_a_part(child, written))
    }
    merged.as_array()?.iter().position(|element| has_a_part(element, written))
}

/// Whether `inner` was written within the text of `outer`.
fn holds(outer: &Node, inner: &Node) -> bool {
    let (Some(outer), Some(inner)) = (outer.origin(), inner.origin()) else { return false };
    outer.range().contains(&inner.range().start) && outer.file() == inner.file()
}

/// The value that `keys` lead to through objects alone, since an index means nothing across layers.
fn member_at<'a>(tree: &'a Node, keys: &[Key]) -> Option<&'a Node> {
    keys.iter().try_fold(tree, |node, key| node.as_object()?.get(key.as_str()))
}
