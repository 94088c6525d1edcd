//! Keys that know their place.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::Origin;
use crate::source::Spelling;

/// An object's key. Keys are equal when their texts are, whatever their origins.
#[derive(Clone)]
pub struct Key {
    stored: Stored,
    /// That of [`Stored::AsWritten`]. Here it shares a word with the fingerprint.
    spelling: Spelling,
    fingerprint: Fingerprint,
}

#[derive(Clone)]
enum Stored {
    /// The usual key, whose text is read from its source, so that it allocates nothing.
    AsWritten(Origin),
    Owned(Arc<Owned>),
}

#[derive(Clone)]
struct Owned {
    name: String,
    origin: Option<Origin>,
}

/// A name's length and its first and last bytes. Two keys of an object seldom have the same, so a
/// search need not follow a pointer to each key's text.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Fingerprint(u32);

impl Fingerprint {
    #[inline]
    pub(crate) fn of(name: &str) -> Self {
        let (Some(&first), Some(&last)) = (name.as_bytes().first(), name.as_bytes().last()) else {
            return Self(0);
        };
        Self((name.len() as u32) << 16 | u32::from(first) << 8 | u32::from(last))
    }

    /// One of 64 bits, chosen by the top of a multiplicative hash.
    #[inline]
    pub(crate) fn bit(self) -> u64 {
        1 << (self.0.wrapping_mul(0x9E37_79B9) >> 26)
    }
}

impl Key {
    /// The key `name`, written at `origin`. For a parser: it is `Key::from(name).at(origin)`, but
    /// allocates nothing if the text there is just that, in quotes or not.
    pub fn string_at(name: &str, origin: Origin) -> Self {
        match origin.spelling(name) {
            Some(spelling) => Self {
                stored: Stored::AsWritten(origin),
                spelling,
                fingerprint: Fingerprint::of(name),
            },
            None => Self::owned(name.to_owned(), Some(origin)),
        }
    }

    /// This key, written at `origin`.
    #[must_use]
    pub fn at(mut self, origin: impl Into<Option<Origin>>) -> Self {
        self.set_origin(origin.into());
        self
    }

    pub(crate) fn set_origin(&mut self, origin: Option<Origin>) {
        let spelling = origin.as_ref().and_then(|origin| origin.spelling(self.as_str()));
        match (&mut self.stored, origin, spelling) {
            (_, Some(origin), Some(spelling)) => {
                (self.stored, self.spelling) = (Stored::AsWritten(origin), spelling);
            }
            (Stored::Owned(key), origin, _) => Arc::make_mut(key).origin = origin,
            (Stored::AsWritten(_), origin, _) => {
                *self = Self::owned(self.as_str().to_owned(), origin)
            }
        }
    }

    /// The key's text.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.stored {
            Stored::AsWritten(origin) => origin.spelled(self.spelling),
            Stored::Owned(key) => &key.name,
        }
    }

    /// Where it was written. A key made in code has no origin.
    pub fn origin(&self) -> Option<&Origin> {
        match &self.stored {
            Stored::AsWritten(origin) => Some(origin),
            Stored::Owned(key) => key.origin.as_ref(),
        }
    }

    pub(crate) fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    fn owned(name: String, origin: Option<Origin>) -> Self {
        let fingerprint = Fingerprint::of(&name);
        let stored = Stored::Owned(Arc::new(Owned { name, origin }));
        Self { stored, spelling: Spelling::Bare, fingerprint }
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
        self.fingerprint == other.fingerprint && self.as_str() == other.as_str()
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
