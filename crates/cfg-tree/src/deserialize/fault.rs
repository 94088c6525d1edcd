//! An error of a typed read, and how it finds its place.
//!
//! Serde makes an error with no place. As it unwinds, the innermost value or key that was being
//! read gives it an origin, and each container adds a step to its pointer.
//!
//! For `flatten` and `tag`, serde first copies a whole object and then reads the copy, so the
//! innermost value that we see is that object. But the error quotes what it refused, and that is
//! looked for below the object. The copy borrows our strings, so a key or a string is known by its
//! address: in `{"a": "x", "b": "x"}` the two are told apart. Any other value is known if it is
//! the only one of its value there.

use std::fmt;

use serde_core::de::{self, Expected, Unexpected};

use crate::{Code, Diagnostic, Key, Kind, Node, Origin, Step, nearest};

/// The names of a struct's fields or an enum's variants.
pub(super) type Names = &'static [&'static str];

#[derive(Debug)]
pub(super) struct Fault(Box<Details>);

#[derive(Debug, Default)]
struct Details {
    message: String,
    suggestion: Option<&'static str>,
    /// What serde refused, until the fault is placed.
    refused: Option<Refused>,
    /// The known names, if it is about an unknown key.
    known: Option<Names>,
    place: Option<Place>,
    origin: Option<Origin>,
    pointer: String,
    /// Makes this no error, but a node on its way to a `Located` or `Node` field.
    handed: Option<Handed>,
}

/// How a fault was placed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    /// At a value.
    Value,
    /// At the key that was being read, whose text has this [`address`].
    Key(usize),
    /// At a key that serde had copied, whose text has this [`address`].
    CopiedKey(usize),
}

#[derive(Debug)]
enum Refused {
    /// The key or string whose text has this [`address`].
    Text(usize),
    /// The enclosing object's own key of this name.
    OwnKey(String),
    Scalar(Node),
    Array,
}

/// Tells one text from another that is spelled alike.
pub(super) fn address(text: &str) -> usize {
    text.as_ptr().addr()
}

impl Fault {
    fn new(message: String, refused: Option<Refused>) -> Self {
        Self(Box::new(Details { message, refused, ..Details::default() }))
    }

    pub(super) fn handing(node: Node) -> Self {
        Self(Box::new(Details { handed: Some(Handed(node)), ..Details::default() }))
    }

    /// Places it at or below `node`, unless it has a place.
    pub(super) fn at(mut self, node: &Node) -> Self {
        if self.0.place.is_none() {
            self.0.place = Some(Place::Value);
            let mut found = Vec::new();
            if let Some(refused) = self.0.refused.take() {
                refused.find(node, &mut Vec::new(), &mut found);
            }
            if let [only] = &found[..] {
                self.0.place = Some(only.place);
                self.0.origin = only.origin.cloned();
                self.0.pointer.clone_from(&only.pointer);
            }
        }
        self.0.origin = self.0.origin.take().or_else(|| node.origin().cloned());
        self
    }

    /// Places it at a key of the object that is being read.
    pub(super) fn at_key(mut self, key: &Key) -> Self {
        self.0.place = Some(Place::Key(address(key.as_str())));
        self.0.origin = key.origin().cloned();
        self.prepend(Step::Key(key.as_str()));
        self
    }

    /// Places it in the `child` that `step` leads to.
    pub(super) fn in_child(self, step: Step<'_>, child: &Node) -> Self {
        let mut fault = self.at(child);
        fault.prepend(step);
        fault
    }

    pub(super) fn prepend(&mut self, step: Step<'_>) {
        self.0.pointer.insert_str(0, &Step::pointer([step]));
    }

    /// If it is about an unknown key: how it was placed, and the known names.
    pub(super) fn unknown_key(&self) -> Option<(Place, Names)> {
        self.0.place.zip(self.0.known)
    }

    pub(super) fn into_error(self) -> Diagnostic {
        let Details { message, suggestion, origin, pointer, .. } = *self.0;
        let message = if pointer.is_empty() { message } else { format!("`{pointer}`: {message}") };
        Diagnostic::error(Code::Deserialize, message)
            .at(origin.as_ref())
            .with_suggestion(suggestion)
    }

    /// An unknown key of a struct whose fields serde does not tell.
    pub(super) fn unknown_among_flattened(name: &str) -> Self {
        let refused = Refused::OwnKey(name.to_owned());
        let mut fault = Self::new(format!("unknown key `{name}`"), Some(refused));
        fault.0.known = Some(&[]);
        fault
    }

    fn unknown(what: &str, name: &str, known: Names) -> Self {
        let expected = match known {
            [] => "none".to_owned(),
            known => format!("one of `{}`", known.join("`, `")),
        };
        let message = format!("unknown {what} `{name}`, expected {expected}");
        let mut fault = Self::new(message, Some(Refused::Text(address(name))));
        fault.0.suggestion = nearest(name, known.iter().copied());
        fault
    }
}

struct Candidate<'a> {
    place: Place,
    origin: Option<&'a Origin>,
    pointer: String,
}

impl Refused {
    fn of(unexpected: Unexpected<'_>) -> Option<Self> {
        Some(match unexpected {
            Unexpected::Str(text) => Self::Text(address(text)),
            Unexpected::Unit => Self::Scalar(Node::null()),
            Unexpected::Bool(flag) => Self::Scalar(flag.into()),
            Unexpected::Unsigned(number) => Self::Scalar(number.into()),
            Unexpected::Signed(number) => Self::Scalar(number.into()),
            Unexpected::Float(number) => Self::Scalar(serde_json::Number::from_f64(number)?.into()),
            Unexpected::Seq => Self::Array,
            _ => return None,
        })
    }

    /// Collects what it may be, at or below `node`. It stops at two, which is one too many.
    fn find<'a>(&self, node: &'a Node, steps: &mut Vec<Step<'a>>, found: &mut Vec<Candidate<'a>>) {
        let is_this_value = match self {
            Self::Text(wanted) => node.as_str().map(address) == Some(*wanted),
            Self::Scalar(scalar) => node == scalar,
            Self::Array => node.kind() == Kind::Array,
            Self::OwnKey(_) => false,
        };
        if is_this_value {
            let pointer = Step::pointer(steps.iter().copied());
            found.push(Candidate { place: Place::Value, origin: node.origin(), pointer });
        }
        for (key, _) in node.as_object().into_iter().flatten() {
            let is_this_key = match self {
                Self::Text(wanted) => address(key.as_str()) == *wanted,
                Self::OwnKey(name) => steps.is_empty() && key.as_str() == name,
                Self::Scalar(_) | Self::Array => false,
            };
            if is_this_key {
                let place = Place::CopiedKey(address(key.as_str()));
                let pointer = Step::pointer(steps.iter().copied().chain([Step::Key(key.as_str())]));
                found.push(Candidate { place, origin: key.origin(), pointer });
            }
        }
        for (step, child) in node.children() {
            if found.len() > 1 {
                return;
            }
            steps.push(step);
            self.find(child, steps, found);
            steps.pop();
        }
    }
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        let message = message.to_string();
        // A struct with a flattened field denies a key in these words, not by `unknown_field`.
        match message.strip_prefix("unknown field `").and_then(|rest| rest.strip_suffix('`')) {
            Some(name) if !name.contains("`, expected ") => Self::unknown_among_flattened(name),
            _ => Self::new(message, None),
        }
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let shown = if found == Unexpected::Unit { Unexpected::Other("null") } else { found };
        Self::new(format!("invalid type: {shown}, expected {expected}"), Refused::of(found))
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::new(format!("invalid value: {found}, expected {expected}"), Refused::of(found))
    }

    fn unknown_variant(variant: &str, expected: Names) -> Self {
        Self::unknown("value", variant, expected)
    }

    fn unknown_field(field: &str, expected: Names) -> Self {
        let mut fault = Self::unknown("key", field, expected);
        fault.0.known = Some(expected);
        fault
    }

    fn missing_field(field: &'static str) -> Self {
        Self::new(format!("missing key `{field}`"), None)
    }
}

/// For what is refused after `&Node` has been read as a `Deserializer`, as by `try_from`.
impl de::Error for Diagnostic {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Fault::custom(message).into_error()
    }

    fn unknown_variant(variant: &str, expected: Names) -> Self {
        Fault::unknown_variant(variant, expected).into_error()
    }

    fn unknown_field(field: &str, expected: Names) -> Self {
        Fault::unknown_field(field, expected).into_error()
    }

    fn missing_field(field: &'static str) -> Self {
        Fault::missing_field(field).into_error()
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Fault {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.handed.as_ref()?)
    }
}

/// A node in the guise of an error's source: see [`handover`](super::handover).
#[derive(Debug)]
pub(super) struct Handed(pub(super) Node);

impl fmt::Display for Handed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value with its origin")
    }
}

impl std::error::Error for Handed {}
