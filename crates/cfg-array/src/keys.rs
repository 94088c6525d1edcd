//! Which keys entries may have, and what their values must be.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use cfg_tree::{Code, Diagnostic, Node, Object, nearest};

use crate::entry::{OWN_KEYS, malformed, reworded};

type Validator = dyn Fn(&Node) -> Result<(), Diagnostic> + Send + Sync;

/// What is asked of one key. [`Builder::key`](crate::Builder::key) takes it.
///
/// ```
/// use cfg_array::{ConfigArray, KeyRule};
/// use serde_json::json;
///
/// let builder = ConfigArray::builder("/project")
///     .key("indent", KeyRule::new().validate(|value| value.deserialize::<u8>().map(drop)))
///     .key("parser", KeyRule::new().required(true));
///
/// let error = builder.build(json!([{"name": "web", "indnet": 2}])).unwrap_err();
/// assert_eq!(error.message(), r#"entry 0 ("web"): unknown key `indnet`"#);
/// assert_eq!(error.help(), Some("did you mean `indent`?"));
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct KeyRule {
    required: bool,
    companions: Vec<String>,
    validators: Vec<Arc<Validator>>,
}

impl KeyRule {
    /// The key is known and optional, and may have any value.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether every matched file's config must have the key, from one entry or another.
    pub fn required(self, required: bool) -> Self {
        Self { required, ..self }
    }

    /// An entry that has this key must also have `key`.
    pub fn requires(mut self, key: impl Into<String>) -> Self {
        self.companions.push(key.into());
        self
    }

    /// Adds a check of each entry's value, made when the array is built. Its error becomes an
    /// `array-entry` error, placed at the value unless it has a place.
    pub fn validate(
        mut self,
        check: impl Fn(&Node) -> Result<(), Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        self.validators.push(Arc::new(check));
        self
    }
}

impl fmt::Debug for KeyRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyRule")
            .field("required", &self.required)
            .field("requires", &self.companions)
            .finish_non_exhaustive()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    pub(crate) rules: BTreeMap<String, KeyRule>,
    pub(crate) allow_unknown: bool,
}

impl Keys {
    /// Checks one entry's values.
    pub(crate) fn check(&self, values: &Object) -> Result<(), Diagnostic> {
        for (key, value) in values {
            let Some(rule) = self.rules.get(key.as_str()) else {
                if self.allow_unknown || self.rules.is_empty() {
                    continue;
                }
                let known = self.rules.keys().map(String::as_str).chain(OWN_KEYS);
                return Err(malformed(format!("unknown key `{key}`"))
                    .at(key.origin())
                    .with_suggestion(nearest(key.as_str(), known)));
            };
            if let Some(absent) = rule.companions.iter().find(|other| values.get(other).is_none()) {
                return Err(
                    malformed(format!("`{key}` needs `{absent}` beside it")).at(key.origin())
                );
            }
            rule.validators.iter().try_for_each(|check| check(value)).map_err(|error| {
                reworded(&error, Code::ArrayEntry, &format!("invalid `{key}`")).at(value.origin())
            })?;
        }
        Ok(())
    }

    /// The first required key that a folded config lacks.
    pub(crate) fn missing_from(&self, config: &Node) -> Option<&str> {
        let mut rules = self.rules.iter();
        rules
            .find(|(key, rule)| rule.required && config.get(key).is_none())
            .map(|(key, _)| key.as_str())
    }
}
