//! JSON that keeps its key order. serde_json's `preserve_order` would reach the crates under test.

use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

const WIDTH: usize = 100;

/// A JSON value. Two objects are equal only if their keys are in the same order.
#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Json {
    /// An object's keys and values.
    Object(#[serde(deserialize_with = "members")] Vec<(String, Json)>),
    /// An array's items.
    Array(Vec<Json>),
    /// Anything else.
    Scalar(Value),
}

impl Json {
    /// An object's value for `key`.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Object(members) = self else { return None };
        members.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// The text of a string.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Scalar(value) = self { value.as_str() } else { None }
    }

    /// An object of just these keys, in this order.
    pub fn pick(&self, keys: &[&str]) -> Self {
        let member = |key: &&str| Some((key.to_string(), self.get(key)?.clone()));
        Self::Object(keys.iter().filter_map(member).collect())
    }

    pub(super) fn get_mut(&mut self, key: &str) -> Option<&mut Self> {
        let Self::Object(members) = self else { return None };
        members.iter_mut().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub(super) fn map_strings(self, change: &dyn Fn(&str) -> String) -> Self {
        match self {
            Self::Object(members) => Self::Object(
                members.into_iter().map(|(key, value)| (key, value.map_strings(change))).collect(),
            ),
            Self::Array(items) => {
                Self::Array(items.into_iter().map(|item| item.map_strings(change)).collect())
            }
            Self::Scalar(Value::String(text)) => Self::Scalar(change(&text).into()),
            scalar => scalar,
        }
    }

    /// The value after `label`, on one line if that fits in `width`.
    fn layout(&self, label: &str, width: usize) -> String {
        let (open, close, children): (_, _, Vec<_>) = match self {
            Self::Scalar(value) => return format!("{label}{value}"),
            Self::Array(items) => ('[', ']', items.iter().map(|v| (String::new(), v)).collect()),
            Self::Object(members) => {
                let label = |key: &str| format!("{}: ", Value::from(key));
                ('{', '}', members.iter().map(|(key, value)| (label(key), value)).collect())
            }
        };
        let inner = width.saturating_sub(2);
        let parts: Vec<_> = children.iter().map(|(key, value)| value.layout(key, inner)).collect();
        let line = format!("{label}{open}{}{close}", parts.join(", "));
        if parts.is_empty() || (line.chars().count() < width && !line.contains('\n')) {
            return line;
        }
        format!("{label}{open}\n  {}\n{close}", parts.join(",\n").replace('\n', "\n  "))
    }
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.layout("", WIDTH))
    }
}

fn members<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<(String, Json)>, D::Error> {
    struct Members;

    impl<'de> Visitor<'de> for Members {
        type Value = Vec<(String, Json)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    input.deserialize_map(Members)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_key_order_and_large_integers() -> serde_json::Result<()> {
        let text = r#"{"b": [18446744073709551615, {}], "a": {"z": null, "y": []}}"#;
        assert_eq!(serde_json::from_str::<Json>(text)?.to_string(), text);
        Ok(())
    }
}
