//! A selector and a method, applied to a layer.

use std::collections::BTreeSet;

use cfg_resolve::Anchors;
use cfg_tree::{Diagnostic, Node, Report};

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
        self.apply_and_report(layer, anchors, &mut Report::strict())
    }

    /// As [`apply`](Self::apply), but with a partial `report`, each value that cannot be resolved
    /// is left as it was written.
    ///
    /// # Errors
    ///
    /// As [`apply`](Self::apply), if the report is strict.
    pub fn apply_and_report(
        &self,
        mut layer: Node,
        anchors: &Anchors<'_>,
        report: &mut Report,
    ) -> Result<Node, Diagnostic> {
        let routes = match self.selector.select(&layer) {
            Ok(routes) => routes,
            Err(error) => return report.add(error).map(|()| layer),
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
                Err(error) => report.add(error.at(request.node().origin()))?,
            }
        }
        Ok(layer)
    }
}
