//! A selector that has been parsed, and in which each function has arguments of the right types.

use cfg_tree::Node;
use jsonpath_rust::parser::model::JpQuery;

#[derive(Clone, Debug)]
pub(crate) struct Query {
    pub(crate) start: Start,
    pub(crate) segments: Vec<Segment>,
}

impl Query {
    /// Whether it has only single names and indexes, so that it gives at most one value.
    pub(crate) fn is_singular(&self) -> bool {
        self.segments.iter().all(|segment| {
            !segment.descends && matches!(segment.choices[..], [Choice::Name(_) | Choice::Index(_)])
        })
    }
}

/// What a query starts from. In `$.a.b[?…]`, while the filter tests `$.a.b[0]`:
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Start {
    /// `$` or `@root`.
    Root,
    /// `@` is `$.a.b[0]`.
    Current,
    /// `@property` is `0`.
    Property,
    /// `@parent` is `$.a`.
    Parent,
    /// `@parentProperty` is `"b"`.
    ParentProperty,
}

#[derive(Clone, Debug)]
pub(crate) struct Segment {
    /// Whether it is written with `..`, and so applies at every depth.
    pub(crate) descends: bool,
    pub(crate) choices: Vec<Choice>,
}

/// One way to choose among a value's children. RFC 9535 calls it a selector.
#[derive(Clone, Debug)]
pub(crate) enum Choice {
    Name(String),
    Wildcard,
    Index(i64),
    /// A query of that one slice.
    Slice(JpQuery),
    Filter(Condition, Dialect),
}

/// Whose rules a filter follows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dialect {
    Standard,
    /// It has syntax that only jsonpath-plus has, where a filter is a JavaScript expression.
    JavaScript,
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Any(Vec<Condition>),
    All(Vec<Condition>),
    Not(Box<Condition>),
    Test(Query),
    Compare(Operand, Operator, Operand),
    /// `match`, `search`, or one of jsonpath-rust's tests of lists, such as `in`.
    Call(String, [Operand; 2]),
}

/// `!=` is the negation of `==`, and `>` is `<` with its operands exchanged.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    Equal,
    StrictlyEqual,
    Less,
    LessOrEqual,
}

/// What gives one value, or nothing.
#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Literal(Node),
    /// The only value that a query gives.
    Value(Query),
    Length(Box<Operand>),
    Count(Query),
}
