//! Finding the values that a JSONPath names.

use std::collections::HashSet;

use cfg_tree::{Code, Diagnostic, Node, Step};
use jsonpath_rust::parser::model::{self, JpQuery, Segment};
use jsonpath_rust::parser::parse_json_path;
use jsonpath_rust::query::js_path_process;
use serde_json::Value;

use crate::spelling;

/// The way to a value: at each level, its position among the children.
pub(crate) type Route = Vec<usize>;

#[derive(Clone, Debug)]
pub(crate) enum Selector {
    /// Names and wildcards only, as nearly all selectors are. These walk the tree directly.
    Simple(Vec<Hop>),
    /// Filters, slices, unions or descendants. The library evaluates these on a plain copy, one
    /// stage after another. It keeps a value as often as it is reached, so without a pause to drop
    /// the repeats, `..a..a..a` would take exponential time.
    General(Vec<JpQuery>),
}

#[derive(Clone, Debug)]
pub(crate) enum Hop {
    Key(String),
    Every,
}

impl Selector {
    pub(crate) fn parse(text: &str) -> Result<Self, Diagnostic> {
        let invalid = |help: &str| {
            Diagnostic::error(Code::Path, format!("`{text}` is not a valid selector"))
                .with_help(help)
        };
        let query = parse_json_path(&spelling::standard(text).map_err(invalid)?).map_err(|_| {
            invalid("write RFC 9535 JSONPath, such as `$.plugins[*].path` or `$['a b']`")
        })?;
        let hop = |segment: &Segment| match segment {
            Segment::Selector(model::Selector::Name(name)) => Some(Hop::Key(name.clone())),
            Segment::Selector(model::Selector::Wildcard) => Some(Hop::Every),
            _ => None,
        };
        Ok(match query.segments.iter().map(hop).collect() {
            Some(hops) => Self::Simple(hops),
            None => Self::General(stages(&query.segments)),
        })
    }

    /// The selected values, each once, in document order.
    pub(crate) fn select(&self, root: &Node) -> Result<Vec<Route>, Diagnostic> {
        let mut routes = Vec::new();
        match self {
            Self::Simple(hops) => follow(root, hops, None, &mut routes),
            Self::General(stages) => {
                let plain = root.to_value();
                let mut found = vec![&plain];
                for stage in stages {
                    let mut seen = HashSet::new();
                    for value in std::mem::take(&mut found) {
                        let reached = js_path_process(stage, value).map_err(|error| {
                            let message = format!("the selector failed at `{stage}`: {error}");
                            Diagnostic::error(Code::Path, message).at(root.origin())
                        })?;
                        let reached = reached.iter().map(|each| each.val);
                        found.extend(reached.filter(|&each| seen.insert(std::ptr::from_ref(each))));
                    }
                }
                let found = found.into_iter().map(std::ptr::from_ref).collect();
                trace(root, &plain, &found, None, &mut routes);
            }
        }
        Ok(routes)
    }
}

/// One query for each segment. A filter that mentions `$` needs the root, so the first stage
/// reaches through the last such filter.
fn stages(segments: &[Segment]) -> Vec<JpQuery> {
    let rooted = segments.iter().rposition(|segment| segment.to_string().contains('$'));
    let (first, rest) = segments.split_at(rooted.map_or(0, |last| last + 1));
    std::iter::once(first).chain(rest.chunks(1)).map(|each| JpQuery::new(each.to_vec())).collect()
}

/// A route in the making. It lives on the stack, since most selectors find nothing in a layer.
struct Trail<'a> {
    position: usize,
    above: Option<&'a Trail<'a>>,
}

fn route(trail: Option<&Trail<'_>>) -> Route {
    let upward = std::iter::successors(trail, |trail| trail.above);
    let mut route: Route = upward.map(|trail| trail.position).collect();
    route.reverse();
    route
}

fn follow(node: &Node, hops: &[Hop], above: Option<&Trail<'_>>, routes: &mut Vec<Route>) {
    match hops {
        [] => routes.push(route(above)),
        [Hop::Key(key), rest @ ..] => {
            if let Some(object) = node.as_object()
                && let Some(position) = object.index_of(key)
                && let Some((_, child)) = object.get_index(position)
            {
                follow(child, rest, Some(&Trail { position, above }), routes);
            }
        }
        [Hop::Every, rest @ ..] => {
            for (position, (_, child)) in node.children().enumerate() {
                follow(child, rest, Some(&Trail { position, above }), routes);
            }
        }
    }
}

/// Walks the tree beside its plain copy, to tell which nodes the copy's `found` values are.
fn trace(
    node: &Node,
    plain: &Value,
    found: &HashSet<*const Value>,
    above: Option<&Trail<'_>>,
    routes: &mut Vec<Route>,
) {
    if found.contains(&std::ptr::from_ref(plain)) {
        routes.push(route(above));
    }
    for (position, (step, child)) in node.children().enumerate() {
        let twin = if let Step::Key(key) = step { &plain[key] } else { &plain[position] };
        trace(child, twin, found, Some(&Trail { position, above }), routes);
    }
}

/// The steps and nodes along a route.
pub(crate) fn along<'a>(
    root: &'a Node,
    route: &[usize],
) -> impl Iterator<Item = (Step<'a>, &'a Node)> {
    route.iter().scan(root, |node, &position| {
        let (step, child) = match node.as_object() {
            Some(object) => {
                object.get_index(position).map(|(key, child)| (Step::Key(key.as_str()), child))?
            }
            None => (Step::Index(position), node.as_array()?.get(position)?),
        };
        *node = child;
        Some((step, child))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simple_walk_agrees_with_the_library() {
        let tree = Node::from(serde_json::json!({
            "a": [{"b": 1, "0": 2}, [3], {"b": {"b": 4}}],
            "it's": {"a-b": 5, "\"q\"": 6, "é": [], "a\\b": 7},
        }));
        let hops = [
            ".a",
            ".b",
            ".*",
            "[*]",
            "['0']",
            r#"["it's"]"#,
            ".a-b",
            r#"['"q"']"#,
            ".é",
            r"['a\\b']",
        ];
        let mut selected = 0;
        for text in hops.iter().flat_map(|a| hops.iter().map(move |b| format!("${a}{b}"))) {
            for text in [format!("{text}.b"), text] {
                let simple = Selector::parse(&text).unwrap();
                assert!(matches!(simple, Selector::Simple(_)), "{text}");
                let general = Selector::General(vec![
                    parse_json_path(&spelling::standard(&text).unwrap()).unwrap(),
                ]);
                assert_eq!(simple.select(&tree), general.select(&tree), "{text}");
                selected += simple.select(&tree).unwrap().len();
            }
        }
        assert!(selected > 50);
    }
}
