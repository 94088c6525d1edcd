//! What JavaScript makes of JSON values, for selectors that were written for jsonpath-plus. `None`
//! is `undefined`.

use std::borrow::Cow;
use std::cmp::Ordering;

use cfg_tree::{Kind, Node};

use crate::query::Operator;

/// The positions of a value's children, in the order in which JavaScript lists them: an object's
/// keys that are array indexes come first, by number.
pub(crate) fn positions(node: &Node) -> impl Iterator<Item = usize> + use<> {
    let (length, mut sorted) = (node.as_array().map_or(0, <[Node]>::len), Vec::new());
    let length = node.as_object().map_or(length, |object| {
        let indexes = || object.keys().map(|key| array_index(key.as_str()));
        if indexes().any(|index| index.is_some()) {
            sorted = indexes().map(|index| index.unwrap_or(u32::MAX)).zip(0..).collect();
            sorted.sort_unstable();
        }
        object.len()
    });
    (0..length).map(move |nth| sorted.get(nth).map_or(nth, |&(_, position)| position))
}

fn array_index(key: &str) -> Option<u32> {
    if key == "0" || key.starts_with(|c| matches!(c, '1'..='9')) { key.parse().ok() } else { None }
}

/// `value[key]`.
pub(crate) fn member(value: &Node, key: &str) -> Option<Node> {
    let index = || usize::try_from(array_index(key)?).ok();
    match (value.as_array(), value.as_str()) {
        (Some(array), _) if key == "length" => Some(number_node(array.len())),
        (Some(array), _) => array.get(index()?).cloned(),
        (_, Some(text)) if key == "length" => Some(number_node(text.encode_utf16().count())),
        (_, Some(text)) => {
            Some(String::from_utf16_lossy(&[text.encode_utf16().nth(index()?)?]).into())
        }
        _ => value.get(key).cloned(),
    }
}

pub(crate) fn number_node(number: usize) -> Node {
    serde_json::Value::from(number).into()
}

pub(crate) fn is_truthy(value: &Node) -> bool {
    match value.kind() {
        Kind::Array | Kind::Object => true,
        Kind::String => value.as_str() != Some(""),
        _ => to_number(value) != 0.0,
    }
}

pub(crate) fn holds(left: Option<&Node>, operator: Operator, right: Option<&Node>) -> bool {
    let (Some(left), Some(right)) = (left, right) else {
        return match operator {
            Operator::Equal => left.or(right).is_none_or(Node::is_null),
            Operator::StrictlyEqual => left.or(right).is_none(),
            Operator::Less | Operator::LessOrEqual => false,
        };
    };
    let is = |wanted: fn(Ordering) -> bool| order(left, right).is_some_and(wanted);
    match operator {
        Operator::Less => is(Ordering::is_lt),
        Operator::LessOrEqual => is(Ordering::is_le),
        _ if is_container(left) && is_container(right) => left.is_same(right),
        _ if left.is_null() || right.is_null() => left.is_null() && right.is_null(),
        Operator::StrictlyEqual => left.kind() == right.kind() && is(Ordering::is_eq),
        Operator::Equal => is(Ordering::is_eq),
    }
}

fn is_container(value: &Node) -> bool {
    matches!(value.kind(), Kind::Array | Kind::Object)
}

/// Containers count as their text. Two texts compare as text, and any other pair as numbers.
fn order(left: &Node, right: &Node) -> Option<Ordering> {
    let is_text = |value: &Node| value.kind() == Kind::String || is_container(value);
    if is_text(left) && is_text(right) {
        Some(to_text(left).encode_utf16().cmp(to_text(right).encode_utf16()))
    } else {
        to_number(left).partial_cmp(&to_number(right))
    }
}

/// `String(value)`, but empty for `null`, as it is within an array.
fn to_text(value: &Node) -> Cow<'_, str> {
    if let Some(elements) = value.as_array() {
        return elements.iter().map(to_text).collect::<Vec<_>>().join(",").into();
    }
    match value.kind() {
        Kind::Object => "[object Object]".into(),
        Kind::Number => to_number(value).to_string().into(),
        Kind::Bool => value.to_string().into(),
        _ => value.as_str().unwrap_or_default().into(),
    }
}

/// `Number(value)`.
fn to_number(value: &Node) -> f64 {
    if let Some(number) = value.as_f64().or_else(|| value.as_bool().map(f64::from)) {
        return number;
    }
    let text = to_text(value);
    let text = text.trim();
    let radix = match text.get(..2) {
        Some("0x" | "0X") => 16,
        Some("0o" | "0O") => 8,
        Some("0b" | "0B") => 2,
        _ if text.is_empty() => return 0.0,
        // Rust also reads `inf` and `nan`, in any letter case.
        _ if text.contains(['n', 'N']) && !text.ends_with("Infinity") => return f64::NAN,
        _ => return text.parse().unwrap_or(f64::NAN),
    };
    u128::from_str_radix(&text[2..], radix).map_or(f64::NAN, |number| number as f64)
}
