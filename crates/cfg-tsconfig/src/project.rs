//! One loaded tsconfig.

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use cfg_loader::{
    Config, Dependencies, Diagnostic, LoadError, Node, Partial, Snapshot, join, relative,
};

use crate::imports::ImportMap;
use crate::options::CompilerOptions;
use crate::selection::{Candidate, Selection};
use crate::spelling::{Case, referenced_file};
use crate::verdict::Verdict;

/// A tsconfig that [`Tsconfigs`](crate::Tsconfigs) has loaded. Clones are cheap.
///
/// One that was found as a file's owner, or loaded partially, may have [`errors`](Self::errors),
/// and then answers from what could be read of it, as the compiler does.
#[derive(Clone)]
pub struct Tsconfig(Arc<Loaded>);

struct Loaded {
    file: PathBuf,
    partial: Partial,
    selection: Selection,
    has_references: bool,
    imports: OnceLock<ImportMap>,
}

impl Tsconfig {
    pub(crate) fn new(
        file: PathBuf,
        partial: Partial,
        case: Case,
        extensions: Arc<[String]>,
    ) -> Self {
        let selection = Selection::new(partial.best_effort(), case, extensions);
        let has_references = partial.best_effort().tree().get("references").is_some();
        Self(Arc::new(Loaded {
            file,
            partial,
            selection,
            has_references,
            imports: OnceLock::new(),
        }))
    }

    /// Its absolute path, links unresolved.
    pub fn file(&self) -> &Path {
        &self.0.file
    }

    /// The merged config, with its layers and the history of each value.
    pub fn config(&self) -> &Config {
        self.0.partial.best_effort()
    }

    /// Its options, as the compiler computes them.
    pub fn options(&self) -> CompilerOptions<'_> {
        CompilerOptions::of(self.config())
    }

    /// The paths that `paths` and `baseUrl` give for an import's specifier, in the order in which
    /// the compiler tries them. No file is looked at, and no extension is added. A path that ends
    /// in a separator can only be a folder.
    ///
    /// There are none for a relative specifier. If none exists, look the specifier up as a package.
    pub fn import_candidates(&self, specifier: &str) -> Vec<PathBuf> {
        self.0.imports.get_or_init(|| ImportMap::new(self.options())).candidates(specifier)
    }

    /// The config files of its `references`, in order. They need not exist.
    pub fn references(&self) -> Vec<PathBuf> {
        let references = self.config().tree().get("references").and_then(Node::as_array);
        let paths = references.into_iter().flatten().filter_map(|each| each.get("path")?.as_str());
        paths.map(|path| referenced_file(path.into())).collect()
    }

    /// What would have failed a strict load.
    pub fn errors(&self) -> &[Diagnostic] {
        self.0.partial.errors()
    }

    /// Its mistakes, and those of its parents.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.partial.warnings()
    }

    /// The paths whose change could change it. Source files are not among them.
    pub fn dependencies(&self) -> &Dependencies {
        self.0.partial.dependencies()
    }

    pub(crate) fn has_references(&self) -> bool {
        self.0.has_references
    }

    pub(crate) fn is_missing(&self) -> bool {
        self.0.partial.is_missing()
    }

    pub(crate) fn verdict(&self, file: &Candidate<'_>, files: &Snapshot<'_>) -> Cow<'_, Verdict> {
        if self.is_missing() {
            Cow::Borrowed(&Verdict::MissingConfig)
        } else {
            self.0.selection.verdict(file, files)
        }
    }

    /// Where the compiler would write the declarations of `source`, if to a file of their own.
    pub(crate) fn declaration_file(&self, source: &Path) -> Option<PathBuf> {
        let folder = |name| self.options().path(name).map(|setting| setting.value);
        let extension = match source.extension()?.to_str()? {
            "ts" | "tsx" | "js" | "jsx" => "d.ts",
            "mts" | "mjs" => "d.mts",
            "cts" | "cjs" => "d.cts",
            _ => return None,
        };
        let is_declaration = source.file_stem()?.as_encoded_bytes().ends_with(b".d");
        if is_declaration || folder("outFile").is_some() {
            return None;
        }
        let beside = source.with_extension(extension);
        match folder("declarationDir").or(folder("outDir")) {
            Some(output) => {
                Some(join(output, relative(folder("rootDir").or(self.file().parent())?, beside)))
            }
            None => Some(beside),
        }
    }

    pub(crate) fn selection(&self) -> &Selection {
        &self.0.selection
    }

    pub(crate) fn strict(self) -> Result<Self, LoadError> {
        if !self.errors().is_empty() {
            self.0.partial.clone().into_result()?;
        }
        Ok(self)
    }
}

impl fmt::Debug for Tsconfig {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tsconfig").field("file", &self.file()).finish_non_exhaustive()
    }
}
