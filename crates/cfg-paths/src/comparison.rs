//! How RFC 9535 compares values. `None` is its "nothing", which a missing member gives.

use std::cmp::Ordering;

use cfg_tree::Node;

use crate::query::Operator;

pub(crate) fn holds(left: Option<&Node>, operator: Operator, right: Option<&Node>) -> bool {
    let (Some(left), Some(right)) = (left, right) else {
        return left.is_none() && right.is_none() && !matches!(operator, Operator::Less);
    };
    let is_less = || order(left, right) == Some(Ordering::Less);
    match operator {
        Operator::Equal | Operator::StrictlyEqual => equal(left, right),
        Operator::Less => is_less(),
        Operator::LessOrEqual => is_less() || equal(left, right),
    }
}

/// Only two numbers or two strings have an order.
fn order(left: &Node, right: &Node) -> Option<Ordering> {
    if let (Some(left), Some(right)) = (left.as_str(), right.as_str()) {
        return Some(left.cmp(right));
    }
    match (left.as_i64(), right.as_i64()) {
        (Some(left), Some(right)) => Some(left.cmp(&right)),
        _ => left.as_f64()?.partial_cmp(&right.as_f64()?),
    }
}

/// Unlike `==` on nodes, this holds for `1` and `1.0`, at any depth.
fn equal(left: &Node, right: &Node) -> bool {
    if let (Some(left), Some(right)) = (left.as_array(), right.as_array()) {
        return left.len() == right.len() && left.iter().zip(right).all(|(a, b)| equal(a, b));
    }
    if let (Some(left), Some(right)) = (left.as_object(), right.as_object()) {
        let is_in_right = |key: &str, a| right.get(key).is_some_and(|b| equal(a, b));
        return left.len() == right.len()
            && left.iter().all(|(key, a)| is_in_right(key.as_str(), a));
    }
    order(left, right).map_or_else(|| left == right, Ordering::is_eq)
}
