//! A value as a deserializer.

use std::cell::Cell;

use serde_core::de::value::BorrowedStrDeserializer;
use serde_core::de::{self, DeserializeSeed, Deserializer, Visitor};
use serde_core::forward_to_deserialize_any;

use super::fault::{Fault, Names};
use super::handover;
use super::key::KeyReader;
use super::unknown::UnknownKeys;
use crate::node::Data;
use crate::{Key, Members, Node, Object, Step};

#[derive(Clone, Copy)]
pub(super) struct ValueReader<'a, 'de> {
    node: &'de Node,
    /// Present if unknown keys are to be warnings.
    unknown: Option<&'a UnknownKeys>,
    /// Set if the value is asked for only to be ignored.
    is_ignored: Option<&'a Cell<bool>>,
}

impl<'a, 'de> ValueReader<'a, 'de> {
    pub(super) fn new(node: &'de Node, unknown: Option<&'a UnknownKeys>) -> Self {
        Self { node, unknown, is_ignored: None }
    }

    /// Runs `read` on this value, which `step` leads to from its container.
    fn read_as_child<T>(
        self,
        step: Step<'_>,
        read: impl FnOnce(Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let result = match self.unknown {
            Some(unknown) => unknown.below(step, || read(self)),
            None => read(self),
        };
        result.map_err(|fault| fault.in_child(step, self.node))
    }

    fn members(self, object: &'de Object, fields: Option<Names>) -> ObjectReader<'a, 'de> {
        ObjectReader { members: object.iter(), current: None, fields, unknown: self.unknown }
    }
}

/// JSON has one number type, so `1e3` and `2.0` fit an integer field.
macro_rules! integers_from_whole_floats {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
            match self.node.as_number().filter(|number| number.is_f64()).and_then(|n| n.as_f64()) {
                Some(float) if float.fract() == 0.0 && float.abs() < EXACT => {
                    visitor.visit_i64(float as i64)
                }
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for ValueReader<'_, 'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.node.data() {
            Data::Null => visitor.visit_unit(),
            Data::Bool(flag) => visitor.visit_bool(flag),
            Data::Number(number) => match (number.as_u64(), number.as_i64()) {
                (Some(natural), _) => visitor.visit_u64(natural),
                (_, Some(integer)) => visitor.visit_i64(integer),
                _ => visitor.visit_f64(number.as_f64().unwrap_or(f64::NAN)),
            },
            Data::String(text) => visitor.visit_borrowed_str(text),
            Data::Array(elements) => {
                let mut reader =
                    ArrayReader { elements: elements.iter().enumerate(), unknown: self.unknown };
                let value = visitor.visit_seq(&mut reader)?;
                match reader.elements.len() {
                    0 => Ok(value),
                    _ => Err(de::Error::invalid_length(elements.len(), &"fewer elements")),
                }
            }
            Data::Object(object) => visitor.visit_map(self.members(object, None)),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.node.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == handover::NAME {
            handover::give(self.node.clone(), Self::new(self.node, self.unknown), visitor)
        } else {
            visitor.visit_newtype_struct(self)
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        match self.node.as_object() {
            Some(object) => visitor.visit_map(self.members(object, Some(fields))),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if let Some(name) = self.node.as_str() {
            return visitor.visit_enum(BorrowedStrDeserializer::new(name));
        }
        match self.node.as_object().filter(|object| object.len() == 1).and_then(|o| o.get_index(0))
        {
            Some((name, content)) => {
                let content = Self::new(content, self.unknown);
                visitor.visit_enum(VariantReader { name, content })
            }
            None => Err(de::Error::custom(format!(
                "expected a string or an object with one key, found {}",
                self.node.kind()
            ))),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if let Some(is_ignored) = self.is_ignored {
            is_ignored.set(true);
        }
        visitor.visit_unit()
    }

    integers_from_whole_floats! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    forward_to_deserialize_any! {
        bool f32 f64 char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map
        identifier
    }
}

struct ArrayReader<'a, 'de> {
    elements: std::iter::Enumerate<std::slice::Iter<'de, Node>>,
    unknown: Option<&'a UnknownKeys>,
}

impl<'de> de::SeqAccess<'de> for ArrayReader<'_, 'de> {
    type Error = Fault;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Fault> {
        let Some((index, element)) = self.elements.next() else { return Ok(None) };
        let reader = ValueReader::new(element, self.unknown);
        reader.read_as_child(Step::Index(index), |reader| seed.deserialize(reader)).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.elements.len())
    }
}

struct ObjectReader<'a, 'de> {
    members: Members<'de>,
    current: Option<(&'de Key, &'de Node)>,
    /// Present if the object is read as a struct.
    fields: Option<Names>,
    unknown: Option<&'a UnknownKeys>,
}

impl<'de> de::MapAccess<'de> for ObjectReader<'_, 'de> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        self.current = match self.unknown {
            Some(unknown) => self.members.find(|(key, _)| !unknown.holds_back(key, self.fields)),
            None => self.members.next(),
        };
        let Some((key, _)) = self.current else { return Ok(None) };
        let fault = match (seed.deserialize(KeyReader(key)), self.fields) {
            (Ok(name), _) => return Ok(Some(name)),
            // An enum with a tag and content denies a third key as an invalid value.
            (Err(_), Some(fields @ [_, ..]))
                if self.unknown.is_some() && !fields.contains(&key.as_str()) =>
            {
                de::Error::unknown_field(key.as_str(), fields)
            }
            (Err(fault), _) => fault,
        };
        Err(Fault::at_key(fault, key))
    }

    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value, Fault> {
        let Some((key, node)) = self.current.take() else {
            return Err(de::Error::custom("a value was read before its key"));
        };
        let is_ignored = Cell::new(false);
        let reader = ValueReader { node, unknown: self.unknown, is_ignored: Some(&is_ignored) };
        let value = reader.read_as_child(Step::Key(key.as_str()), |each| seed.deserialize(each))?;
        if let (Some(unknown), Some(fields)) = (self.unknown, self.fields)
            && is_ignored.get()
            && !fields.contains(&key.as_str())
        {
            unknown.report(key, fields);
        }
        Ok(value)
    }
}

/// An enum's variant that is written as an object with one key.
struct VariantReader<'a, 'de> {
    name: &'de Key,
    content: ValueReader<'a, 'de>,
}

impl<'a, 'de> VariantReader<'a, 'de> {
    fn read<T>(
        self,
        read: impl FnOnce(ValueReader<'a, 'de>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.content.read_as_child(Step::Key(self.name.as_str()), read)
    }
}

impl<'de> de::EnumAccess<'de> for VariantReader<'_, 'de> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        let variant = seed.deserialize(KeyReader(self.name));
        Ok((variant.map_err(|fault| fault.at_key(self.name))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for VariantReader<'_, 'de> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        self.read(de::Deserialize::deserialize)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        self.read(|content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        self.read(|content| content.deserialize_any(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        self.read(|content| content.deserialize_struct("", fields, visitor))
    }
}
