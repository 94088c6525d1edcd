//! Trees read as Rust types, with errors placed at the value or key at fault.

mod fault;
mod handover;
mod key;
mod located;
mod node;
mod unknown;
mod value;

use serde_core::de::{Deserialize, Deserializer, IntoDeserializer, Visitor};

pub use self::located::Located;
use self::unknown::UnknownKeys;
use self::value::ValueReader;
use crate::{Diagnostic, Node};

impl Node {
    /// Reads the tree as a `T`. A [`Located`] or a `Node` anywhere in `T` keeps its origins.
    ///
    /// This method hides serde's, which is `<Node as Deserialize>::deserialize`.
    ///
    /// # Errors
    ///
    /// A [`Code::Deserialize`](crate::Code::Deserialize) error at the value that does not fit, at
    /// an unknown key, or at the object that lacks a key. Under `#[serde(flatten)]` and
    /// `#[serde(tag)]`, serde reads a copy of the values, so an error that does not tell which it
    /// is about is at the enclosing object. Under `#[serde(untagged)]` it is at the enum's value.
    pub fn deserialize<'de, T: Deserialize<'de>>(&'de self) -> Result<T, Diagnostic> {
        T::deserialize(ValueReader::new(self, None)).map_err(|fault| fault.at(self).into_error())
    }

    /// Reads the tree as a `T`, and adds a warning for each key that `T` does not know, with the
    /// nearest name that it does. An unknown key is passed over even if its struct has
    /// `#[serde(deny_unknown_fields)]`.
    ///
    /// Serde tells nobody of the keys that it drops under `#[serde(flatten)]`, `#[serde(tag)]`
    /// and `#[serde(untagged)]`. The first two get their warnings if they deny unknown fields.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Settings {
    ///     width: Option<u32>,
    /// }
    ///
    /// let tree = cfg_tree::Node::from(serde_json::json!({"widht": 80}));
    /// let mut warnings = Vec::new();
    /// let settings: Settings = tree.deserialize_with_warnings(&mut warnings)?;
    /// assert_eq!(settings.width, None);
    /// assert_eq!(warnings[0].help(), Some("did you mean `width`?"));
    /// # Ok::<(), cfg_tree::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`deserialize`](Self::deserialize). The warnings up to there are still added, since
    /// a misspelled key is the usual cause of a missing one.
    pub fn deserialize_with_warnings<'de, T: Deserialize<'de>>(
        &'de self,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let mut unknown = UnknownKeys::default();
        loop {
            let result = T::deserialize(ValueReader::new(self, Some(&unknown)));
            let result = result.map_err(|fault| fault.at(self));
            let found = unknown.take_warnings();
            if let Err(fault) = &result
                && unknown.learn_from(fault)
            {
                continue;
            }
            warnings.extend(found);
            return result.map_err(|fault| fault.into_error());
        }
    }
}

macro_rules! read_from_the_root {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(
            self,
            $($argument: $type,)*
            visitor: V,
        ) -> Result<V::Value, Diagnostic> {
            let result = ValueReader::new(self, None).$method($($argument,)* visitor);
            result.map_err(|fault| fault.at(self).into_error())
        }
    )*};
}

/// What [`Node::deserialize`] reads from, for a `DeserializeSeed` or an adapter.
impl<'de> Deserializer<'de> for &'de Node {
    type Error = Diagnostic;

    read_from_the_root! {
        deserialize_any() deserialize_ignored_any() deserialize_identifier() deserialize_option()
        deserialize_bool() deserialize_f32() deserialize_f64() deserialize_unit()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_char() deserialize_str() deserialize_string()
        deserialize_bytes() deserialize_byte_buf() deserialize_seq() deserialize_map()
        deserialize_tuple(length: usize)
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }
}

impl<'de> IntoDeserializer<'de, Diagnostic> for &'de Node {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
