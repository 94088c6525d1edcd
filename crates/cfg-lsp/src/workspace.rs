//! The open files, and what is known of each.
//!
//! A change marks the documents that it affects as stale, and [`Workspace::reload`] loads those
//! again. An index leads from each dependency to the documents that have it:
//!
//! | Dependency | Documents |
//! | --- | --- |
//! | `base.json` | `base.json`, `app/tsconfig.json`, `web/tsconfig.json` |
//! | `app/tsconfig.json` | `app/tsconfig.json` |
//!
//! So a keystroke in `base.json` costs three loads, however much else is open. Only when a file
//! appears or goes, which may matter to a path above or below it, is each document asked.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cfg_loader::{Changes, Config, Dependencies, Reader, Snapshot};
use lsp_types::{Location, Range, Uri};

use crate::checked::Checked;
use crate::client::{BYTE_ORDER_MARK, Client};
use crate::finding::{Finding, Findings, findings};
use crate::uri;

type Load = Box<dyn Fn(&Path, &Snapshot<'_>) -> Option<Checked> + Send>;

/// What a tool gives the server.
pub(crate) struct Loaders {
    pub(crate) reader: Reader,
    pub(crate) load: Load,
    pub(crate) fallback: Load,
}

pub(crate) struct Workspace {
    loaders: Loaders,
    pub(crate) client: Client,
    /// By their paths as the client spells them.
    documents: BTreeMap<Rc<Path>, Document>,
    /// The documents that depend on each real path.
    dependents: Index,
    /// The documents that are open at each real path. Links can make them several.
    open_at: Index,
    stale: BTreeSet<Rc<Path>>,
    news: News,
}

type Index = BTreeMap<PathBuf, BTreeSet<Rc<Path>>>;

/// An open file.
pub(crate) struct Document {
    pub(crate) uri: Uri,
    pub(crate) version: i32,
    pub(crate) text: String,
    pub(crate) loaded: Loaded,
}

/// The last load of a document.
#[derive(Default)]
pub(crate) struct Loaded {
    pub(crate) real: PathBuf,
    /// `None` if the file is no config.
    pub(crate) config: Option<Config>,
    is_fallback: bool,
    findings: Findings,
    dependencies: Dependencies,
    /// Where it stands in the index of dependents.
    paths: BTreeSet<PathBuf>,
}

/// What the client may need to hear of.
#[derive(Default)]
pub(crate) struct News {
    /// The files whose findings may have changed.
    pub(crate) files: BTreeSet<PathBuf>,
    /// The paths that may have become a dependency, or ceased to be one.
    pub(crate) dependencies: BTreeSet<PathBuf>,
}

impl Workspace {
    pub(crate) fn new(loaders: Loaders, client: Client) -> Self {
        let (documents, dependents, open_at, stale, news) = Default::default();
        Self { loaders, client, documents, dependents, open_at, stale, news }
    }

    pub(crate) fn reader(&self) -> &Reader {
        &self.loaders.reader
    }

    pub(crate) fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.get(&*uri::to_path(uri.as_str())?)
    }

    /// Opens a file, or changes its text. A URI that is no file's is ignored.
    pub(crate) fn set_text(&mut self, uri: Uri, version: i32, text: String) {
        let Some(path) = uri::to_path(uri.as_str()).map(Rc::<Path>::from) else { return };
        let known = self.documents.remove(&path);
        // Nothing has told us whether what the reader holds is still so.
        if known.is_none() && (self.documents.is_empty() || !self.client.watches_files) {
            self.reader().clear();
        }
        self.change(&path, |reader| reader.set_overlay(&path, &text));
        if let Some(real) = self.loaders.reader.snapshot().real_path(&path) {
            self.client.set_marked(real, text.starts_with(BYTE_ORDER_MARK));
        }
        let loaded = known.map(|document| document.loaded).unwrap_or_default();
        self.documents.insert(Rc::clone(&path), Document { uri, version, text, loaded });
        self.stale.insert(path);
    }

    pub(crate) fn close(&mut self, uri: &Uri) {
        // Only a load tells which documents are the same file.
        self.load_stale();
        let Some(path) = uri::to_path(uri.as_str()) else { return };
        let Some((path, Document { loaded, .. })) = self.documents.remove_entry(&*path) else {
            return;
        };
        self.index(&path, &loaded, &Loaded::default());
        self.change(&path, |reader| reader.remove_overlay(&path));
        self.client.set_marked(&loaded.real, false);
        // The same file may be open by another path, whose text now counts.
        let other = self.open_at(&loaded.real).next();
        if let Some(other) = other {
            self.set_text(other.uri.clone(), other.version, other.text.clone());
        }
    }

    /// Hears that a file, link or folder changed on disk.
    pub(crate) fn invalidate(&mut self, uri: &Uri) {
        if let Some(path) = uri::to_path(uri.as_str()) {
            self.mark_affected(&self.reader().invalidate(path));
        }
    }

    /// Reads all files again.
    pub(crate) fn invalidate_all(&mut self) {
        self.reader().clear();
        self.stale.extend(self.documents.keys().cloned());
    }

    fn change(&mut self, path: &Path, change: impl FnOnce(&Reader) -> Changes) {
        let real_file = || {
            let files = self.reader().snapshot();
            if files.is_file(path) { files.real_path(path).map(Path::to_owned) } else { None }
        };
        let (before, changes, after) = (real_file(), change(self.reader()), real_file());
        match (before, after) {
            // Of the paths above it, one may have been listed, or absent when it was last looked at.
            (Some(before), Some(after)) if before == after => {
                let dependents = after.ancestors().filter_map(|path| self.dependents.get(path));
                let is_affected = |path: &&Rc<Path>| match self.documents.get(*path) {
                    Some(document) => changes.affect(&document.loaded.dependencies),
                    None => false,
                };
                self.stale.extend(dependents.flatten().filter(is_affected).cloned());
            }
            _ => self.mark_affected(&changes),
        }
    }

    fn mark_affected(&mut self, changes: &Changes) {
        for (path, document) in &self.documents {
            if !self.stale.contains(path) && changes.affect(&document.loaded.dependencies) {
                self.stale.insert(Rc::clone(path));
            }
        }
    }

    /// Loads the stale documents, and gives what has changed since the last call.
    pub(crate) fn reload(&mut self) -> News {
        self.load_stale();
        // What nothing depends on is no longer watched, so what is known of it would grow stale.
        for path in self.news.dependencies.iter().filter(|path| !self.is_dependency(path)) {
            self.reader().invalidate(path);
        }
        mem::take(&mut self.news)
    }

    fn load_stale(&mut self) {
        for path in mem::take(&mut self.stale) {
            let Some(mut document) = self.documents.remove(&path) else { continue };
            let old = mem::replace(&mut document.loaded, self.load(&path));
            self.index(&path, &old, &document.loaded);
            self.documents.insert(path, document);
        }
    }

    fn load(&self, path: &Path) -> Loaded {
        let files = self.reader().snapshot();
        let real = files.real_path(path).unwrap_or(path).to_owned();
        let checked = (self.loaders.load)(path, &files);
        let is_fallback = checked.is_none();
        let (config, findings) = match checked.or_else(|| (self.loaders.fallback)(path, &files)) {
            Some(Checked { config: Some(config), diagnostics }) => {
                files.depend_on(config.dependencies());
                let findings = findings(&config, &diagnostics, &real, &self.client);
                (Some(config), findings)
            }
            _ => (None, Findings::new()),
        };
        let dependencies = files.into_dependencies();
        let lists = [dependencies.files(), dependencies.absent(), dependencies.folders()];
        let paths = lists.into_iter().flatten().chain(findings.keys().map(PathBuf::as_path));
        let paths = paths.chain([&*real]).map(Path::to_owned).collect();
        Loaded { real, config, is_fallback, findings, dependencies, paths }
    }

    /// Brings the indexes and the news up to date with a document's new load.
    fn index(&mut self, document: &Rc<Path>, old: &Loaded, new: &Loaded) {
        for path in old.paths.symmetric_difference(&new.paths) {
            set(&mut self.dependents, path, document, new.paths.contains(path));
            self.news.dependencies.insert(path.clone());
            // It may have gained its first heir, or lost its last.
            let parents = self.open_at.get(path).into_iter().flatten();
            for parent in parents.filter_map(|parent| self.documents.get(parent)) {
                self.news.files.extend(parent.loaded.findings.keys().cloned());
            }
        }
        for (loaded, is_open) in [(old, false), (new, true)] {
            if !loaded.paths.is_empty() {
                set(&mut self.open_at, &loaded.real, document, is_open);
                self.news.files.insert(loaded.real.clone());
                self.news.files.extend(loaded.findings.keys().cloned());
            }
        }
    }

    pub(crate) fn is_dependency(&self, path: &Path) -> bool {
        self.dependents.contains_key(path)
    }

    pub(crate) fn open_at(&self, real: &Path) -> impl Iterator<Item = &Document> + use<'_> {
        self.listed(&self.open_at, real)
    }

    fn listed<'a>(
        &'a self,
        index: &'a Index,
        real: &Path,
    ) -> impl Iterator<Item = &'a Document> + use<'a> {
        index.get(real).into_iter().flatten().filter_map(|path| self.documents.get(path))
    }

    /// The loads through which a file is seen: its own first, then the others that depend on it.
    pub(crate) fn loads_of(&self, real: &Path) -> Vec<&Loaded> {
        let loads = self.listed(&self.dependents, real).map(|document| &document.loaded);
        let mut loads: Vec<_> = loads.filter(|loaded| self.counts(loaded)).collect();
        loads.sort_by_key(|loaded| loaded.real != real);
        loads
    }

    /// A fallback gives way to an heir. Two that extend each other both count, or neither would.
    fn counts(&self, loaded: &Loaded) -> bool {
        let displaces = |Document { loaded: heir, .. }: &Document| {
            heir.has_layer(&loaded.real) && !(heir.is_fallback && loaded.has_layer(&heir.real))
        };
        loaded.config.is_some()
            && !(loaded.is_fallback && self.listed(&self.dependents, &loaded.real).any(displaces))
    }

    /// All the findings in a file. Several loads may give the same one.
    pub(crate) fn findings_in(&self, real: &Path) -> Vec<&Finding> {
        let loads = self.loads_of(real).into_iter();
        loads.filter_map(|loaded| loaded.findings.get(real)).flatten().collect()
    }

    /// A place by the URI under which its file is open, if it is.
    pub(crate) fn location(&self, real: &Path, range: Range) -> Option<Location> {
        let open = self.open_at(real).next().map(|document| document.uri.clone());
        Some(Location::new(open.or_else(|| uri::of_path(real))?, range))
    }
}

impl Loaded {
    fn has_layer(&self, real: &Path) -> bool {
        let mut layers = self.config.iter().flat_map(Config::layers);
        layers.any(|layer| layer.real_file() == Some(real))
    }
}

/// Lists `document` under `path`, or takes it off.
fn set(index: &mut Index, path: &Path, document: &Rc<Path>, is_listed: bool) {
    if is_listed {
        index.entry(path.to_owned()).or_default().insert(Rc::clone(document));
    } else if let Some(documents) = index.get_mut(path) {
        documents.remove(document);
        if documents.is_empty() {
            index.remove(path);
        }
    }
}
