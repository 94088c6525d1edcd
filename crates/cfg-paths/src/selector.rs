//! Finding the values that a JSONPath names.

use cfg_tree::{Code, Diagnostic, Kind, Node};

use crate::query::{Choice, Query, Segment};
use crate::route::{self, Route};
use crate::{evaluation, javascript, parse};

#[derive(Clone, Debug)]
pub(crate) struct Selector {
    query: Query,
    /// Whether it has only names and wildcards, as nearly all selectors do. Those reach no value
    /// twice and cost no more than the layer's size, so they walk the tree directly.
    is_simple: bool,
    type_test: Option<TypeTest>,
}

type TypeTest = fn(&Node) -> bool;

/// What jsonpath-plus lets a selector end with. As in JavaScript, an array is an object.
const TYPE_TESTS: [(&str, TypeTest); 8] = [
    ("@string()", |node| node.kind() == Kind::String),
    ("@number()", |node| node.kind() == Kind::Number),
    ("@integer()", |node| node.as_f64().is_some_and(|number| number.fract() == 0.0)),
    ("@boolean()", |node| node.kind() == Kind::Bool),
    ("@null()", Node::is_null),
    ("@scalar()", |node| !matches!(node.kind(), Kind::Array | Kind::Object)),
    ("@array()", |node| node.kind() == Kind::Array),
    ("@object()", |node| matches!(node.kind(), Kind::Array | Kind::Object)),
];

impl Selector {
    pub(crate) fn parse(text: &str) -> Result<Self, Diagnostic> {
        let typed = TYPE_TESTS.iter().find_map(|&(name, test)| {
            let rest = text.strip_suffix(name)?;
            Some((rest.strip_suffix('.').unwrap_or(rest), Some(test)))
        });
        let (query, type_test) = typed.unwrap_or((text, None));
        let query = parse::query(query).map_err(|help| {
            Diagnostic::error(Code::Path, format!("`{text}` is not a valid selector"))
                .with_help(help)
        })?;
        let is_simple = query.segments.iter().all(|segment| {
            !segment.descends && matches!(segment.choices[..], [Choice::Name(_) | Choice::Wildcard])
        });
        Ok(Self { query, is_simple, type_test })
    }

    /// The selected values, each once, in the order in which jsonpath-plus first reaches them.
    pub(crate) fn select(&self, root: &Node) -> Result<Vec<Route>, Diagnostic> {
        let mut routes = Vec::new();
        if self.is_simple {
            follow(root, &self.query.segments, None, &mut routes);
        } else {
            routes = evaluation::select(&self.query, root)?;
        }
        if let Some(passes) = self.type_test {
            routes.retain(|route| passes(route::end(root, route)));
        }
        Ok(routes)
    }
}

/// A route in the making. It lives on the stack, since most selectors find nothing in a layer.
struct Trail<'a> {
    position: usize,
    above: Option<&'a Trail<'a>>,
}

fn follow(node: &Node, segments: &[Segment], above: Option<&Trail<'_>>, routes: &mut Vec<Route>) {
    let Some((segment, rest)) = segments.split_first() else {
        let upward = std::iter::successors(above, |trail| trail.above);
        let mut route: Route = upward.map(|trail| trail.position).collect();
        route.reverse();
        return routes.push(route);
    };
    let mut enter = |position| {
        if let Some((_, child)) = route::child(node, position) {
            follow(child, rest, Some(&Trail { position, above }), routes);
        }
    };
    if let [Choice::Name(name)] = &segment.choices[..] {
        if let Some(position) = node.as_object().and_then(|object| object.index_of(name)) {
            enter(position);
        }
    } else {
        javascript::positions(node).for_each(enter);
    }
}

#[cfg(test)]
mod tests {
    use jsonpath_rust::query::js_path_vals;

    use super::*;
    use crate::spelling;

    #[test]
    fn both_walks_agree_with_the_library() {
        let plain = serde_json::json!({
            "a": [{"b": 1, "0": 2}, [3], {"b": {"b": 4}}],
            "it's": {"a-b": 5, "\"q\"": 6, "é": [], "a\\b": 7},
        });
        let tree = Node::from(&plain);
        let segments = [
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
            "..b",
            "[-1,0]",
            "[1:]",
            "[?@.b]",
            "[?@ > 4]",
        ];
        let mut selected = 0;
        for text in segments.iter().flat_map(|a| segments.iter().map(move |b| format!("${a}{b}"))) {
            for text in [format!("{text}.b"), text] {
                let selector = Selector::parse(&text).unwrap();
                let routes = selector.select(&tree).unwrap();
                assert_eq!(routes, evaluation::select(&selector.query, &tree).unwrap(), "{text}");

                let ours = routes.iter().map(|route| route::end(&tree, route).to_value());
                let theirs =
                    js_path_vals(&spelling::standard(&text).unwrap().text, &plain).unwrap();
                assert_eq!(
                    ours.collect::<std::collections::HashSet<_>>(),
                    theirs.into_iter().cloned().collect(),
                    "{text}"
                );
                selected += routes.len();
            }
        }
        assert!(selected > 100);
    }
}
