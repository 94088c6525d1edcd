//! A serde deserializer whose errors are placed at the value or key at fault.

use std::fmt;

use serde_core::de::{self, Deserialize, DeserializeSeed, Visitor};
use serde_core::forward_to_deserialize_any;

use crate::node::Data;
use crate::{Code, Diagnostic, Key, Members, Node, Origin, Step, nearest};

impl Node {
    /// Reads the tree as a `T`.
    ///
    /// # Errors
    ///
    /// A [`Code::Deserialize`] error at the value that does not fit, at an unknown key, or at the
    /// object that lacks a key. Under `#[serde(flatten)]` and `#[serde(untagged)]`, serde buffers
    /// values, so the place is that of the enclosing value.
    pub fn deserialize<'de, T: Deserialize<'de>>(&'de self) -> Result<T, Diagnostic> {
        T::deserialize(ValueReader(self)).map_err(|fault| {
            let message = match fault.pointer.as_str() {
                "" => fault.message,
                pointer => format!("`{pointer}`: {}", fault.message),
            };
            Diagnostic::error(Code::Deserialize, message)
                .at(fault.origin.as_ref().or(self.origin()))
                .with_suggestion(fault.suggestion)
        })
    }
}

#[derive(Debug)]
struct Fault {
    message: String,
    suggestion: Option<&'static str>,
    origin: Option<Origin>,
    pointer: String,
}

impl Fault {
    /// Called as the error unwinds, so the innermost origin wins.
    fn within(mut self, step: Step<'_>, origin: Option<&Origin>) -> Self {
        self.origin = self.origin.or_else(|| origin.cloned());
        self.pointer.insert_str(0, &Step::pointer([step]));
        self
    }

    fn unknown(what: &str, name: &str, known: &'static [&'static str]) -> Self {
        let expected = match known {
            [] => "none".to_owned(),
            known => format!("one of `{}`", known.join("`, `")),
        };
        let fault = de::Error::custom(format!("unknown {what} `{name}`, expected {expected}"));
        Self { suggestion: nearest(name, known.iter().copied()), ..fault }
    }
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self {
            message: message.to_string(),
            suggestion: None,
            origin: None,
            pointer: String::new(),
        }
    }

    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        Self::unknown("value", variant, expected)
    }

    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Self {
        Self::unknown("key", field, expected)
    }

    fn missing_field(field: &'static str) -> Self {
        Self::custom(format!("missing key `{field}`"))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

struct ValueReader<'de>(&'de Node);

/// JSON has one number type, so `1e3` and `2.0` fit an integer field.
macro_rules! integers_from_whole_floats {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
            match self.0.as_number().filter(|number| number.is_f64()).and_then(|n| n.as_f64()) {
                Some(float) if float.fract() == 0.0 && float.abs() < EXACT => {
                    visitor.visit_i64(float as i64)
                }
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> de::Deserializer<'de> for ValueReader<'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.0.data() {
            Data::Null => visitor.visit_unit(),
            Data::Bool(flag) => visitor.visit_bool(*flag),
            Data::Number(number) => match (number.as_u64(), number.as_i64()) {
                (Some(natural), _) => visitor.visit_u64(natural),
                (_, Some(integer)) => visitor.visit_i64(integer),
                _ => visitor.visit_f64(number.as_f64().unwrap_or(f64::NAN)),
            },
            Data::String(text) => visitor.visit_borrowed_str(text),
            Data::Array(elements) => {
                let mut reader = ArrayReader(elements.iter().enumerate());
                let value = visitor.visit_seq(&mut reader)?;
                match reader.0.len() {
                    0 => Ok(value),
                    _ => Err(de::Error::invalid_length(elements.len(), &"fewer elements")),
                }
            }
            Data::Object(object) => {
                visitor.visit_map(ObjectReader { members: object.iter(), current: None })
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        match self.0.data() {
            Data::String(name) => visitor.visit_enum(de::value::BorrowedStrDeserializer::new(name)),
            Data::Object(object) if object.len() == 1 => {
                let reader = ObjectReader { members: object.iter(), current: None };
                visitor.visit_enum(de::value::MapAccessDeserializer::new(reader))
            }
            _ => Err(de::Error::custom(format!(
                "expected a string or an object with one key, found {}",
                self.0.kind()
            ))),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    integers_from_whole_floats! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    forward_to_deserialize_any! {
        bool f32 f64 char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map
        struct identifier
    }
}

struct ArrayReader<'de>(std::iter::Enumerate<std::slice::Iter<'de, Node>>);

impl<'de> de::SeqAccess<'de> for ArrayReader<'de> {
    type Error = Fault;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Fault> {
        let Some((index, element)) = self.0.next() else { return Ok(None) };
        let value = seed.deserialize(ValueReader(element));
        value.map(Some).map_err(|fault| fault.within(Step::Index(index), element.origin()))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

struct ObjectReader<'de> {
    members: Members<'de>,
    current: Option<(&'de Key, &'de Node)>,
}

impl<'de> de::MapAccess<'de> for ObjectReader<'de> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        self.current = self.members.next();
        let Some((key, _)) = self.current else { return Ok(None) };
        let name = seed.deserialize(KeyReader(key.as_str()));
        name.map(Some).map_err(|fault| fault.within(Step::Key(key.as_str()), key.origin()))
    }

    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value, Fault> {
        let (key, value) = self
            .current
            .take()
            .ok_or_else(|| de::Error::custom("a value was read before its key"))?;
        seed.deserialize(ValueReader(value))
            .map_err(|fault| fault.within(Step::Key(key.as_str()), value.origin()))
    }
}

/// Keys are text, which a map with integer or boolean keys parses.
struct KeyReader<'de>(&'de str);

macro_rules! parsed_keys {
    ($($visit:ident: $($method:ident)*;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            match self.0.parse() {
                Ok(parsed) => visitor.$visit(parsed),
                Err(_) => self.deserialize_any(visitor),
            }
        }
    )*)*};
}

impl<'de> de::Deserializer<'de> for KeyReader<'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_borrowed_str(self.0)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_enum(de::value::BorrowedStrDeserializer::new(self.0))
    }

    parsed_keys! {
        visit_bool: deserialize_bool;
        visit_i64: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64;
        visit_u64: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64;
    }

    forward_to_deserialize_any! {
        i128 u128 f32 f64 char str string bytes byte_buf option unit unit_struct seq tuple
        tuple_struct map struct identifier ignored_any
    }
}
