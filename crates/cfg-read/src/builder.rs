//! A reader's settings.

use std::fmt;
use std::sync::Arc;

use cfg_tree::{Diagnostic, Node, Source};

use crate::format::Formats;
use crate::{FileSystem, Reader};

/// The settings of a [`Reader`].
#[derive(Clone, Default)]
#[must_use]
pub struct ReaderBuilder {
    disk: Option<Arc<dyn FileSystem>>,
    formats: Formats,
}

impl Reader {
    /// Starts a reader with other settings.
    pub fn builder() -> ReaderBuilder {
        ReaderBuilder::default()
    }
}

impl ReaderBuilder {
    /// Reads from here instead of the operating system.
    pub fn file_system(mut self, file_system: impl FileSystem) -> Self {
        self.disk = Some(Arc::new(file_system));
        self
    }

    /// Parses the files whose names end in `.extension`, in any letter case, with `parse`. It
    /// takes precedence over the built-in formats and earlier ones.
    ///
    /// `parse` gets decoded text whose lines end in `\n`, and should place each node and key with
    /// [`Source::origin`].
    pub fn format(
        mut self,
        extension: &str,
        parse: impl Fn(&Source) -> Result<Node, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        let suffix = format!(".{}", extension.trim_start_matches('.'));
        self.formats.custom.push((suffix, Arc::new(parse)));
        self
    }

    /// The largest file, in bytes: 32 MiB by default, and at most 1 GiB.
    pub fn max_file_size(mut self, bytes: u64) -> Self {
        // Origins hold 32-bit offsets, and decoding can triple a text's length.
        self.formats.limits.file_size = bytes.min(1 << 30);
        self
    }

    /// The deepest nesting, in any format: 128 by default. Trees are walked by recursion, so a
    /// much higher limit needs a larger stack than 2 MiB.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.formats.limits.depth = depth;
        self
    }

    /// The most nodes that aliases may add to one YAML file: 1,000,000 by default.
    #[cfg(feature = "yaml")]
    pub fn max_alias_nodes(mut self, nodes: usize) -> Self {
        self.formats.limits.alias_nodes = nodes;
        self
    }

    /// Whether to evaluate `.js`, `.cjs` and `.mjs` files with `node` from `PATH`, and `.ts`, `.cts`
    /// and `.mts` files if that Node.js runs TypeScript. It is off by default, because a script can
    /// do all that the user can. `node` reads the script from disk, whatever the file system or
    /// overlay holds.
    ///
    /// What a script imports or requires, at any depth, is a dependency, and invalidating it has the
    /// script evaluated again. Files that it reads by other means are not.
    #[cfg(feature = "script")]
    pub fn allow_scripts(mut self, allow: bool) -> Self {
        self.formats.allow_scripts = allow;
        self
    }

    /// How long one script may run: 30 seconds by default.
    #[cfg(feature = "script")]
    pub fn max_script_time(mut self, time: std::time::Duration) -> Self {
        self.formats.limits.script_time = time;
        self
    }

    /// The reader, with an empty cache.
    pub fn build(self) -> Reader {
        Reader::with(self.disk, self.formats)
    }
}

impl fmt::Debug for ReaderBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReaderBuilder")
            .field("limits", &self.formats.limits)
            .finish_non_exhaustive()
    }
}
