//! Runs a query on a layer, at a bounded cost.
//!
//! A query is run one segment at a time, on a list of *locations*: values, each numbered by where
//! it stands in the layer. For `$..a[?@ != 2]` on `{"a": [1, 2], "b": {"a": [3]}}`:
//!
//! ```text
//! $           the root
//! ..a         /a, /b/a
//! [?@ != 2]   /a/0, /b/a/0
//! ```
//!
//! Three things keep the cost down. A location that is reached twice is kept once, or `..a..a..a`
//! would take exponential time; only `count` and `value` need the repeats. A query that starts at
//! the root is run once, however many values its filter tests. And all work is paid for from a
//! budget of steps that grows with the layer.
//!
//! jsonpath-rust computes slices and the functions that are conditions. The walk is not its own,
//! because that cannot be stopped, and cannot tell a filter the key of what it tests.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use cfg_tree::{Code, Diagnostic, Node, Step};
use jsonpath_rust::parser::model::{FnArg, Literal, TestFunction};
use jsonpath_rust::query::queryable::Queryable as _;
use jsonpath_rust::query::state::State;
use jsonpath_rust::query::{JsonPathEvalContext, Query as _, js_path_process};
use serde_json::Value;

use crate::comparison;
use crate::javascript::{self, number_node, positions};
use crate::query::{Choice, Condition, Dialect, Operand, Query, Start};
use crate::route::{self, Route};

/// The values that `query` selects, each once, in the order in which it first reaches them.
pub(crate) fn select(query: &Query, root: &Node) -> Result<Vec<Route>, Diagnostic> {
    let limit = 5_000_000 + 100 * size(root);
    let mut evaluation = Evaluation {
        locations: vec![Location { node: root, parent: None, first_child: None }],
        steps_left: limit,
        from_root: HashMap::new(),
        patterns: HashMap::new(),
    };
    match evaluation.run(query, ROOT, Repeats::Drop) {
        Ok(found) => Ok(found.into_iter().map(|at| evaluation.route(at)).collect()),
        Err(OutOfSteps) => {
            let message = format!("a selector needs more steps here than the limit of {limit}");
            Err(Diagnostic::error(Code::Limit, message)
                .at(root.origin())
                .with_help("use fewer `..` and `*` within its filters"))
        }
    }
}

/// What it costs to read a value whole.
fn size(node: &Node) -> usize {
    const BYTES_PER_STEP: usize = 64;
    let own = 1 + node.as_str().map_or(0, str::len) / BYTES_PER_STEP;
    own + node.children().map(|(_, child)| size(child)).sum::<usize>()
}

struct OutOfSteps;

type Bounded<T> = Result<T, OutOfSteps>;

/// An index into [`Evaluation::locations`].
type At = usize;

const ROOT: At = 0;

/// A node's address cannot stand for this, since one node may be at several places in a layer.
struct Location<'a> {
    node: &'a Node,
    /// With this value's position in it.
    parent: Option<(At, usize)>,
    /// A value's children are numbered in a row, when the first of them is reached.
    first_child: Option<At>,
}

#[derive(Clone, Copy, PartialEq)]
enum Repeats {
    Keep,
    Drop,
}

struct Evaluation<'a> {
    locations: Vec<Location<'a>>,
    steps_left: usize,
    from_root: HashMap<*const Query, Rc<[At]>>,
    /// A cache for each, since one holds only a few, and compiling is paid for once.
    patterns: HashMap<String, JsonPathEvalContext>,
}

impl Evaluation<'_> {
    fn run(&mut self, query: &Query, start: At, repeats: Repeats) -> Bounded<Vec<At>> {
        let mut found = vec![start];
        for segment in &query.segments {
            if segment.descends {
                found = self.with_descendants(&found, repeats)?;
            }
            for parent in std::mem::take(&mut found) {
                for choice in &segment.choices {
                    self.choose(choice, parent, &mut found)?;
                }
            }
            if repeats == Repeats::Drop && segment.choices.len() > 1 {
                let mut seen = HashSet::new();
                found.retain(|&at| seen.insert(at));
            }
        }
        Ok(found)
    }

    fn with_descendants(&mut self, tops: &[At], repeats: Repeats) -> Bounded<Vec<At>> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut pending: Vec<At> = tops.iter().rev().copied().collect();
        while let Some(at) = pending.pop() {
            if repeats == Repeats::Keep || seen.insert(at) {
                found.push(at);
                let first = pending.len();
                self.choose(&Choice::Wildcard, at, &mut pending)?;
                pending[first..].reverse();
            }
        }
        Ok(found)
    }

    fn choose(&mut self, choice: &Choice, parent: At, found: &mut Vec<At>) -> Bounded<()> {
        self.spend(1)?;
        let node = self.locations[parent].node;
        let length = node.as_array().map_or(0, <[Node]>::len);
        let chosen: Vec<usize> = match choice {
            Choice::Name(name) => Vec::from_iter(node.as_object().and_then(|o| o.index_of(name))),
            Choice::Index(index) => Vec::from_iter(position_of(*index, length)),
            Choice::Wildcard | Choice::Filter(..) => positions(node).collect(),
            Choice::Slice(slice) => {
                self.spend(length)?;
                let all: Value = (0..length).collect();
                let kept = js_path_process(slice, &all).unwrap_or_default();
                kept.iter().filter_map(|each| usize::try_from(each.val.as_u64()?).ok()).collect()
            }
        };
        self.spend(chosen.len())?;
        for position in chosen {
            let child = self.first_child(parent) + position;
            match choice {
                Choice::Filter(condition, dialect)
                    if !self.holds(condition, child, *dialect)? => {}
                _ => found.push(child),
            }
        }
        Ok(())
    }

    fn holds(&mut self, condition: &Condition, at: At, dialect: Dialect) -> Bounded<bool> {
        self.spend(1)?;
        Ok(match condition {
            Condition::Any(all) | Condition::All(all) => {
                let decisive = matches!(condition, Condition::Any(_));
                for each in all {
                    if self.holds(each, at, dialect)? == decisive {
                        return Ok(decisive);
                    }
                }
                !decisive
            }
            Condition::Not(inner) => !self.holds(inner, at, dialect)?,
            Condition::Test(query) if dialect == Dialect::JavaScript && query.is_singular() => {
                self.member(query, at)?.as_ref().is_some_and(javascript::is_truthy)
            }
            Condition::Test(query) => !self.nodes(query, at, Repeats::Drop)?.is_empty(),
            Condition::Compare(left, operator, right) => {
                let (left, right) =
                    (self.value(left, at, dialect)?, self.value(right, at, dialect)?);
                let (left, right) = (left.as_ref(), right.as_ref());
                // The RFC looks into two values only if they are of one type.
                if dialect == Dialect::JavaScript || left.map(Node::kind) == right.map(Node::kind) {
                    self.spend(left.map_or(0, size) + right.map_or(0, size))?;
                }
                match dialect {
                    Dialect::Standard => comparison::holds(left, *operator, right),
                    Dialect::JavaScript => javascript::holds(left, *operator, right),
                }
            }
            Condition::Call(name, [left, right]) => {
                match (self.value(left, at, dialect)?, self.value(right, at, dialect)?) {
                    (Some(left), Some(right)) => self.call(name, &left, &right)?,
                    _ => false,
                }
            }
        })
    }

    fn call(&mut self, name: &str, left: &Node, right: &Node) -> Bounded<bool> {
        self.spend(size(left).saturating_mul(size(right)))?;
        let function = match name {
            "match" => TestFunction::Match,
            "search" => TestFunction::Search,
            _ => {
                let arguments = [left, right].map(|each| std::borrow::Cow::Owned(each.to_value()));
                return Ok(Value::extension_custom(name, arguments.into()) == true);
            }
        };
        let (Some(text), Some(pattern)) = (left.as_str(), right.as_str()) else { return Ok(false) };
        if !self.patterns.contains_key(pattern) {
            // A counted repetition can make a short pattern slow to compile.
            self.spend(if pattern.contains('{') { 20_000 } else { 200 })?;
        }
        let cache = (self.patterns.entry(pattern.to_owned()))
            .or_insert_with(JsonPathEvalContext::with_regex_cache);
        let literal = |text: &str| FnArg::Literal(Literal::String(text.to_owned()));
        let answer = function(literal(text), literal(pattern))
            .process_with_context(State::root(&Value::Null), cache);
        Ok(answer.ok_val() == Some(Value::Bool(true)))
    }

    fn value(&mut self, operand: &Operand, at: At, dialect: Dialect) -> Bounded<Option<Node>> {
        Ok(match operand {
            Operand::Literal(value) => Some(value.clone()),
            Operand::Value(query) if dialect == Dialect::JavaScript && query.is_singular() => {
                self.member(query, at)?
            }
            Operand::Value(query) => match self.nodes(query, at, Repeats::Keep)?[..] {
                [only] => Some(self.locations[only].node.clone()),
                _ => None,
            },
            Operand::Count(query) => Some(number_node(self.nodes(query, at, Repeats::Keep)?.len())),
            Operand::Length(of) => {
                let Some(value) = self.value(of, at, dialect)? else { return Ok(None) };
                let length = match value.as_str() {
                    Some(text) => {
                        self.spend(size(&value))?;
                        Some(text.chars().count())
                    }
                    None => value.as_array().map(<[Node]>::len),
                };
                length.or_else(|| Some(value.as_object()?.len())).map(number_node)
            }
        })
    }

    /// What a query within a filter gives, while that tests the value `at`.
    fn nodes(&mut self, query: &Query, at: At, repeats: Repeats) -> Bounded<Rc<[At]>> {
        if let Some(known) = self.from_root.get(&std::ptr::from_ref(query)) {
            return Ok(Rc::clone(known));
        }
        let Some(start) = self.start(query.start, at) else { return Ok(Rc::default()) };
        let found: Rc<[At]> = self.run(query, start, repeats)?.into();
        if query.start == Start::Root {
            self.from_root.insert(query, Rc::clone(&found));
        }
        Ok(found)
    }

    /// A query of single names and indexes, read as JavaScript's `a.b[0]`.
    fn member(&mut self, query: &Query, at: At) -> Bounded<Option<Node>> {
        let start = self.start(query.start, at).map(|start| &self.locations[start]);
        let start = match query.start {
            Start::Property | Start::ParentProperty => start.and_then(|start| self.key(start)),
            _ => start.map(|start| start.node.clone()),
        };
        let mut value = start.unwrap_or_else(Node::null);
        for choice in query.segments.iter().flat_map(|segment| &segment.choices) {
            self.spend(if value.as_str().is_some() { size(&value) } else { 1 })?;
            let member = match choice {
                Choice::Name(name) => javascript::member(&value, name),
                Choice::Index(index) => javascript::member(&value, &index.to_string()),
                _ => None,
            };
            let Some(member) = member else { return Ok(None) };
            value = member;
        }
        Ok(Some(value))
    }

    /// The location that `start` is, or whose key it is.
    fn start(&self, start: Start, at: At) -> Option<At> {
        let parent = |at: At| self.locations[at].parent.map(|(parent, _)| parent);
        match start {
            Start::Root => Some(ROOT),
            Start::Current | Start::Property => Some(at),
            Start::ParentProperty => parent(at),
            Start::Parent => parent(parent(at)?),
        }
    }

    fn key(&self, location: &Location<'_>) -> Option<Node> {
        let (parent, position) = location.parent?;
        Some(match route::child(self.locations[parent].node, position)? {
            (Step::Key(key), _) => key.into(),
            _ => number_node(position),
        })
    }

    fn first_child(&mut self, parent: At) -> At {
        let Location { node, first_child, .. } = self.locations[parent];
        first_child.unwrap_or_else(|| {
            let first = self.locations.len();
            self.locations[parent].first_child = Some(first);
            self.locations.extend(node.children().enumerate().map(|(position, (_, node))| {
                Location { node, parent: Some((parent, position)), first_child: None }
            }));
            first
        })
    }

    fn route(&self, at: At) -> Route {
        let above = |&(parent, _): &(At, usize)| self.locations[parent].parent;
        let upward = std::iter::successors(self.locations[at].parent, above);
        let mut route: Route = upward.map(|(_, position)| position).collect();
        route.reverse();
        route
    }

    fn spend(&mut self, steps: usize) -> Bounded<()> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(OutOfSteps)?;
        Ok(())
    }
}

/// A negative index counts from the end.
fn position_of(index: i64, length: usize) -> Option<usize> {
    let distance = usize::try_from(index.unsigned_abs()).ok()?;
    let position = if index < 0 { length.checked_sub(distance)? } else { distance };
    if position < length { Some(position) } else { None }
}
