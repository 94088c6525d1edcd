//! The parts of a package.json that resolution reads.

use std::fmt;

use jsonc_parser::{CollectOptions, ParseOptions, parse_to_ast};
use serde_core::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};

use crate::field::Field;

/// A parsed package.json, or the reason why it is not valid, which is reported if it is ever
/// needed. A [`Disk`](crate::Disk) may cache it.
#[derive(Clone, Debug)]
pub struct Manifest {
    fields: Vec<(String, Field)>,
    /// Unless it is JSON: why not, and the strictest syntax that it does keep to.
    fault: Option<Box<(String, Option<Syntax>)>>,
}

/// How tolerantly a package.json is read, strictest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Syntax {
    /// As by Node.js.
    Json,
    /// With comments and trailing commas, as by TypeScript.
    Commented,
    /// As by Heft, when it looks for the package around a file.
    Json5,
}

impl Manifest {
    /// Parses the text of a package.json.
    pub fn parse(text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        let why = match serde_json::from_str(text) {
            Ok(Fields(fields)) => return Self { fields, fault: None },
            Err(error) if error.is_data() => "it does not hold an object".to_owned(),
            Err(error) => error.to_string(),
        };
        let tolerated = [Syntax::Commented, Syntax::Json5]
            .into_iter()
            .find_map(|syntax| Some((parse_tolerantly(text, syntax)?, syntax)));
        let (fields, syntax) = tolerated.unzip();
        Self { fields: fields.unwrap_or_default(), fault: Some(Box::new((why, syntax))) }
    }

    /// Why a reader of this syntax cannot read it.
    pub(crate) fn fault(&self, reader: Syntax) -> Option<&str> {
        match self.fault.as_deref()? {
            (_, Some(needed)) if *needed <= reader => None,
            (why, _) => Some(why),
        }
    }

    /// Whether the field is there, if only as `null`.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.fields.iter().any(|(key, _)| key == name)
    }

    /// A field, unless it is `null`, `false`, `0` or `""`.
    pub(crate) fn field(&self, name: &str) -> Option<&Field> {
        let (_, field) = self.fields.iter().rfind(|(key, _)| key == name)?;
        Some(field).filter(|field| field.is_truthy())
    }

    /// A field that is a string, and not an empty one.
    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        self.field(name)?.as_text()
    }
}

fn parse_tolerantly(text: &str, syntax: Syntax) -> Option<Vec<(String, Field)>> {
    let is_json5 = syntax == Syntax::Json5;
    let options = ParseOptions {
        allow_loose_object_property_names: is_json5,
        allow_single_quoted_strings: is_json5,
        allow_unary_plus_numbers: is_json5,
        allow_non_finite_numbers: is_json5,
        allow_missing_commas: false,
        ..ParseOptions::default()
    };
    match parse_to_ast(text, &CollectOptions::default(), &options).ok()?.value?.into() {
        Field::Table(fields) => Some(fields),
        _ => None,
    }
}

/// The top level of a package.json, less the fields that cannot bear on a lookup.
struct Fields(Vec<(String, Field)>);

impl<'de> Deserialize<'de> for Fields {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Fields(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Fields {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(Name(name)) = members.next_key()? {
            match name {
                Some(name) => self.0.push((name, members.next_value()?)),
                None => {
                    members.next_value::<IgnoredAny>()?;
                }
            }
        }
        Ok(self)
    }
}

/// A top-level key, or `None` for one of npm's that never names a file. Those are most of a
/// manifest's bytes. All others are kept, since any may be a resolver's entry field.
struct Name(Option<String>);

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Name(None))
    }
}

impl Visitor<'_> for Name {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E>(self, name: &str) -> Result<Self, E> {
        Ok(match name {
            "author"
            | "bugs"
            | "contributors"
            | "dependencies"
            | "description"
            | "devDependencies"
            | "engines"
            | "files"
            | "homepage"
            | "keywords"
            | "license"
            | "optionalDependencies"
            | "peerDependencies"
            | "peerDependenciesMeta"
            | "private"
            | "repository"
            | "scripts"
            | "sideEffects"
            | "version" => Name(None),
            _ => Name(Some(name.to_owned())),
        })
    }
}
