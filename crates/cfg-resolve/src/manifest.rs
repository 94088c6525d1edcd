//! The parts of a package.json that resolution reads.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use serde_core::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::{Disk, ResolveError};

/// A parsed package.json, or the reason why it is not valid, which is reported if it is ever
/// needed. A [`Disk`] may cache it.
#[derive(Clone, Debug)]
pub struct Manifest(Result<Vec<(String, Field)>, String>);

/// A value whose objects keep their order, which `exports` conditions depend on and
/// `serde_json::Value` keeps only under a feature.
#[derive(Clone, Debug)]
pub(crate) enum Field {
    Text(String),
    List(Vec<Field>),
    Table(Vec<(String, Field)>),
    Null,
    /// A boolean or a number.
    Other,
}

impl Manifest {
    /// Parses the text of a package.json.
    pub fn parse(text: &str) -> Self {
        Self(match serde_json::from_str(text.trim_start_matches('\u{feff}')) {
            Ok(Field::Table(fields)) => Ok(fields),
            Ok(_) => Err("it does not hold an object".to_owned()),
            Err(error) => Err(error.to_string()),
        })
    }

    /// The valid package.json in `folder`, if it has one.
    pub(crate) fn of(disk: &dyn Disk, folder: &Path) -> Result<Option<Arc<Self>>, ResolveError> {
        let path = folder.join("package.json");
        let manifest =
            disk.manifest(&path).map_err(|why| ResolveError::bad_manifest(&path, why))?;
        match manifest.as_deref() {
            Some(Manifest(Err(why))) => Err(ResolveError::bad_manifest(&path, why)),
            _ => Ok(manifest),
        }
    }

    /// A field, unless it is blank or of a type that names nothing.
    pub(crate) fn field(&self, name: &str) -> Option<&Field> {
        let (_, field) = self.0.as_ref().ok()?.iter().rfind(|(key, _)| key == name)?;
        match field {
            Field::Null | Field::Other => None,
            Field::Text(text) if text.is_empty() => None,
            field => Some(field),
        }
    }

    /// A field that is a string, and not an empty one.
    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        match self.field(name)? {
            Field::Text(text) => Some(text),
            _ => None,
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
        let mut table = Vec::new();
        while let Some(key) = members.next_key::<String>()? {
            // Most of a manifest's bytes, and of no use here.
            if key == "scripts" || key == "dependencies" || key == "devDependencies" {
                members.next_value::<IgnoredAny>()?;
            } else {
                table.push((key, members.next_value()?));
            }
        }
        Ok(Field::Table(table))
    }

    fn visit_unit<E>(self) -> Result<Field, E> {
        Ok(Field::Null)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Field, E> {
        Ok(Field::Other)
    }

    fn visit_i64<E>(self, _: i64) -> Result<Field, E> {
        Ok(Field::Other)
    }

    fn visit_u64<E>(self, _: u64) -> Result<Field, E> {
        Ok(Field::Other)
    }

    fn visit_f64<E>(self, _: f64) -> Result<Field, E> {
        Ok(Field::Other)
    }
}
