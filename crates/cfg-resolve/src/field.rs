//! A value in a package.json, as JavaScript would see it.

use std::collections::BTreeMap;
use std::fmt;

use jsonc_parser::ast;
use serde_core::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

/// A value whose objects keep their order, which `exports` conditions depend on and
/// `serde_json::Value` keeps only under a feature.
#[derive(Clone, Debug)]
pub(crate) enum Field {
    Text(String),
    List(Vec<Field>),
    Table(Vec<(String, Field)>),
    Null,
    /// A boolean or a number.
    Other {
        is_truthy: bool,
    },
}

impl Field {
    /// An object in JavaScript's order: whole numbers come first, and a repeated key has its first
    /// place and its last value.
    fn table(written: Vec<(String, Field)>) -> Self {
        let mut by_key = BTreeMap::new();
        for (place, (key, value)) in written.into_iter().enumerate() {
            by_key.entry(key).or_insert((place, Field::Null)).1 = value;
        }
        let mut members: Vec<_> = by_key.into_iter().collect();
        members.sort_by_key(|(key, (place, _))| match key.parse::<u32>() {
            Ok(number) if number.to_string() == *key => (number, 0),
            _ => (u32::MAX, *place),
        });
        Self::Table(members.into_iter().map(|(key, (_, value))| (key, value)).collect())
    }

    pub(crate) fn is_truthy(&self) -> bool {
        match self {
            Self::Text(text) => !text.is_empty(),
            Self::List(_) | Self::Table(_) => true,
            Self::Null => false,
            Self::Other { is_truthy } => *is_truthy,
        }
    }

    pub(crate) fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// An object's members. Any other value has none.
    pub(crate) fn members(&self) -> &[(String, Field)] {
        match self {
            Self::Table(members) => members,
            _ => &[],
        }
    }
}

impl From<ast::Value<'_>> for Field {
    fn from(value: ast::Value<'_>) -> Self {
        match value {
            ast::Value::StringLit(text) => Self::Text(text.value.into_owned()),
            ast::Value::NumberLit(number) => {
                Self::Other { is_truthy: number.value.parse() != Ok(0.0) }
            }
            ast::Value::BooleanLit(flag) => Self::Other { is_truthy: flag.value },
            ast::Value::Array(list) => {
                Self::List(list.elements.into_iter().map(Self::from).collect())
            }
            ast::Value::Object(object) => {
                let members = object.properties.into_iter();
                Self::table(members.map(|it| (it.name.into_string(), it.value.into())).collect())
            }
            ast::Value::NullKeyword(_) => Self::Null,
        }
    }
}

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(FieldVisitor)
    }
}

struct FieldVisitor;

impl<'de> Visitor<'de> for FieldVisitor {
    type Value = Field;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_str<E>(self, text: &str) -> Result<Field, E> {
        Ok(Field::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Field, A::Error> {
        std::iter::from_fn(|| elements.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Field::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Field, A::Error> {
        std::iter::from_fn(|| members.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Field::table)
    }

    fn visit_unit<E>(self) -> Result<Field, E> {
        Ok(Field::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Field, E> {
        Ok(Field::Other { is_truthy: flag })
    }

    fn visit_i64<E>(self, number: i64) -> Result<Field, E> {
        Ok(Field::Other { is_truthy: number != 0 })
    }

    fn visit_u64<E>(self, number: u64) -> Result<Field, E> {
        Ok(Field::Other { is_truthy: number != 0 })
    }

    fn visit_f64<E>(self, number: f64) -> Result<Field, E> {
        Ok(Field::Other { is_truthy: number != 0.0 })
    }
}
