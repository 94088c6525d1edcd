//! How one tool's `extends` differs from another's.

use std::ffi::OsString;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use cfg_resolve::Resolver;
use cfg_tree::Diagnostic;

use crate::lookups::Lookups;
use crate::{Parent, ParentRequest};

type Hook = dyn Fn(&ParentRequest<'_>) -> Result<Option<Parent>, Diagnostic> + Send + Sync;

/// How files name their parents.
#[derive(Clone)]
#[must_use]
pub struct Extends {
    pub(crate) keys: Arc<[String]>,
    pub(crate) lookups: Lookups,
    pub(crate) hooks: Vec<Arc<Hook>>,
    pub(crate) repeats: Repeats,
    pub(crate) cut_cycles: bool,
    pub(crate) inline_parents: bool,
    pub(crate) blank_parents: bool,
    pub(crate) empty_files: bool,
    pub(crate) lone_specifiers: bool,
    /// File names, each with the JSON Pointer of its section.
    sections: Vec<(OsString, String)>,
    pub(crate) max_chain: usize,
}

/// Where a file that is reached twice stands among the layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repeats {
    /// At its first position, so that all who extend it can override it.
    KeepFirst,
    /// At its last position, as if it were applied again.
    KeepLast,
}

impl Extends {
    /// The key `extends` holds a specifier or a list of them, and a cycle is an error.
    pub fn new() -> Self {
        Self {
            keys: ["extends".to_owned()].into(),
            lookups: Lookups::new(Resolver::new()),
            hooks: Vec::new(),
            repeats: Repeats::KeepFirst,
            cut_cycles: false,
            inline_parents: false,
            blank_parents: true,
            empty_files: false,
            lone_specifiers: false,
            sections: Vec::new(),
            max_chain: 256,
        }
    }

    /// The top-level keys that name parents, in the order in which their parents are applied.
    pub fn keys(mut self, keys: impl IntoIterator<Item: Into<String>>) -> Self {
        self.keys = keys.into_iter().map(Into::into).collect();
        self
    }

    /// How a specifier becomes a file.
    pub fn resolver(mut self, resolver: Resolver) -> Self {
        self.lookups = Lookups::new(resolver);
        self
    }

    /// Asks `resolve` about each specifier first. `None` leaves it to later hooks and the
    /// resolver. An error with no place is placed at the specifier.
    pub fn resolve_with(
        mut self,
        resolve: impl Fn(&ParentRequest<'_>) -> Result<Option<Parent>, Diagnostic>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        self.hooks.push(Arc::new(resolve));
        self
    }

    /// Where a file that is reached twice stands: [`Repeats::KeepFirst`] by default.
    pub fn repeats(mut self, repeats: Repeats) -> Self {
        self.repeats = repeats;
        self
    }

    /// Whether a cycle is cut where it closes, instead of being an error. Off by default.
    pub fn cut_cycles(mut self, cut: bool) -> Self {
        self.cut_cycles = cut;
        self
    }

    /// Whether a parent may be an object written in place. Off by default.
    pub fn inline_parents(mut self, allow: bool) -> Self {
        self.inline_parents = allow;
        self
    }

    /// Whether `null` and `""` mean no parent, as by default, instead of being errors.
    pub fn blank_parents(mut self, allow: bool) -> Self {
        self.blank_parents = allow;
        self
    }

    /// Whether a file with no value is `{}`, instead of an error. Off by default.
    pub fn empty_files(mut self, allow: bool) -> Self {
        self.empty_files = allow;
        self
    }

    /// The most files on one `extends` path: 256 by default.
    pub fn max_chain(mut self, files: usize) -> Self {
        self.max_chain = files;
        self
    }

    /// Whether a file or section may be just a specifier, which makes it an empty config with that
    /// one parent, as in Prettier. `null` and `""` are then empty configs. Off by default.
    pub fn lone_specifiers(mut self, allow: bool) -> Self {
        self.lone_specifiers = allow;
        self
    }

    /// Reads each file of this name, entry or parent, by the section at a JSON Pointer. A file that
    /// has no such section, or `null` or `false` there, counts as missing. Of several sections for
    /// one name, the first that the file has is taken.
    ///
    /// ```
    /// cfg_extends::Extends::new().section("pyproject.toml", "/tool/acme");
    /// ```
    pub fn section(mut self, file_name: impl Into<OsString>, pointer: impl Into<String>) -> Self {
        self.sections.push((file_name.into(), pointer.into()));
        self
    }

    pub(crate) fn sections_of(&self, file: &Path) -> impl Iterator<Item = &str> {
        let named = self.sections.iter().filter(|(name, _)| file.file_name() == Some(name));
        named.map(|(_, pointer)| pointer.as_str())
    }
}

impl Default for Extends {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Extends {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Extends")
            .field("keys", &self.keys)
            .field("resolver", &self.lookups.resolver)
            .field("repeats", &self.repeats)
            .finish_non_exhaustive()
    }
}
