//! Who produces a case's expected results.

use std::str::FromStr;

use anyhow::{Context, Error, Result};

use super::Json;

/// A case's `answers:` line.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::exhaustive_enums, reason = "the xtask must handle each")]
pub enum Answers {
    /// `heft`: the reference's, which `cfgx` must give too.
    Reference(Reference),
    /// `cfgx`: ours, where no reference has an answer.
    Ours,
    /// `cfgx, unlike heft`: ours, where we differ from the reference on purpose.
    OursUnlike(Reference),
}

impl Answers {
    /// The reference that `cfgx` must agree with.
    pub fn binding(self) -> Option<Reference> {
        if let Self::Reference(reference) = self { Some(reference) } else { None }
    }
}

impl FromStr for Answers {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(match text.strip_prefix("cfgx, unlike ") {
            Some(name) => Self::OursUnlike(Reference::named(name)?),
            None if text == "cfgx" => Self::Ours,
            None => Self::Reference(Reference::named(text)?),
        })
    }
}

/// A reference implementation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reference {
    /// Its name in a case, and its script's in `xtask/js/references`.
    pub name: &'static str,
    /// Its npm package.
    pub package: &'static str,
    /// False for the compiler, which reads a config's sections into separate fields, and for
    /// Prettier, whose options have no order.
    orders_top_level: bool,
}

const REFERENCES: [Reference; 6] = [
    Reference { name: "config-array", package: "@eslint/config-array", orders_top_level: true },
    Reference { name: "heft", package: "@rushstack/heft-config-file", orders_top_level: true },
    Reference { name: "prettier", package: "prettier", orders_top_level: false },
    Reference { name: "topoconfig", package: "@topoconfig/extends", orders_top_level: true },
    Reference { name: "tsserver", package: "typescript", orders_top_level: false },
    Reference { name: "typescript", package: "typescript", orders_top_level: false },
];

impl Reference {
    fn named(name: &str) -> Result<Self> {
        REFERENCES.into_iter().find(|each| each.name == name).with_context(|| {
            format!("`{name}` is not `cfgx` or one of {:?}", REFERENCES.map(|each| each.name))
        })
    }

    /// The part of a record on which this reference and `cfgx` can be compared.
    pub fn comparable(self, record: &Json) -> Json {
        let mut record = record.pick(&["input", "status", "config", "sources", "file"]);
        if !self.orders_top_level
            && let Some(Json::Object(members)) = record.get_mut("config")
        {
            members.sort_by(|a, b| a.0.cmp(&b.0));
        }
        record
    }
}
