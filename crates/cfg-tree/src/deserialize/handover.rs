//! How a node, with its origin, gets through serde to a `Located` or `Node` field.
//!
//! Serde's data model has no room for an origin, which shares its file's whole text. The one value
//! of a deserializer's own type that reaches a visitor is its error, and `Error::source` can be
//! downcast. So the node travels as the source of an error that is expected, with no global state:
//!
//! 1. The field asks for a newtype struct called [`NAME`].
//! 2. Our deserializers answer with an enum variant of that name, which holds two elements.
//! 3. Reading the first fails, and the error has the node. The second is the value as usual.
//!
//! Any other deserializer answers step 1 as for any newtype, and the field is read with no origin.

use std::error::Error as _;
use std::fmt;
use std::marker::PhantomData;

use serde_core::de::value::{self, MapAccessDeserializer, SeqAccessDeserializer};
use serde_core::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, IntoDeserializer, MapAccess,
    SeqAccess, VariantAccess, Visitor,
};

use super::fault::{Fault, Handed, Names};
use crate::Node;

pub(super) const NAME: &str = "$cfg_tree::Located";

/// A type that is read with the help of its node.
pub(super) trait FromNode<'de>: Sized {
    /// `node` is absent if the deserializer is not ours.
    fn read<D: Deserializer<'de>>(node: Option<Node>, value: D) -> Result<Self, D::Error>;
}

/// The field's side.
pub(super) fn receive<'de, T: FromNode<'de>, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    from.deserialize_newtype_struct(NAME, Receiver(PhantomData))
}

/// The deserializer's side.
pub(super) fn give<'de, V: Visitor<'de>>(
    node: Node,
    value: impl Deserializer<'de, Error = Fault>,
    visitor: V,
) -> Result<V::Value, Fault> {
    visitor.visit_enum(Giver { node: Some(node), value: Some(value) })
}

struct Receiver<T>(PhantomData<T>);

/// Some deserializers answer a newtype with its content.
macro_rules! read_without_a_node {
    ($($method:ident($type:ty) $deserializer:ident)*) => {$(
        fn $method<E: de::Error>(self, content: $type) -> Result<T, E> {
            T::read(None, value::$deserializer::new(content))
        }
    )*};
}

impl<'de, T: FromNode<'de>> Visitor<'de> for Receiver<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<T, A::Error> {
        match access.variant::<&str>()? {
            (NAME, variant) => variant.tuple_variant(2, Pair(PhantomData)),
            _ => Err(de::Error::invalid_type(de::Unexpected::Enum, &self)),
        }
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<T, D::Error> {
        T::read(None, content)
    }

    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<T, D::Error> {
        T::read(None, content)
    }

    fn visit_none<E: de::Error>(self) -> Result<T, E> {
        self.visit_unit()
    }

    fn visit_unit<E: de::Error>(self) -> Result<T, E> {
        T::read(None, ().into_deserializer())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<T, A::Error> {
        T::read(None, SeqAccessDeserializer::new(elements))
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<T, A::Error> {
        T::read(None, MapAccessDeserializer::new(members))
    }

    read_without_a_node! {
        visit_bool(bool) BoolDeserializer
        visit_i64(i64) I64Deserializer
        visit_i128(i128) I128Deserializer
        visit_u64(u64) U64Deserializer
        visit_u128(u128) U128Deserializer
        visit_f64(f64) F64Deserializer
        visit_str(&str) StrDeserializer
        visit_borrowed_str(&'de str) BorrowedStrDeserializer
        visit_bytes(&[u8]) BytesDeserializer
        visit_borrowed_bytes(&'de [u8]) BorrowedBytesDeserializer
    }
}

/// Reads the variant's two elements.
struct Pair<T>(PhantomData<T>);

impl<'de, T: FromNode<'de>> Visitor<'de> for Pair<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an origin and a value")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut pair: A) -> Result<T, A::Error> {
        // An adapter that turns errors into text loses the node, but not the value.
        let error = pair.next_element::<IgnoredAny>().err();
        let handed =
            std::iter::successors(error.as_ref().and_then(|e| e.source()), |&e| e.source())
                .find_map(|source| source.downcast_ref::<Handed>());
        let second = Second { node: handed.map(|handed| handed.0.clone()), wanted: self.0 };
        pair.next_element_seed(second)?.ok_or_else(|| de::Error::invalid_length(1, &self))
    }
}

struct Second<T> {
    node: Option<Node>,
    wanted: PhantomData<T>,
}

impl<'de, T: FromNode<'de>> DeserializeSeed<'de> for Second<T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<T, D::Error> {
        T::read(self.node, value)
    }
}

struct Giver<D> {
    node: Option<Node>,
    value: Option<D>,
}

impl<'de, D: Deserializer<'de, Error = Fault>> EnumAccess<'de> for Giver<D> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        Ok((seed.deserialize(value::BorrowedStrDeserializer::new(NAME))?, self))
    }
}

impl<'de, D: Deserializer<'de, Error = Fault>> VariantAccess<'de> for Giver<D> {
    type Error = Fault;

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_seq(self)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: Names, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_seq(self)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(SeqAccessDeserializer::new(self))
    }

    fn unit_variant(self) -> Result<(), Fault> {
        Ok(())
    }
}

impl<'de, D: Deserializer<'de, Error = Fault>> SeqAccess<'de> for Giver<D> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        match self.node.take() {
            Some(node) => Err(Fault::handing(node)),
            None => self.value.take().map(|value| seed.deserialize(value)).transpose(),
        }
    }
}
