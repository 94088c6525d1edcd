//! Finds the negated patterns that can never take effect, because a folder above is ignored.
//!
//! Nothing below an ignored folder is looked at, so after `gen/**` the pattern `!gen/api/a.js` is
//! dead. To find that out, the folders that the negated pattern names (`gen`, then `api`) are
//! walked as if they were a path, asking at each: is this folder sure to be ignored? It is if a
//! pattern is sure to match it, and no later negated pattern may match it.
//!
//! A wildcard in the negated pattern stands for folders whose names are not known. Take
//! `["v?/", "!v?/a.js"]`. Only `*`, `**` and the very same wildcard are sure to match all that `v?`
//! does, so `v?/` counts, where `v[0-9]/` would not. From there on the path is inexact, and any
//! negated pattern whose last name fits the folder may match it. `a.js` does not fit `v?`, so the
//! folder stays ignored and the pattern is reported. Some dead patterns thus pass unnoticed, but a
//! live one is never reported.
//!
//! The patterns are held in a [`Trie`], and their last names in [`NegatedEndings`], so that a walk
//! meets only those that could bear on it, however long the list.

mod name_map;
mod trie;

use cfg_tree::{Code, Diagnostic};

use self::name_map::{LiteralMap, NameMap};
use self::trie::{Folder, Position, Trie};
use crate::entry::{Entry, title};
use crate::index::{ANY_NAME, Index, Step};
use crate::selector::{Ignore, Selector};

pub(crate) fn warnings(selector: &Selector, entries: &[Entry]) -> Vec<Diagnostic> {
    let mut negations = selector.global().iter().filter(|ignore| ignore.takes_back).peekable();
    if negations.peek().is_none() {
        return Vec::new();
    }
    let check = Check::new(selector, entries);
    negations
        .filter_map(|negation| Some(warning(entries, negation, check.blocker(negation)?)))
        .collect()
}

struct Check<'a> {
    selector: &'a Selector,
    entries: &'a [Entry],
    trie: Trie<'a>,
    endings: NegatedEndings<'a>,
}

impl<'a> Check<'a> {
    fn new(selector: &'a Selector, entries: &'a [Entry]) -> Self {
        let index = selector.index();
        let trie = Trie::new(index, selector.base().style());
        let mut check = Self { selector, entries, trie, endings: NegatedEndings::new(index) };
        for (position, ignore) in selector.global().iter().enumerate() {
            let Some(glob) = ignore.glob() else { continue };
            let base = check.base_of(ignore);
            for steps in index.alternatives(glob) {
                check.trie.insert(&base, steps, position, ignore.takes_back);
                if ignore.takes_back {
                    check.endings.insert(steps, position);
                }
            }
        }
        check
    }

    /// The pattern that blocks `negation`. All its alternatives must be blocked, and the first
    /// one's blocker stands for them all.
    fn blocker(&self, negation: &Ignore) -> Option<&'a Ignore> {
        let base = self.base_of(negation);
        let alternatives = self.selector.index().alternatives(negation.glob()?);
        let blockers: Vec<Position> = alternatives
            .map(|steps| self.first_ignored_folder(&base, steps))
            .collect::<Option<_>>()?;
        Some(&self.selector.global()[*blockers.first()?])
    }

    /// Walks `base` and the folders of `steps`, to the pattern that is sure to ignore one of them.
    fn first_ignored_folder(&self, base: &[String], steps: &[Step]) -> Option<Position> {
        let index = self.selector.index();
        let folders = steps[..steps.len() - 1].iter().map(|step| match step {
            Step::Name(id) => {
                index.name(*id).literal().map_or(Folder::Wildcard(*id), Folder::Named)
            }
            _ => Folder::Globstar,
        });
        let mut walk = self.trie.walk();
        let (mut least_depth, mut is_exact) = (0, true);
        for folder in base.iter().map(|name| Folder::Named(name)).chain(folders) {
            walk.enter(folder);
            is_exact &= matches!(folder, Folder::Named(_));
            // It may stand for no folder at all.
            if matches!(folder, Folder::Globstar) {
                continue;
            }
            least_depth += 1;
            // The array's base, and what is above it, are never ignored.
            if least_depth <= self.selector.base().names().len() {
                continue;
            }
            let negation =
                if is_exact { walk.last_negation() } else { self.endings.last_that_fits(folder) };
            if let Some(blocker) = walk.first_ignoring_after(negation) {
                return Some(blocker);
            }
        }
        None
    }

    /// The names of the folder that `ignore` is relative to, from the root.
    fn base_of(&self, ignore: &Ignore) -> Vec<String> {
        let own = self.entries[ignore.entry].base_path().map(|path| path.to_string_lossy());
        self.selector.base().resolve(&own.unwrap_or_default())
    }
}

/// The negated patterns by their last names. Of those with the same, only the latest matters.
struct NegatedEndings<'a> {
    index: &'a Index,
    names: NameMap<'a, Position>,
    /// The names that have no wildcard, again.
    literals: LiteralMap<'a, Position>,
    last_wildcard: Option<Position>,
    last_globstar: Option<Position>,
}

impl<'a> NegatedEndings<'a> {
    fn new(index: &'a Index) -> Self {
        let (names, literals) = (NameMap::default(), LiteralMap::default());
        Self { index, names, literals, last_wildcard: None, last_globstar: None }
    }

    fn insert(&mut self, steps: &[Step], position: Position) {
        let Some(&Step::Name(id)) = steps.last() else {
            self.last_globstar = Some(position);
            return;
        };
        self.names.insert(self.index, id, position);
        if let Some(name) = self.index.name(id).literal() {
            self.literals.insert(name, position);
        } else {
            self.last_wildcard = Some(position);
        }
    }

    /// The last negated pattern that may match `folder`, whatever is above it.
    fn last_that_fits(&self, folder: Folder<'_>) -> Option<Position> {
        let last = match folder {
            Folder::Named(name) => self.names.matching(self.index, name).max(),
            // Two wildcards are taken to overlap.
            Folder::Wildcard(id) => {
                self.literals.matched_by(self.index.name(id)).max().max(self.last_wildcard)
            }
            Folder::Globstar => {
                self.literals.matched_by(self.index.name(ANY_NAME)).max().max(self.last_wildcard)
            }
        };
        last.max(self.last_globstar)
    }
}

fn warning(entries: &[Entry], negation: &Ignore, blocker: &Ignore) -> Diagnostic {
    let [pattern, cause] =
        [negation, blocker].map(|each| &entries[each.entry].ignores()[each.item]);
    let title = title(negation.entry, entries[negation.entry].name());
    let message =
        format!("{title}: `{pattern}` has no effect, because `{cause}` ignores a folder above it");
    Diagnostic::warning(Code::UnreachablePattern, message)
        .at(pattern.origin())
        .with_label(cause.origin(), "this ignores the folder")
        .with_note("nothing below an ignored folder can be taken back")
        .with_help(
            "ignore the folder's contents instead (`dir/*`, not `dir/` or `dir/**`), and take \
             back each folder on the way down",
        )
}
