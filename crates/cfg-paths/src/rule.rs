//! A selector and a method, applied to a layer.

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
    pub fn apply(&self, mut layer: Node, anchors: &Anchors<'_>) -> Result<Node, Diagnostic> {
        for route in self.selector.select(&layer)? {
            let node = along(&layer, &route).last().map_or(&layer, |(_, node)| node);
            let refusal = |problem: String| {
                let pointer = Step::pointer(along(&layer, &route).map(|(step, _)| step));
                Diagnostic::error(Code::Path, format!("`{pointer}` {problem}")).at(node.origin())
            };
            let Some(value) = node.as_str() else {
                if self.strings_only || node.is_null() {
                    continue;
                }
                return Err(refusal(format!(
                    "is a path, so it must be a string, not {}",
                    node.kind()
                )));
            };
            let request = PathRequest { value, route: &route, layer: &layer, anchors };
            let path = self.method.resolve(&request).map_err(|error| error.at(node.origin()))?;
            let path = (path.into_os_string().into_string()).map_err(|path| {
                refusal(format!("leads to `{}`, which is not Unicode", path.display()))
            })?;
            if path != value {
                let resolved = node.rewritten(path);
                if let Some(slot) =
                    route.iter().try_fold(&mut layer, |node, &at| node.child_mut(at))
                {
                    *slot = resolved;
                }
            }
        }
        Ok(layer)
    }
}
