//! Keys that know their place.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::Origin;

/// An object's key. Keys are equal when their texts are, whatever their origins.
#[derive(Clone)]
pub struct Key(Stored);

#[derive(Clone)]
enum Stored {
    /// The usual key, which its origin [spells](Origin::unquoted), so that it allocates nothing.
    AsWritten(Origin),
    Owned(Arc<Owned>),
}

#[derive(Clone)]
struct Owned {
    name: String,
    origin: Option<Origin>,
}

impl Key {
    /// The key `name`, written at `origin`. For a parser: it is `Key::from(name).at(origin)`, but
    /// allocates nothing if the text there is just that, in quotes or not.
    pub fn string_at(name: &str, origin: Origin) -> Self {
        if origin.spells(name) {
            Self(Stored::AsWritten(origin))
        } else {
            Self::owned(name.to_owned(), Some(origin))
        }
    }

    /// This key, written at `origin`.
    #[must_use]
    pub fn at(mut self, origin: impl Into<Option<Origin>>) -> Self {
        match (&mut self.0, origin.into()) {
            (Stored::Owned(key), Some(origin)) if origin.spells(&key.name) => {
                Self(Stored::AsWritten(origin))
            }
            (Stored::Owned(key), origin) => {
                Arc::make_mut(key).origin = origin;
                self
            }
            (Stored::AsWritten(old), Some(origin)) => Self::string_at(old.unquoted(), origin),
            (Stored::AsWritten(old), None) => Self::from(old.unquoted()),
        }
    }

    /// The key's text.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Stored::AsWritten(origin) => origin.unquoted(),
            Stored::Owned(key) => &key.name,
        }
    }

    /// Where it was written. A key made in code has no origin.
    pub fn origin(&self) -> Option<&Origin> {
        match &self.0 {
            Stored::AsWritten(origin) => Some(origin),
            Stored::Owned(key) => key.origin.as_ref(),
        }
    }

    /// Whether its text is `name`.
    #[inline(always)]
    pub(crate) fn is(&self, name: &str) -> bool {
        match &self.0 {
            Stored::AsWritten(origin) => origin.spells(name),
            Stored::Owned(key) => key.name == name,
        }
    }

    fn owned(name: String, origin: Option<Origin>) -> Self {
        Self(Stored::Owned(Arc::new(Owned { name, origin })))
    }
}

impl From<String> for Key {
    fn from(name: String) -> Self {
        Self::owned(name, None)
    }
}

impl From<&str> for Key {
    fn from(name: &str) -> Self {
        name.to_owned().into()
    }
}

impl From<&Key> for Key {
    fn from(key: &Key) -> Self {
        key.clone()
    }
}

impl AsRef<str> for Key {
    #[inline]
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
