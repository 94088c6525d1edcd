//! Values in a form that can be hashed, so that equal ones are found in linear time.

use cfg_tree::Kind;

use crate::data::{Data, Members};

/// A value as JSON compares it: key order does not count, and `1` equals `1.0`.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Identity<'a> {
    Null,
    Bool(bool),
    Integer(i128),
    /// The bits of a number that is no integer.
    Float(u64),
    String(&'a str),
    Array(Vec<Self>),
    Object(Vec<(&'a str, Self)>),
}

impl<'a> Identity<'a> {
    pub(crate) fn of<D: Data>(value: &'a D) -> Self {
        if let Some(text) = value.text() {
            Self::String(text)
        } else if let Some(number) = value.number() {
            Self::of_number(number)
        } else if let Some(flag) = value.flag() {
            Self::Bool(flag)
        } else if let Some(elements) = value.array() {
            Self::Array(elements.iter().map(Self::of).collect())
        } else if let Some(object) = value.object() {
            let mut members: Vec<_> =
                object.members().map(|(key, value)| (key.as_ref(), Self::of(value))).collect();
            members.sort_unstable_by_key(|(key, _)| *key);
            Self::Object(members)
        } else {
            Self::Null
        }
    }

    /// The identity of `element`'s member `key`. A `null` identifies nothing.
    pub(crate) fn of_member<D: Data>(element: &'a D, key: &str) -> Option<Self> {
        let value = element.object()?.value(key)?;
        if value.kind() == Kind::Null { None } else { Some(Self::of(value)) }
    }

    fn of_number(number: &serde_json::Number) -> Self {
        if let Some(integer) = number.as_i128() {
            return Self::Integer(integer);
        }
        let float = number.as_f64().unwrap_or(f64::NAN);
        if float.fract() == 0.0 && float.abs() < i128::MAX as f64 {
            Self::Integer(float as i128)
        } else {
            Self::Float(float.to_bits())
        }
    }
}
