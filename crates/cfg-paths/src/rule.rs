//! A selector and a method, applied to a layer.

use std::collections::BTreeSet;
use std::convert::Infallible;

use cfg_resolve::Anchors;
use cfg_tree::{Diagnostic, Node};

use crate::route;
use crate::selector::Selector;
use crate::{PathMethod, PathRequest};

/// Which values are paths, and how to resolve them.
#[derive(Clone, Debug)]
pub struct PathRule {
    selector: Selector,
    method: PathMethod,
}

impl PathRule {
    /// Parses the selector, once.
    ///
    /// # Errors
    ///
    /// `path` if it is not valid, with advice as the help.
    pub fn new(selector: &str, method: PathMethod) -> Result<Self, Diagnostic> {
        Ok(Self { selector: Selector::parse(selector)?, method })
    }

    /// Resolves each selected string of `layer`. A `null` is left as it is. A method made by
    /// [`PathMethod::custom_value`] gets values of every type instead.
    ///
    /// # Errors
    ///
    /// `path`, at the first value that is of another type or cannot be resolved; `limit` if the
    /// selector's filters take too many steps.
    pub fn apply(&self, layer: Node, anchors: &Anchors<'_>) -> Result<Node, Diagnostic> {
        self.apply_reporting(layer, anchors, Err)
    }

    /// As [`apply`](Self::apply), but each value that cannot be resolved adds to `errors`, and is
    /// left as it was written.
    pub fn apply_partial(
        &self,
        layer: Node,
        anchors: &Anchors<'_>,
        errors: &mut Vec<Diagnostic>,
    ) -> Node {
        let Ok(layer) = self.apply_reporting(layer, anchors, |error| {
            errors.push(error);
            Ok::<(), Infallible>(())
        });
        layer
    }

    fn apply_reporting<E>(
        &self,
        mut layer: Node,
        anchors: &Anchors<'_>,
        mut report: impl FnMut(Diagnostic) -> Result<(), E>,
    ) -> Result<Node, E> {
        let routes = match self.selector.select(&layer) {
            Ok(routes) => routes,
            Err(error) => return report(error).map(|()| layer),
        };
        // Routes that lead into one of these are no longer those of what was selected.
        let mut replaced_containers = BTreeSet::<&[usize]>::new();
        for route in &routes {
            if (0..route.len()).any(|length| replaced_containers.contains(&route[..length])) {
                continue;
            }
            let request = PathRequest::new(&layer, route, anchors);
            match self.method.replacement(&request) {
                Ok(Some(resolved)) => {
                    if route::child(request.node(), 0).is_some() {
                        replaced_containers.insert(&route[..]);
                    }
                    if let Some(slot) = route.iter().try_fold(&mut layer, |n, &at| n.child_mut(at))
                    {
                        *slot = resolved;
                    }
                }
                Ok(None) => {}
                Err(error) => report(error.at(request.node().origin()))?,
            }
        }
        Ok(layer)
    }
}
