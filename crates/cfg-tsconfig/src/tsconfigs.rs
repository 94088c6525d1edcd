//! The entry point for tools.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use cfg_loader::{Changes, LoadError, Loader, Snapshot};

use crate::catalog::Catalog;
use crate::finder::OwnerFinder;
use crate::owner::{self, Attempt, Notes, Ownership};
use crate::project::Tsconfig;
use crate::selection::Candidate;
use crate::sources::Sources;
use crate::spelling::{Case, TSCONFIG, absolute, folder_of, text_of};
use crate::verdict::Verdict;

/// Answers what tools ask about tsconfigs. Keep one for the tool's life: it loads and compiles each
/// config once, and clones share that, across threads too.
///
/// A relative path starts from the working folder. After a change on disk, call
/// [`invalidate`](Self::invalidate).
///
/// ```
/// use cfg_tsconfig::cfg_loader::MemoryFileSystem;
/// use cfg_tsconfig::{Tsconfigs, tsconfig};
///
/// let disk = MemoryFileSystem::new();
/// disk.write("/app/tsconfig.json", r#"{"include": ["src"]}"#);
/// let tsconfigs = Tsconfigs::from(tsconfig().reader(|reader| reader.file_system(disk)).build()?);
///
/// let before = tsconfigs.ownership("/app/test/a.ts");
/// assert!(before.owner().is_none());
///
/// let unsaved = r#"{"include": ["src", "test"]}"#;
/// let changes = tsconfigs.loader().set_overlay("/app/tsconfig.json", unsaved);
/// assert!(changes.affect(before.dependencies()));
/// assert!(tsconfigs.ownership("/app/test/a.ts").owner().is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tsconfigs(Arc<Catalog>);

impl Tsconfigs {
    /// For the operating system's files. For other settings, build a loader from
    /// [`tsconfig`](crate::tsconfig()) and use [`From`].
    pub fn new() -> Self {
        Self::from(crate::preset::tsconfig().build().expect("the preset has no schema or selector"))
    }

    /// Lets patterns take files with these endings too, such as `.vue`, as that language's plugin
    /// for the compiler does. They replace any given earlier.
    #[must_use]
    pub fn with_extensions(self, extensions: impl IntoIterator<Item: Into<String>>) -> Self {
        let extensions = extensions.into_iter().map(Into::into).collect();
        Self(Arc::new(Catalog::new(self.0.loader.clone(), extensions)))
    }

    /// The loader beneath. An invalidation or an overlay on it counts here too.
    pub fn loader(&self) -> &Loader {
        &self.0.loader
    }

    /// Loads a config file, or a folder's `tsconfig.json`.
    ///
    /// # Errors
    ///
    /// If it is missing, or it or a parent is not valid.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Tsconfig, LoadError> {
        self.load_partial(path).strict()
    }

    /// As [`load`](Self::load), but a config with [errors](Tsconfig::errors) counts as far as it
    /// can be read, as it does for the compiler.
    pub fn load_partial(&self, path: impl AsRef<Path>) -> Tsconfig {
        let files = self.0.loader.snapshot();
        let mut file = absolute(path.as_ref()).into_owned();
        if files.is_folder(&file) {
            file.push(TSCONFIG);
        }
        self.0.config(&file, &files)
    }

    /// Finds the config that tsserver would open a source file in. The file need not exist, and no
    /// folder is listed.
    pub fn ownership(&self, file: impl AsRef<Path>) -> Ownership {
        let (files, mut warnings) = (self.0.loader.snapshot(), Vec::new());
        let mut notes = Notes::new(&mut warnings);
        notes.watches_rivals = true;
        let owner = self.search(file.as_ref(), &files, &mut notes);
        Ownership::new(owner, warnings, files.into_dependencies())
    }

    /// Starts to find the owners of many files, for which no paths need to be watched.
    pub fn owner_finder(&self) -> OwnerFinder<'_> {
        OwnerFinder::new(&self.0)
    }

    /// The configs that [`ownership`](Self::ownership) tries for a file, in order.
    pub fn attempts(&self, file: impl AsRef<Path>) -> Vec<Attempt> {
        let (mut warnings, mut attempts) = (Vec::new(), Vec::new());
        let mut notes = Notes::new(&mut warnings);
        notes.attempts = Some(&mut attempts);
        self.search(file.as_ref(), &self.0.loader.snapshot(), &mut notes);
        attempts
    }

    /// Whether a config takes a file, and why. The file need not exist, and no folder is listed.
    pub fn verdict(&self, config: &Tsconfig, file: impl AsRef<Path>) -> Verdict {
        let (files, file) = (self.0.loader.snapshot(), absolute(file.as_ref()));
        let spelled = text_of(&file);
        let text = Case::of(&files).fold(&spelled);
        config.verdict(&Candidate::new(&spelled, &text), &files).into_owned()
    }

    /// Lists the files that a config takes.
    pub fn sources(&self, config: &Tsconfig) -> Sources {
        Sources::list(config.clone(), self.0.loader.snapshot())
    }

    /// Brings `sources` up to date after `changes`, and tells whether its files are now different.
    ///
    /// Any new name in a listed folder affects the list's dependencies. This tells a new source
    /// from a new `README.md`, and reads again only what changed. If the config has come to have
    /// [errors](Tsconfig::errors), it counts as far as it can be read.
    pub fn refresh(&self, sources: &mut Sources, changes: &Changes) -> bool {
        if !changes.affect(sources.dependencies()) {
            return false;
        }
        let config = self.0.config(sources.config().file(), &self.0.loader.snapshot());
        let old = std::mem::replace(sources, self.sources(&config));
        old.files() != sources.files()
    }

    /// Forgets a file, link or folder that was edited, created or deleted, and just what rests on
    /// it. The result tells which earlier answers to ask for again.
    pub fn invalidate(&self, path: impl AsRef<Path>) -> Changes {
        self.0.loader.invalidate(path)
    }

    fn search(&self, file: &Path, files: &Snapshot<'_>, notes: &mut Notes<'_>) -> Option<Tsconfig> {
        let file = absolute(file);
        let nearest = self.0.nearest(folder_of(&file)?, files)?;
        owner::search(&self.0, files, &text_of(&file), &nearest, notes)
    }
}

/// The loader must come from [`tsconfig`](crate::tsconfig()), with any further settings.
impl From<Loader> for Tsconfigs {
    fn from(loader: Loader) -> Self {
        Self(Arc::new(Catalog::new(loader, Arc::default())))
    }
}

impl Default for Tsconfigs {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Tsconfigs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tsconfigs").finish_non_exhaustive()
    }
}
