//! From a selector's text to a [`Query`].
//!
//! jsonpath-rust parses the standard spelling. Its syntax tree is then read in the order of the
//! text, to put back the jsonpath-plus syntax that [`spelling`] took out, and to apply the typing
//! rules of RFC 9535, section 2.4.3, which the parser does not: `[?length(@.a)]` parses, but a
//! length is no condition.

use cfg_tree::Node;
use jsonpath_rust::parser::model::{
    self, Comparable, Comparison, Filter, FilterAtom, FnArg, JpQuery, Literal, SingularQuery,
    SingularQuerySegment, Test, TestFunction,
};
use jsonpath_rust::parser::parse_json_path;

use crate::query::{Choice, Condition, Dialect, Operand, Operator, Query, Segment, Start};
use crate::spelling::{self, Respelled};

/// The error is advice on what to write instead.
type Parsed<T> = Result<T, &'static str>;

const SYNTAX: &str = "write RFC 9535 JSONPath, such as `$.plugins[*].path` or `$['a b'][0]`";
const NOT_A_CONDITION: &str = "`length`, `count` and `value` give a value, so compare it, as in \
                               `[?length(@.a) > 0]`";
const NOT_A_VALUE: &str = "`length`, `match` and `search` take single values, such as `@.a`; \
                           `count` and `value` take any query";
const NOT_A_QUERY: &str = "`count` and `value` take a query, such as `@.*`";

pub(crate) fn query(text: &str) -> Parsed<Query> {
    let respelled = spelling::standard(text)?;
    let parsed = parse_json_path(&respelled.text).map_err(|_| SYNTAX)?;
    Reading { respelled, dialect: Dialect::Standard }.query(Start::Root, &parsed.segments)
}

struct Reading {
    respelled: Respelled,
    /// That of the filter which is being read, as far as it has been.
    dialect: Dialect,
}

impl Reading {
    fn query(&mut self, start: Start, segments: &[model::Segment]) -> Parsed<Query> {
        let segments = segments.iter().map(|each| self.segment(each)).collect::<Parsed<_>>()?;
        let query = Query { start, segments };
        if matches!(start, Start::Property | Start::ParentProperty) && !query.is_singular() {
            return Err("`@property` and `@parentProperty` are keys, so they have no children");
        }
        Ok(query)
    }

    fn segment(&mut self, segment: &model::Segment) -> Parsed<Segment> {
        let choices = match segment {
            model::Segment::Descendant(inner) => {
                return Ok(Segment { descends: true, ..self.segment(inner)? });
            }
            model::Segment::Selector(one) => std::slice::from_ref(one),
            model::Segment::Selectors(several) => several,
        };
        let choices = choices.iter().map(|each| self.choice(each)).collect::<Parsed<_>>()?;
        Ok(Segment { descends: false, choices })
    }

    fn choice(&mut self, choice: &model::Selector) -> Parsed<Choice> {
        Ok(match choice {
            model::Selector::Name(name) => Choice::Name(name.clone()),
            model::Selector::Wildcard => Choice::Wildcard,
            model::Selector::Index(index) => Choice::Index(*index),
            model::Selector::Slice(..) => {
                Choice::Slice(JpQuery::new(vec![model::Segment::Selector(choice.clone())]))
            }
            model::Selector::Filter(filter) => {
                let outer = std::mem::replace(&mut self.dialect, Dialect::Standard);
                let condition = self.condition(filter)?;
                Choice::Filter(condition, std::mem::replace(&mut self.dialect, outer))
            }
        })
    }

    fn condition(&mut self, filter: &Filter) -> Parsed<Condition> {
        let mut each = |all: &[Filter]| -> Parsed<Vec<_>> {
            all.iter().map(|filter| self.condition(filter)).collect()
        };
        Ok(match filter {
            Filter::Or(all) => Condition::Any(each(all)?),
            Filter::And(all) => Condition::All(each(all)?),
            Filter::Atom(FilterAtom::Filter { expr, not }) => negated(self.condition(expr)?, *not),
            Filter::Atom(FilterAtom::Test { expr, not }) => negated(self.test(expr)?, *not),
            Filter::Atom(FilterAtom::Comparison(comparison)) => self.comparison(comparison)?,
        })
    }

    fn test(&mut self, test: &Test) -> Parsed<Condition> {
        let Test::Function(function) = test else {
            return self.nodes(test).map(Condition::Test);
        };
        let (name, arguments) = match &**function {
            TestFunction::Match(text, pattern) => ("match", [text, pattern]),
            TestFunction::Search(text, pattern) => ("search", [text, pattern]),
            TestFunction::Custom(name, arguments) => match &arguments[..] {
                [left, right] => {
                    let operands = [self.argument(left)?, self.argument(right)?];
                    return Ok(Condition::Call(name.clone(), operands));
                }
                _ => return Err(SYNTAX),
            },
            _ => return Err(NOT_A_CONDITION),
        };
        let operands = [self.single_argument(arguments[0])?, self.single_argument(arguments[1])?];
        Ok(Condition::Call(name.to_owned(), operands))
    }

    fn comparison(&mut self, comparison: &Comparison) -> Parsed<Condition> {
        let (left, right) = comparison.vals();
        // The operator is between the operands in the text, and they may hold operators too.
        let left = self.comparable(left)?;
        let operator = match comparison {
            Comparison::Eq(..) | Comparison::Ne(..) => self.equality()?,
            Comparison::Lt(..) | Comparison::Gt(..) => Operator::Less,
            Comparison::Lte(..) | Comparison::Gte(..) => Operator::LessOrEqual,
        };
        let right = self.comparable(right)?;
        Ok(match comparison {
            Comparison::Gt(..) | Comparison::Gte(..) => Condition::Compare(right, operator, left),
            Comparison::Ne(..) => negated(Condition::Compare(left, operator, right), true),
            _ => Condition::Compare(left, operator, right),
        })
    }

    fn comparable(&mut self, comparable: &Comparable) -> Parsed<Operand> {
        let (start, steps) = match comparable {
            Comparable::Literal(value) => return Ok(literal(value)),
            Comparable::Function(function) => return self.function(function),
            Comparable::SingularQuery(SingularQuery::Current(steps)) => (self.variable()?, steps),
            Comparable::SingularQuery(SingularQuery::Root(steps)) => (Start::Root, steps),
        };
        let segments = steps.iter().map(|step| {
            let choice = match step {
                SingularQuerySegment::Name(name) => Choice::Name(name.clone()),
                SingularQuerySegment::Index(index) => Choice::Index(*index),
            };
            Segment { descends: false, choices: vec![choice] }
        });
        Ok(Operand::Value(Query { start, segments: segments.collect() }))
    }

    /// A call where a value is wanted.
    fn function(&mut self, function: &TestFunction) -> Parsed<Operand> {
        Ok(match function {
            TestFunction::Length(of) => Operand::Length(Box::new(self.single_argument(of)?)),
            TestFunction::Value(FnArg::Test(query)) => Operand::Value(self.nodes(query)?),
            TestFunction::Count(FnArg::Test(query)) => match self.nodes(query)? {
                Query { start: Start::Property | Start::ParentProperty, .. } => {
                    return Err(NOT_A_QUERY);
                }
                query => Operand::Count(query),
            },
            TestFunction::Value(_) | TestFunction::Count(_) => return Err(NOT_A_QUERY),
            _ => return Err(NOT_A_VALUE),
        })
    }

    fn argument(&mut self, argument: &FnArg) -> Parsed<Operand> {
        match argument {
            FnArg::Literal(value) => Ok(literal(value)),
            FnArg::Test(test) => match &**test {
                Test::Function(function) => self.function(function),
                query => self.nodes(query).map(Operand::Value),
            },
            FnArg::Filter(_) => Err(NOT_A_VALUE),
        }
    }

    /// An argument that, if it is a query, must be one that cannot give several values.
    fn single_argument(&mut self, argument: &FnArg) -> Parsed<Operand> {
        let is_call = matches!(argument, FnArg::Test(test) if matches!(**test, Test::Function(_)));
        match self.argument(argument)? {
            Operand::Value(query) if !is_call && !query.is_singular() => Err(NOT_A_VALUE),
            operand => Ok(operand),
        }
    }

    fn nodes(&mut self, test: &Test) -> Parsed<Query> {
        match test {
            Test::RelQuery(segments) => {
                let start = self.variable()?;
                self.query(start, segments)
            }
            Test::AbsQuery(query) => self.query(Start::Root, &query.segments),
            Test::Function(_) => Err(NOT_A_QUERY),
        }
    }

    /// What the next `@` was written as.
    fn variable(&mut self) -> Parsed<Start> {
        let start = self.respelled.variables.pop_front().ok_or(SYNTAX)?;
        if start != Start::Current {
            self.dialect = Dialect::JavaScript;
        }
        Ok(start)
    }

    /// What the next `==` or `!=` was written as.
    fn equality(&mut self) -> Parsed<Operator> {
        if self.respelled.strict.pop_front().ok_or(SYNTAX)? {
            self.dialect = Dialect::JavaScript;
            Ok(Operator::StrictlyEqual)
        } else {
            Ok(Operator::Equal)
        }
    }
}

fn negated(condition: Condition, not: bool) -> Condition {
    if not { Condition::Not(Box::new(condition)) } else { condition }
}

fn literal(literal: &Literal) -> Operand {
    Operand::Literal(match literal {
        Literal::Int(number) => Node::from(*number),
        // A literal too large for a float is still beyond every other number.
        Literal::Float(number) => serde_json::Value::from(number.clamp(f64::MIN, f64::MAX)).into(),
        Literal::String(text) => text.as_str().into(),
        Literal::Bool(flag) => Node::from(*flag),
        Literal::Null => Node::null(),
    })
}
