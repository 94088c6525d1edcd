//! Which config a source file belongs to, as a fresh tsserver decides.
//!
//! The search starts at the nearest config, and tries it and the projects that it refers to. The
//! first that takes the file is the owner, unless a project that it refers to takes the file too.
//! If none does, the search goes on with the next config above.
//!
//! For `app/src/a.test.ts`, where `app/tsconfig.json` is `"files": []` and two references:
//!
//! ```text
//! app/tsconfig.json         does not include it
//! app/tsconfig.app.json     includes "src", but excludes "**/*.test.ts"
//! app/tsconfig.test.json    includes "src/**/*.test.ts": the owner
//! ```

use std::path::{Path, PathBuf};

use cfg_loader::{Dependencies, Diagnostic, Snapshot};

use crate::catalog::Catalog;
use crate::project::Tsconfig;
use crate::selection::Candidate;
use crate::solution::{Member, Solution};
use crate::spelling::Case;
use crate::verdict::Verdict;

/// The answer to "which tsconfig applies to this file?".
#[derive(Clone, Debug)]
pub struct Ownership {
    owner: Option<Tsconfig>,
    warnings: Vec<Diagnostic>,
    dependencies: Dependencies,
}

/// A config that was tried for a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attempt {
    /// The config.
    pub config: Tsconfig,
    /// The config whose `references` led to it. With none, it was found in a folder above the file.
    pub referrer: Option<PathBuf>,
    /// Whether it takes the file.
    pub verdict: Verdict,
    /// A project that it refers to, which takes the file too and so comes first.
    pub yields_to: Option<PathBuf>,
}

impl Ownership {
    pub(crate) fn new(
        owner: Option<Tsconfig>,
        warnings: Vec<Diagnostic>,
        dependencies: Dependencies,
    ) -> Self {
        Self { owner, warnings, dependencies }
    }

    /// The config that owns the file, if any does.
    pub fn owner(&self) -> Option<&Tsconfig> {
        self.owner.as_ref()
    }

    /// The errors of the configs that the search read, as warnings. Each of those counted as far
    /// as it could be read.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The paths whose change could change the owner or its content: the configs that were read,
    /// those that were looked for in vain, and a sibling such as `a.ts` for `a.js`.
    pub fn dependencies(&self) -> &Dependencies {
        &self.dependencies
    }
}

/// What a search notes beside the owner.
pub(crate) struct Notes<'a> {
    warnings: &'a mut Vec<Diagnostic>,
    /// How many warnings there were before this search.
    earlier_warnings: usize,
    /// With a list, every config is tried, and not just those that could take the file.
    pub(crate) attempts: Option<&'a mut Vec<Attempt>>,
    /// Whether the files that could be taken in its place must become dependencies.
    pub(crate) watches_rivals: bool,
    /// Whether a neighbour with another stem and the same ending might have another owner.
    pub(crate) stem_matters: bool,
}

impl<'a> Notes<'a> {
    pub(crate) fn new(warnings: &'a mut Vec<Diagnostic>) -> Self {
        Self {
            earlier_warnings: warnings.len(),
            warnings,
            attempts: None,
            watches_rivals: false,
            stem_matters: false,
        }
    }

    /// Solutions that share a broken config have its warnings in common.
    fn add_warnings(&mut self, solution: &Solution) {
        let known = self.earlier_warnings..self.warnings.len();
        for warning in &solution.warnings {
            if !self.warnings[known.clone()].contains(warning) {
                self.warnings.push(warning.clone());
            }
        }
    }
}

/// Searches for the owner of an absolute, normal path, from the config that is `nearest` to it.
pub(crate) fn search(
    catalog: &Catalog,
    files: &Snapshot<'_>,
    spelled: &str,
    nearest: &Solution,
    notes: &mut Notes<'_>,
) -> Option<Tsconfig> {
    let text = Case::of(files).fold(spelled);
    let mut file = Candidate::new(spelled, &text);
    file.is_watched = notes.watches_rivals;
    let mut search = Search { catalog, files, file, notes, fallback: None };
    let owner = search.upward_from(nearest).or(search.fallback);
    search.notes.stem_matters = search.file.stem_matters.get();
    owner
}

struct Search<'a, 'n> {
    catalog: &'a Catalog,
    files: &'a Snapshot<'a>,
    file: Candidate<'a>,
    notes: &'a mut Notes<'n>,
    /// The first config that took the file but yielded. It is the owner after all if the project
    /// that it yielded to is never tried, or yields back.
    fallback: Option<Tsconfig>,
}

impl Search<'_, '_> {
    fn upward_from(&mut self, nearest: &Solution) -> Option<Tsconfig> {
        let mut outer;
        let mut solution = nearest;
        loop {
            let owner = self.within(solution);
            if owner.is_some() || solution.stops_search {
                return owner;
            }
            outer = self.catalog.next(solution.root().file(), self.files)?;
            solution = &outer;
        }
    }

    fn within(&mut self, solution: &Solution) -> Option<Tsconfig> {
        self.notes.add_warnings(solution);
        let indices = match self.notes.attempts {
            None => solution.near(self.file.folder),
            Some(_) => (0..solution.searched).collect(),
        };
        for &index in indices.iter().take_while(|&&index| index < solution.searched) {
            let member = &solution.members[index];
            let config = &member.config;
            let verdict = config.verdict(&self.file, self.files);
            let takes_it = verdict.is_source();
            let yields_to = if takes_it { self.referenced_taker(solution, index) } else { None };
            let is_owner = takes_it && yields_to.is_none();
            if let Some(attempts) = &mut self.notes.attempts {
                let referrer = member.referrer.map(|at| solution.members[at].config.file().into());
                attempts.push(Attempt {
                    config: config.clone(),
                    referrer,
                    verdict: verdict.into_owned(),
                    yields_to,
                });
            }
            if is_owner {
                return Some(config.clone());
            }
            if takes_it {
                self.fallback.get_or_insert_with(|| config.clone());
            }
        }
        None
    }

    /// A project that a member refers to, at any depth, and that takes the file.
    fn referenced_taker(&self, solution: &Solution, index: usize) -> Option<PathBuf> {
        let config = &solution.members[index].config;
        if !config.has_references() {
            return None;
        }
        if config.options().is_on("disableSourceOfProjectReferenceRedirect") {
            // It reads the other project's output in place of the file, but only once that is built.
            self.file.stem_matters.set(true);
            let own = self.catalog.solution(config.file(), self.files);
            return self.first_taker(&own, |member| {
                let output = member.config.declaration_file(Path::new(self.file.spelled));
                member.referrer.is_some() && output.is_some_and(|file| self.files.is_file(&file))
            });
        }
        if index > 0 {
            // Tried first, so that a long chain of takers does not load a solution for each link.
            let direct = self.first_taker(solution, |member| member.referrer == Some(index));
            if direct.is_some() {
                return direct;
            }
        }
        let own = self.catalog.solution(config.file(), self.files);
        self.first_taker(&own, |member| member.referrer.is_some())
    }

    fn first_taker(
        &self,
        solution: &Solution,
        counts: impl Fn(&Member) -> bool,
    ) -> Option<PathBuf> {
        let near = solution.near(self.file.folder);
        let mut members =
            near.iter().map(|&index| &solution.members[index]).filter(|each| counts(each));
        let taker = members.find(|each| each.config.verdict(&self.file, self.files).is_source())?;
        Some(taker.config.file().to_owned())
    }
}
