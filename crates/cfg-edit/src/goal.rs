//! What an edit promises.

use cfg_loader::{Diagnostic, Key, Node};

use crate::error::refusal;
use crate::route::{Segment, follow, pointer, with};

/// Trees are walked by recursion. The reader's own limit, which is lower, is checked later.
const MOST_KEYS: usize = 512;

pub(crate) struct Goal {
    /// Never empty.
    pub(crate) route: Vec<Segment>,
    /// `None` to unset.
    pub(crate) value: Option<Node>,
    /// The merged tree once the edit is made.
    pub(crate) expected: Node,
}

impl Goal {
    pub(crate) fn new(merged: &Node, path: &str, value: Option<Node>) -> Result<Self, Diagnostic> {
        let keys = Key::parse_path(path);
        if keys.is_empty() || keys.len() > MOST_KEYS {
            return Err(refusal(format!("a pointer must have from 1 to {MOST_KEYS} keys"))
                .with_help("name one value, as `/server/port` or `server.port` does"));
        }
        let mut route = Vec::new();
        for key in &keys {
            let holder = follow(merged, &route).filter(|holder| !holder.is_null());
            route.push(segment(holder, &route, key.as_str(), value.is_some())?);
        }
        let expected = with(Some(merged), &route, value.as_ref()).unwrap_or_else(|| merged.clone());
        Ok(Self { route, value, expected })
    }

    pub(crate) fn pointer(&self) -> String {
        pointer(&self.route)
    }

    /// Whether it takes an element out of a list, and so moves the later ones.
    pub(crate) fn removes_an_element(&self) -> bool {
        self.value.is_none() && matches!(self.route.last(), Some(Segment::Index(_)))
    }

    /// An error that starts "cannot set `/a`: ".
    pub(crate) fn refusal(&self, reason: &str) -> Diagnostic {
        let verb = if self.value.is_some() { "set" } else { "unset" };
        refusal(format!("cannot {verb} `{}`: {reason}", self.pointer()))
    }
}

/// What `key` means in the value at `route`. As in JSON Pointer, `-` is the end of a list.
fn segment(
    holder: Option<&Node>,
    route: &[Segment],
    key: &str,
    is_set: bool,
) -> Result<Segment, Diagnostic> {
    let Some(holder) = holder else {
        return Ok(if key == "-" { Segment::Index(0) } else { Segment::Key(key.to_owned()) });
    };
    let error =
        |problem: String| refusal(format!("`{}` {problem}", pointer(route))).at(holder.origin());
    let Some(list) = holder.as_array() else {
        if holder.as_object().is_none() && is_set {
            return Err(error(format!("is {}, which cannot hold `{key}`", holder.kind()))
                .with_help(format!("set `{}` itself", pointer(route))));
        }
        return Ok(Segment::Key(key.to_owned()));
    };
    let index = key.parse().ok().filter(|index: &usize| index.to_string() == key);
    match index {
        None if key == "-" => Ok(Segment::Index(list.len())),
        Some(index) if index <= list.len() || !is_set => Ok(Segment::Index(index)),
        _ => Err(error(format!("is an array of {}, which has no element `{key}`", list.len()))
            .with_help("elements count from 0, and `-` adds one at the end")),
    }
}
