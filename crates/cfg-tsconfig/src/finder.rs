//! The owners of many files.

use std::ffi::OsStr;
use std::fmt;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_loader::{Diagnostic, Snapshot, join};
use foldhash::HashMap;
use foldhash::fast::RandomState;

use crate::catalog::{self, Catalog};
use crate::owner::{self, Notes};
use crate::project::Tsconfig;
use crate::recent::{Kind, RecentOwners};
use crate::solution::Solution;
use crate::spelling::{folder_of, text_of};

/// Finds the owners of many files, for a tool that runs once, as a linter does.
///
/// Its answers are those of [`Tsconfigs::ownership`](crate::Tsconfigs::ownership) without the paths
/// to watch, which take most of that method's time. It may miss an invalidation, or a change of the
/// working folder, that comes after it was made. Use one on each thread: they share the configs
/// that they load.
///
/// ```
/// let tsconfigs = cfg_tsconfig::Tsconfigs::new();
/// tsconfigs.loader().set_overlay("app/tsconfig.json", r#"{"include": ["src"]}"#);
///
/// let (mut finder, mut warnings) = (tsconfigs.owner_finder(), Vec::new());
/// assert!(finder.find("app/src/a.ts", &mut warnings).is_some());
/// assert!(finder.find("app/test/a.ts", &mut warnings).is_none());
/// ```
pub struct OwnerFinder<'a> {
    catalog: &'a Catalog,
    files: Snapshot<'a>,
    working_folder: PathBuf,
    nearest: NearestConfigs,
    recent: RecentOwners,
}

/// The first config at or above each folder that was met.
///
/// It is several small tables. One that doubled again and again would leave large blocks behind,
/// for each of which some allocators take megabytes.
#[derive(Default)]
struct NearestConfigs {
    hasher: RandomState,
    tables: Box<[Table; 32]>,
}

type Table = HashMap<Box<OsStr>, Option<Arc<Solution>>>;

impl<'a> OwnerFinder<'a> {
    pub(crate) fn new(catalog: &'a Catalog) -> Self {
        Self {
            catalog,
            files: catalog.loader.snapshot(),
            working_folder: std::env::current_dir().unwrap_or_default(),
            nearest: NearestConfigs::default(),
            recent: RecentOwners::new(),
        }
    }

    /// The config that owns `file`, if any does. The search's
    /// [warnings](crate::Ownership::warnings) are added to `warnings`.
    pub fn find(
        &mut self,
        file: impl AsRef<Path>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Option<Tsconfig> {
        let (file, earlier_warnings) = (file.as_ref(), warnings.len());
        let kind = Kind::of(file);
        if let Some(known) = kind.and_then(|kind| self.recent.get(kind)) {
            return known.clone();
        }
        let mut notes = Notes::new(warnings);
        let owner = self.search(&join(&self.working_folder, file), &mut notes);
        if let Some(kind) = kind
            && !notes.stem_matters
            && warnings.len() == earlier_warnings
        {
            self.recent.insert(kind, owner.clone());
        }
        owner
    }

    fn search(&mut self, file: &Path, notes: &mut Notes<'_>) -> Option<Tsconfig> {
        let folder = folder_of(file)?;
        let learnt;
        let nearest = match self.nearest.get(folder) {
            Some(known) => known.as_ref()?,
            None => {
                learnt = self.learn_nearest(folder)?;
                &learnt
            }
        };
        owner::search(self.catalog, &self.files, &text_of(file), nearest, notes)
    }

    fn learn_nearest(&mut self, start: &Path) -> Option<Arc<Solution>> {
        let mut unknown = Vec::new();
        let mut nearest = None;
        for folder in std::iter::successors(Some(start), |folder| catalog::above(folder)) {
            if let Some(known) = self.nearest.get(folder) {
                nearest = known.clone();
                break;
            }
            unknown.push(folder);
            if let Some(file) = catalog::config_in(folder, |file| self.files.peek_file(file)) {
                nearest = Some(self.catalog.solution(&file, &self.files));
                break;
            }
        }
        for folder in unknown {
            self.nearest.insert(folder, nearest.clone());
        }
        nearest
    }
}

impl NearestConfigs {
    fn get(&self, folder: &Path) -> Option<&Option<Arc<Solution>>> {
        self.tables[self.table_of(folder)].get(folder.as_os_str())
    }

    fn insert(&mut self, folder: &Path, nearest: Option<Arc<Solution>>) {
        self.tables[self.table_of(folder)].insert(folder.as_os_str().into(), nearest);
    }

    fn table_of(&self, folder: &Path) -> usize {
        self.hasher.hash_one(folder.as_os_str()) as usize % self.tables.len()
    }
}

impl fmt::Debug for OwnerFinder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OwnerFinder").finish_non_exhaustive()
    }
}
