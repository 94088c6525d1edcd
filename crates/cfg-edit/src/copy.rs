//! An inherited value, as the file that is edited would have to write it.
//!
//! Nothing of this run may get into a file: not a resolved path, not a variable's value, not a
//! default. So a copy holds only what the layers wrote, as they wrote it.

use std::path::{MAIN_SEPARATOR, Path};

use cfg_loader::{Config, Layer, Node, Object, join, relative};

use crate::route::{Segment, is_container};
use crate::supplier::{Supplier, hidden_value};

pub(crate) struct Copier<'a> {
    pub(crate) config: &'a Config,
    /// The folder from which to respell paths that are relative to another file. Whether a path is
    /// such can only be guessed, so both ways are tried.
    pub(crate) rebase_to: Option<&'a Path>,
}

impl Copier<'_> {
    /// A copy of the merged container at `route`.
    pub(crate) fn container(&self, node: &Node, route: &[Segment]) -> Node {
        let is_in_list =
            node.as_array().is_some() || route.iter().any(|it| matches!(it, Segment::Index(_)));
        let child = |segment: Segment, child: &Node| {
            self.child(child, &[route, &[segment]].concat(), is_in_list)
        };
        match node.as_object() {
            Some(members) => {
                let copies = members.iter().filter_map(|(key, value)| {
                    Some((key, child(Segment::Key(key.to_string()), value)?))
                });
                copies.collect::<Object>().into()
            }
            None => node.children().filter_map(|(step, value)| child(step.into(), value)).collect(),
        }
    }

    /// `None` for what would be supplied again anyway. Defaults do not reach into lists.
    fn child(&self, node: &Node, route: &[Segment], is_in_list: bool) -> Option<Node> {
        let supplier = Supplier::of(self.config, node);
        if supplier == Supplier::Default && !is_in_list {
            return None;
        }
        if !supplier.is_on_top() {
            return Some(self.value(node, route));
        }
        match hidden_value(self.config, route) {
            Some(hidden) => Some(self.value(&hidden, route)),
            None if is_container(node) => {
                Some(self.container(node, route)).filter(|copy| copy.children().next().is_some())
            }
            None => None,
        }
    }

    fn value(&self, node: &Node, route: &[Segment]) -> Node {
        match node.original() {
            Some(original) => self.rebased(node, original).map_or(original.clone(), Node::from),
            None if is_container(node) => self.container(node, route),
            None => node.clone(),
        }
    }

    fn rebased(&self, node: &Node, original: &Node) -> Option<String> {
        let (folder, written, resolved) = (self.rebase_to?, original.as_str()?, node.as_str()?);
        let file = node.origin()?.file();
        if Path::new(written).has_root() || written.contains("${") {
            return None;
        }
        if !Path::new(resolved).has_root() {
            // A rule table's `rebase` has done it already.
            return Some(resolved.to_owned());
        }
        let layers = self.config.layers().iter().filter(|layer| layer.real_file() == Some(file));
        let mut homes = layers.map(Layer::folder).chain(file.parent());
        let home = homes.find(|home| join(home, written) == Path::new(resolved))?;
        if home == folder {
            return None;
        }
        let mut path = relative(folder, Path::new(resolved)).to_str()?.replace(MAIN_SEPARATOR, "/");
        if path.is_empty() {
            path.push('.');
        } else if written.starts_with('.') && path != ".." && !path.starts_with("../") {
            path.insert_str(0, "./");
        }
        if written.ends_with('/') {
            path.push('/');
        }
        Some(path)
    }
}
