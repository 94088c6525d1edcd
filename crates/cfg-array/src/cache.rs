//! What lookups remember.
//!
//! Folders that the globs cannot tell apart share one state, which remembers where each subfolder
//! leads and what each outcome of its few name tests means. Nothing is kept for a file.

use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use foldhash::HashMap;

use crate::effect::Effect;
use crate::index::{Frontier, Index, NameId};
use crate::selector::{Selector, Subject};
use crate::verdict::{Selection, Verdict};

/// The lock is never held while a caller's predicate runs, so one may panic or ask again.
pub(crate) struct Cache(RwLock<Tables>);

type StateId = usize;
/// One bit for each of a state's name tests.
type Outcomes = u128;

const BASE_STATE: StateId = 0;

struct Tables {
    states: Vec<State>,
    /// Absent when predicates judge folders: each folder then needs a state of its own.
    shared: Option<HashMap<Arc<Frontier>, StateId>>,
    selections: HashMap<Vec<usize>, Arc<Selection>>,
}

struct State {
    frontier: Arc<Frontier>,
    tests: Vec<NameId>,
    /// An ignored subfolder has no state.
    subfolders: HashMap<Box<[u8]>, Option<StateId>>,
    verdicts: HashMap<Outcomes, Verdict>,
}

impl Cache {
    pub(crate) fn new(selector: &Selector) -> Self {
        Self(RwLock::new(Tables {
            states: vec![State::new(selector.index(), Arc::new(selector.start()))],
            shared: (!selector.asks_about_folders()).then(HashMap::default),
            selections: HashMap::default(),
        }))
    }

    /// `relative` is a normal path from the base, here and below.
    pub(crate) fn is_folder_ignored(&self, selector: &Selector, relative: &str) -> bool {
        self.walk(selector, relative).is_none()
    }

    pub(crate) fn verdict(&self, selector: &Selector, relative: &str) -> Verdict {
        let (folder, name) = match relative.bytes().rposition(|byte| byte == b'/') {
            Some(slash) => (&relative[..slash], &relative[slash + 1..]),
            None => ("", relative),
        };
        let Some((tables, id)) = self.walk(selector, folder) else { return Verdict::Ignored };
        let state = &tables.states[id];
        let outcomes = state.outcomes(selector.index(), name);
        if let Some(verdict) = outcomes.and_then(|outcomes| state.verdicts.get(&outcomes)) {
            return verdict.clone();
        }
        let frontier = Arc::clone(&state.frontier);
        drop(tables);

        let file = selector.file(&frontier, relative);
        let verdict = self.judge(&file);
        if let Some(outcomes) = outcomes.filter(|_| !file.met_a_predicate()) {
            self.write().states[id].verdicts.insert(outcomes, verdict.clone());
        }
        verdict
    }

    /// The state of a folder, unless it or one above it is ignored.
    fn walk(
        &self,
        selector: &Selector,
        folder: &str,
    ) -> Option<(RwLockReadGuard<'_, Tables>, StateId)> {
        let (mut tables, mut id) = (self.read(), BASE_STATE);
        if folder.is_empty() {
            return Some((tables, id));
        }
        let mut start = 0;
        for name in folder.as_bytes().split(|&byte| byte == b'/') {
            let end = start + name.len();
            id = match tables.states[id].subfolders.get(name) {
                Some(&known) => known?,
                None => {
                    let frontier = Arc::clone(&tables.states[id].frontier);
                    drop(tables);
                    let (subject, inside) = selector.folder(&frontier, &folder[..end]);
                    let inside = (!subject.is_ignored()).then_some(inside);
                    let found = self.write().add_subfolder(selector.index(), id, name, inside)?;
                    tables = self.read();
                    found
                }
            };
            start = end + 1;
        }
        Some((tables, id))
    }

    fn judge(&self, file: &Subject<'_>) -> Verdict {
        if file.is_ignored() {
            return Verdict::Ignored;
        }
        let (mut entries, mut is_matched) = (Vec::new(), false);
        for finding in file.findings().filter(|finding| finding.effect != Effect::Excludes) {
            entries.push(finding.entry);
            is_matched |= finding.effect == Effect::Matches;
        }
        if !is_matched {
            return Verdict::Unconfigured;
        }
        let known = self.read().selections.get(&entries).cloned();
        Verdict::Matched(known.unwrap_or_else(|| {
            let mut tables = self.write();
            let slot = tables.selections.entry(entries);
            Arc::clone(slot.or_insert_with_key(|entries| Arc::new(Selection::new(entries.clone()))))
        }))
    }

    // Every write leaves the tables consistent, so a poisoned lock is still good.
    fn read(&self) -> RwLockReadGuard<'_, Tables> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Tables> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Tables {
    fn add_subfolder(
        &mut self,
        index: &Index,
        parent: StateId,
        name: &[u8],
        inside: Option<Frontier>,
    ) -> Option<StateId> {
        // Another thread may have come first.
        if let Some(&known) = self.states[parent].subfolders.get(name) {
            return known;
        }
        let id = inside.map(|frontier| self.state_of(index, frontier));
        self.states[parent].subfolders.insert(name.into(), id);
        id
    }

    fn state_of(&mut self, index: &Index, frontier: Frontier) -> StateId {
        if let Some(&id) = self.shared.as_ref().and_then(|shared| shared.get(&frontier)) {
            return id;
        }
        let (id, frontier) = (self.states.len(), Arc::new(frontier));
        self.states.push(State::new(index, Arc::clone(&frontier)));
        if let Some(shared) = &mut self.shared {
            shared.insert(frontier, id);
        }
        id
    }
}

impl State {
    fn new(index: &Index, frontier: Arc<Frontier>) -> Self {
        let tests = index.file_tests(&frontier);
        Self { frontier, tests, subfolders: HashMap::default(), verdicts: HashMap::default() }
    }

    /// There are none if the tests are too many for the bits.
    fn outcomes(&self, index: &Index, name: &str) -> Option<Outcomes> {
        let add = |bits, &test| bits << 1 | Outcomes::from(index.name(test).matches(name));
        (self.tests.len() <= Outcomes::BITS as usize).then(|| self.tests.iter().fold(0, add))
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
            let tables = array.cache.read();
            let sizes =
                tables.states.iter().map(|state| 1 + state.subfolders.len() + state.verdicts.len());
            sizes.sum::<usize>() + tables.selections.len()
        };
        assert_eq!(size_after(2), size_after(500));
    }
}
