//! What lookups remember.
//!
//! Folders that the globs cannot tell apart share one state, which remembers where each subfolder
//! leads and what each outcome of its few name tests means. Nothing is kept for a file.
//!
//! With `**/*.js` and `test/**/*.ts` there are three states: the base, `test` and all below it, and
//! every other folder. `src/ui/a.js` goes from the base to the third by `src`, and stays there by
//! `ui`. That state has one test, `*.js`, so it comes to hold two verdicts: one for a pass, and one
//! for a failure.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::effect::Effect;
use crate::glob::{Letters, split_file};
use crate::index::{Frontier, Index, NameId};
use crate::once_map::OnceMap;
use crate::selector::{Selector, Subject};
use crate::verdict::{Selection, Verdict};

/// No slot is being filled while a caller's predicate runs, so one may panic or ask again.
pub(crate) struct Cache {
    states: OnceMap<StateId, State>,
    state_count: AtomicUsize,
    /// Absent when predicates judge folders: each folder then needs a state of its own.
    shared: Option<OnceMap<Arc<Frontier>, StateId>>,
    /// An ignored subfolder has no state.
    subfolders: OnceMap<(StateId, Box<[u8]>), Option<StateId>>,
    verdicts: OnceMap<(StateId, Outcomes), Verdict>,
    /// The verdict for each set of entries, so that all its files share one config.
    selections: OnceMap<Vec<usize>, Verdict>,
}

type StateId = usize;
/// One bit for each of a state's name tests.
type Outcomes = u128;

const BASE_STATE: StateId = 0;

struct State {
    frontier: Arc<Frontier>,
    /// Each with the letters that a name needs to pass it.
    tests: Vec<(NameId, Letters)>,
}

impl Cache {
    pub(crate) fn new(selector: &Selector) -> Self {
        let cache = Self {
            states: OnceMap::new(),
            state_count: AtomicUsize::new(BASE_STATE),
            shared: if selector.asks_about_folders() { None } else { Some(OnceMap::new()) },
            subfolders: OnceMap::new(),
            verdicts: OnceMap::new(),
            selections: OnceMap::new(),
        };
        cache.add_state(selector.index(), &Arc::new(selector.start()));
        cache
    }

    /// `relative` is a normal path from the base, here and below.
    pub(crate) fn is_folder_ignored(&self, selector: &Selector, relative: &str) -> bool {
        self.walk(selector, relative).is_none()
    }

    pub(crate) fn verdict(&self, selector: &Selector, relative: &str) -> &Verdict {
        let (folder, name) = split_file(relative);
        let Some(id) = self.walk(selector, folder) else { return &Verdict::Ignored };
        let state = self.state(id);
        let key = state.outcomes(selector.index(), name).map(|outcomes| (id, outcomes));
        if let Some(verdict) = key.and_then(|key| self.verdicts.get(&key)) {
            return verdict;
        }
        let file = selector.file(&state.frontier, relative);
        let verdict = self.judge(&file);
        if let Some(key) = key
            && !file.met_a_predicate()
        {
            self.verdicts.get_or_insert_with(&key, || verdict.clone());
        }
        verdict
    }

    /// The state of a folder, unless it or one above it is ignored.
    fn walk(&self, selector: &Selector, folder: &str) -> Option<StateId> {
        let (mut id, mut start) = (BASE_STATE, 0);
        if folder.is_empty() {
            return Some(id);
        }
        for name in folder.as_bytes().split(|&byte| byte == b'/') {
            let end = start + name.len();
            id = match self.subfolders.find((id, name), |key| key.0 == id && *key.1 == *name) {
                Some(&known) => known?,
                None => self.add_subfolder(selector, id, &folder[..end])?,
            };
            start = end + 1;
        }
        Some(id)
    }

    #[cold]
    fn add_subfolder(&self, selector: &Selector, parent: StateId, folder: &str) -> Option<StateId> {
        let (subject, inside) = selector.folder(&self.state(parent).frontier, folder);
        let id =
            if subject.is_ignored() { None } else { Some(self.state_of(selector.index(), inside)) };
        let (_, name) = split_file(folder);
        *self.subfolders.get_or_insert_with(&(parent, name.as_bytes().into()), || id)
    }

    fn state_of(&self, index: &Index, frontier: Frontier) -> StateId {
        let frontier = Arc::new(frontier);
        match &self.shared {
            Some(shared) => {
                *shared.get_or_insert_with(&frontier, || self.add_state(index, &frontier))
            }
            None => self.add_state(index, &frontier),
        }
    }

    fn add_state(&self, index: &Index, frontier: &Arc<Frontier>) -> StateId {
        let id = self.state_count.fetch_add(1, Ordering::Relaxed);
        self.states.get_or_insert_with(&id, || State::new(index, Arc::clone(frontier)));
        id
    }

    fn state(&self, id: StateId) -> &State {
        self.states.get(&id).expect("a state is stored before its id is given out")
    }

    fn judge(&self, file: &Subject<'_>) -> &Verdict {
        if file.is_ignored() {
            return &Verdict::Ignored;
        }
        let (mut entries, mut is_matched) = (Vec::new(), false);
        for finding in file.findings().filter(|finding| finding.effect != Effect::Excludes) {
            entries.push(finding.entry);
            is_matched |= finding.effect == Effect::Matches;
        }
        if !is_matched {
            return &Verdict::Unconfigured;
        }
        let verdict = || Verdict::Matched(Arc::new(Selection::new(entries.clone())));
        self.selections.get_or_insert_with(&entries, verdict)
    }
}

impl State {
    fn new(index: &Index, frontier: Arc<Frontier>) -> Self {
        let tests = index.file_tests(&frontier).into_iter();
        Self { frontier, tests: tests.map(|id| (id, index.name(id).letters())).collect() }
    }

    /// There are none if the tests are too many for the bits.
    fn outcomes(&self, index: &Index, name: &str) -> Option<Outcomes> {
        if self.tests.len() > Outcomes::BITS as usize {
            return None;
        }
        let letters = Letters::of(name);
        let mut outcomes = 0;
        for (position, &(test, needed)) in self.tests.iter().enumerate() {
            if letters.include(needed) && index.name(test).matches(name) {
                outcomes |= 1 << position;
            }
        }
        Some(outcomes)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::ConfigArray;

    #[test]
    fn more_files_in_known_folders_take_no_more_memory() {
        let entries =
            json!([{"ignores": ["**/dist/"]}, {"files": ["**/*.js"]}, {"files": ["a/**"]}]);
        let array = ConfigArray::builder("/p").build(entries).unwrap();
        let size_after = |files: usize| {
            for folder in ["a", "a/b", "c", "c/dist/d"] {
                for number in 0..files {
                    array.status(format!("{folder}/{number}.{}", ["js", "md"][number % 2]));
                }
            }
            let cache = &array.cache;
            cache.states.len()
                + cache.subfolders.len()
                + cache.verdicts.len()
                + cache.selections.len()
        };
        assert_eq!(size_after(2), size_after(500));
    }
}
