//! A selector and a method, applied to a layer.

use std::convert::Infallible;

use cfg_resolve::Anchors;
use cfg_tree::{Code, Diagnostic, Node, Step};

use crate::selector::{Selector, along};
use crate::{PathMethod, PathRequest};

/// Which values are paths, and how to resolve them.
#[derive(Clone, Debug)]
pub struct PathRule {
    selector: Selector,
    strings_only: bool,
    method: PathMethod,
}

impl PathRule {
    /// Parses the selector, once.
    ///
    /// # Errors
    ///
    /// `path` if it is not valid. For jsonpath-plus syntax, the help has the RFC's spelling.
    pub fn new(selector: &str, method: PathMethod) -> Result<Self, Diagnostic> {
        let typed =
            selector.strip_suffix("@string()").map(|rest| rest.strip_suffix('.').unwrap_or(rest));
        let selector = Selector::parse(typed.unwrap_or(selector))?;
        Ok(Self { selector, strings_only: typed.is_some(), method })
    }

    /// Resolves each selected string of `layer`. A `null` is left as it is.
    ///
    /// # Errors
    ///
    /// `path`, at the first value that is of another type or cannot be resolved.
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
        for route in routes {
            if let Err(error) = self.resolve_at(&mut layer, &route, anchors) {
                report(error)?;
            }
        }
        Ok(layer)
    }

    fn resolve_at(
        &self,
        layer: &mut Node,
        route: &[usize],
        anchors: &Anchors<'_>,
    ) -> Result<(), Diagnostic> {
        let node = along(layer, route).last().map_or(&*layer, |(_, node)| node);
        let refusal = |problem: String| {
            let pointer = Step::pointer(along(layer, route).map(|(step, _)| step));
            Diagnostic::error(Code::Path, format!("`{pointer}` {problem}")).at(node.origin())
        };
        let Some(value) = node.as_str() else {
            if self.strings_only || node.is_null() {
                return Ok(());
            }
            return Err(refusal(format!("is a path, so it must be a string, not {}", node.kind())));
        };
        let request = PathRequest { value, route, layer, anchors };
        let path = self.method.resolve(&request).map_err(|error| error.at(node.origin()))?;
        let path = (path.into_os_string().into_string()).map_err(|path| {
            refusal(format!("leads to `{}`, which is not Unicode", path.display()))
        })?;
        if path != value {
            let resolved = node.rewritten(path);
            if let Some(slot) = route.iter().try_fold(layer, |node, &at| node.child_mut(at)) {
                *slot = resolved;
            }
        }
        Ok(())
    }
}
