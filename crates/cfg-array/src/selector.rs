//! Which entries apply to a path, given the globs that match it.
//!
//! Lookups and explanations both decide through this module, so they cannot disagree.

use std::cell::OnceCell;

use cfg_tree::Diagnostic;

use crate::base::Base;
use crate::effect::Effect;
use crate::entry::Entry;
use crate::glob::Glob;
use crate::index::{Cursor, Frontier, GlobId, Hits, Index};
use crate::pattern::{Candidate, Form, Pattern, Predicate};

pub(crate) struct Selector {
    base: Base,
    index: Index,
    /// The `ignores` of all global entries, as one list.
    global: Vec<Ignore>,
    /// The other entries.
    filters: Vec<Filter>,
    entry_count: usize,
}

struct Filter {
    entry: usize,
    scope: Cursor,
    files: Vec<AllOf>,
    ignores: Vec<Ignore>,
}

/// An item of `files`.
struct AllOf {
    tests: Vec<Test>,
    universal: bool,
}

/// An item of `ignores`.
pub(crate) struct Ignore {
    pub(crate) entry: usize,
    /// Its position in the entry's list.
    pub(crate) item: usize,
    pub(crate) takes_back: bool,
    scope: Cursor,
    test: Test,
}

enum Test {
    Glob { id: GlobId, negated: bool },
    Predicate(Predicate),
}

/// What one entry does to a path, and by which item of its `files` or `ignores`.
pub(crate) struct Finding {
    pub(crate) effect: Effect,
    pub(crate) entry: usize,
    pub(crate) item: Option<usize>,
}

impl Selector {
    pub(crate) fn new(base: Base) -> Self {
        let index = Index::new(base.style());
        Self { base, index, global: Vec::new(), filters: Vec::new(), entry_count: 0 }
    }

    /// Compiles the next entry. `folder` is its own base, if it has one.
    pub(crate) fn add(
        &mut self,
        entry: &Entry,
        folder: Option<Vec<String>>,
        max_expansions: usize,
    ) -> Result<(), Diagnostic> {
        let scope = self.index.add_scope(folder.unwrap_or_else(|| self.base.names().to_vec()));
        let mut compiler =
            Compiler { index: &mut self.index, entry: self.entry_count, scope, max_expansions };
        let files =
            entry.files().iter().map(|item| compiler.all_of(item)).collect::<Result<_, _>>()?;
        let ignores = compiler.ignores(entry.ignores())?;
        if entry.is_global_ignore() {
            self.global.extend(ignores);
        } else {
            self.filters.push(Filter { entry: self.entry_count, scope, files, ignores });
        }
        self.entry_count += 1;
        Ok(())
    }

    pub(crate) fn base(&self) -> &Base {
        &self.base
    }

    pub(crate) fn index(&self) -> &Index {
        &self.index
    }

    pub(crate) fn global(&self) -> &[Ignore] {
        &self.global
    }

    /// The frontier in the array's base folder.
    pub(crate) fn start(&self) -> Frontier {
        self.index.frontier_in(self.base.names())
    }

    /// Whether two folders can differ in what is ignored below them, though the globs see no
    /// difference.
    pub(crate) fn asks_about_folders(&self) -> bool {
        self.global.iter().any(|ignore| ignore.glob().is_none())
    }

    /// The file at `relative`, in the folder whose frontier is `parent`.
    pub(crate) fn file<'a>(&'a self, parent: &'a Frontier, relative: &'a str) -> Subject<'a> {
        let hits = self.index.hits(parent, last_name(relative));
        Subject {
            selector: self,
            parent,
            hits,
            relative,
            is_folder: false,
            absolute: OnceCell::new(),
        }
    }

    /// As [`file`](Self::file), for a folder; also the frontier inside it.
    pub(crate) fn folder<'a>(
        &'a self,
        parent: &'a Frontier,
        relative: &'a str,
    ) -> (Subject<'a>, Frontier) {
        let (inside, hits) = self.index.enter(parent, last_name(relative));
        let absolute = OnceCell::new();
        (Subject { selector: self, parent, hits, relative, is_folder: true, absolute }, inside)
    }
}

fn last_name(relative: &str) -> &str {
    relative.rsplit_once('/').map_or(relative, |(_, name)| name)
}

/// A file or folder under test.
pub(crate) struct Subject<'a> {
    selector: &'a Selector,
    parent: &'a Frontier,
    hits: Hits,
    relative: &'a str,
    is_folder: bool,
    /// Made when a predicate first needs it.
    absolute: OnceCell<String>,
}

impl<'a> Subject<'a> {
    /// Whether a predicate had a say, so that the outcome holds for this path alone.
    pub(crate) fn met_a_predicate(&self) -> bool {
        self.absolute.get().is_some()
    }

    /// The last global pattern that changed whether it is ignored.
    pub(crate) fn global_decider(&self) -> Option<&'a Ignore> {
        decider(&self.selector.global, |ignore| self.is_hit_by(ignore))
    }

    pub(crate) fn is_ignored(&self) -> bool {
        self.global_decider().is_some_and(|ignore| !ignore.takes_back)
    }

    /// The global `!pattern`s that match it, whether or not they have anything to take back.
    pub(crate) fn matching_negations(&self) -> impl Iterator<Item = &'a Ignore> {
        self.selector.global.iter().filter(|ignore| ignore.takes_back && self.is_hit_by(ignore))
    }

    /// What each entry that is not global does to this file, in order.
    pub(crate) fn findings(&self) -> impl Iterator<Item = Finding> {
        let filters = self.selector.filters.iter();
        filters.filter(|filter| self.parent.is_within(filter.scope)).filter_map(|filter| {
            let (effect, item) = self.admission(&filter.files)?;
            Some(match decider(&filter.ignores, |ignore| self.passes(&ignore.test)) {
                Some(ignore) if !ignore.takes_back => ignore.finding(Effect::Excludes),
                _ => Finding { effect, entry: filter.entry, item },
            })
        })
    }

    fn admission(&self, files: &[AllOf]) -> Option<(Effect, Option<usize>)> {
        if files.is_empty() {
            return Some((Effect::Adds, None));
        }
        let first = |universal| {
            files.iter().position(|item| {
                item.universal == universal && item.tests.iter().all(|test| self.passes(test))
            })
        };
        let specific = first(false).map(|item| (Effect::Matches, Some(item)));
        specific.or_else(|| first(true).map(|item| (Effect::Adds, Some(item))))
    }

    fn is_hit_by(&self, ignore: &Ignore) -> bool {
        self.parent.is_within(ignore.scope) && self.passes(&ignore.test)
    }

    fn passes(&self, test: &Test) -> bool {
        match test {
            Test::Glob { id, negated } => self.hits.contains(*id) != *negated,
            Test::Predicate(predicate) => predicate(Candidate {
                absolute: self.absolute.get_or_init(|| self.selector.base.absolute(self.relative)),
                relative: self.relative,
                is_folder: self.is_folder,
            }),
        }
    }
}

/// The last item that changed the answer. An item that could not change it is not tried.
fn decider(list: &[Ignore], hits: impl Fn(&Ignore) -> bool) -> Option<&Ignore> {
    list.iter().fold(None, |last: Option<&Ignore>, ignore| {
        let is_ignored = last.is_some_and(|last| !last.takes_back);
        if ignore.takes_back == is_ignored && hits(ignore) { Some(ignore) } else { last }
    })
}

impl Ignore {
    pub(crate) fn glob(&self) -> Option<GlobId> {
        if let Test::Glob { id, .. } = self.test { Some(id) } else { None }
    }

    pub(crate) fn finding(&self, effect: Effect) -> Finding {
        Finding { effect, entry: self.entry, item: Some(self.item) }
    }
}

/// Compiles the patterns of one entry.
struct Compiler<'a> {
    index: &'a mut Index,
    entry: usize,
    scope: Cursor,
    max_expansions: usize,
}

impl Compiler<'_> {
    fn all_of(&mut self, pattern: &Pattern) -> Result<AllOf, Diagnostic> {
        Ok(match &pattern.form {
            Form::Glob(text) => {
                let (id, glob) = self.glob(text, pattern)?;
                let test = Test::Glob { id, negated: glob.negations % 2 == 1 };
                AllOf { tests: vec![test], universal: glob.universal }
            }
            Form::Predicate(predicate) => {
                AllOf { tests: vec![Test::Predicate(predicate.clone())], universal: false }
            }
            Form::All(parts) => {
                let mut all = AllOf { tests: Vec::new(), universal: true };
                for part in parts {
                    let part = self.all_of(part)?;
                    all.tests.extend(part.tests);
                    all.universal &= part.universal;
                }
                all
            }
        })
    }

    fn ignores(&mut self, patterns: &[Pattern]) -> Result<Vec<Ignore>, Diagnostic> {
        let mut ignores = Vec::new();
        for (item, pattern) in patterns.iter().enumerate() {
            let (test, takes_back) = match &pattern.form {
                Form::Glob(text) => {
                    let (id, glob) = self.glob(text, pattern)?;
                    (Test::Glob { id, negated: false }, glob.negations > 0)
                }
                Form::Predicate(predicate) => (Test::Predicate(predicate.clone()), false),
                // `Entry::check` has refused it.
                Form::All(_) => continue,
            };
            ignores.push(Ignore { entry: self.entry, item, takes_back, scope: self.scope, test });
        }
        Ok(ignores)
    }

    fn glob(&mut self, text: &str, pattern: &Pattern) -> Result<(GlobId, Glob), Diagnostic> {
        Glob::parse(text, self.max_expansions)
            .and_then(|glob| Ok((self.index.add_glob(self.scope, &glob)?, glob)))
            .map_err(|error| error.at(pattern.origin()))
    }
}
