//! An option's value, and the reason for it.

use cfg_loader::{Node, Origin};

/// The value that the compiler uses for an option, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting<'a, T> {
    /// The value.
    pub value: T,
    /// Why it is that.
    pub cause: Cause<'a>,
}

/// Why an option has its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause<'a> {
    /// The config or a parent has this value for it.
    Written(&'a Node),
    /// It follows from another option, perhaps through others, as `preserveConstEnums` follows from
    /// `verbatimModuleSyntax` through `isolatedModules`.
    #[non_exhaustive]
    Implied {
        /// The other option's name.
        option: &'static str,
        /// Its value, or `None` if what matters is that nobody set it.
        written: Option<&'a Node>,
    },
    /// Nothing in the config bears on it.
    Default,
}

impl<'a, T> Setting<'a, T> {
    /// Where the value, or the option that implies it, was written.
    pub fn origin(&self) -> Option<&'a Origin> {
        match self.cause {
            Cause::Written(node) => node.origin(),
            Cause::Implied { written, .. } => written?.origin(),
            Cause::Default => None,
        }
    }

    pub(crate) fn written(value: T, node: &'a Node) -> Self {
        Self { value, cause: Cause::Written(node) }
    }

    pub(crate) fn by_default(value: T) -> Self {
        Self { value, cause: Cause::Default }
    }

    /// A value that follows from this setting, which is that of `option`.
    pub(crate) fn implies<U>(&self, option: &'static str, value: U) -> Setting<'a, U> {
        let cause = match self.cause {
            Cause::Written(node) => Cause::Implied { option, written: Some(node) },
            earlier => earlier,
        };
        Setting { value, cause }
    }

    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Setting<'a, U> {
        Setting { value: change(self.value), cause: self.cause }
    }
}
