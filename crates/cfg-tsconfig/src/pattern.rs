//! One pattern of `include` or `exclude`.
//!
//! A pattern is a *prefix*, the folder that its leading plain names spell, and then a list of
//! wildcards. A path below the prefix is matched name by name, keeping the set of *positions* in
//! that list which the names so far can have reached. Nothing is tried twice, so the cost is at
//! most the path's names times the pattern's.
//!
//! `/app/src/**/test/*.ts` has the prefix `/app/src` and the list `**`, `test`, `*.ts`:
//!
//! ```text
//! /app/src              {0, 1}       `**` may take no folder, so `test` may come next
//! /app/src/ui           {0, 1}
//! /app/src/ui/test      {0, 1, 2}    2 is the last: files here are tried against `*.ts`
//! /app/src/.cache       {}           nothing below can match
//! ```

use crate::spelling::{climbs_from_any_depth, ends_in_any_depth};
use crate::wildcard::{Purpose, Wildcard, first_wildcard};

/// The most wildcards after the prefix. With the position after the last, they fill a `u128`.
pub(crate) const MOST_NAMES: usize = 127;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum List {
    Include,
    Exclude,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    list: List,
    /// With no closing slash, so the root is empty.
    prefix: Box<str>,
    /// Never empty, and `**` never follows `**`.
    wildcards: Box<[Wildcard]>,
    reads_stems: bool,
}

/// Why a pattern matches nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    EndsInAnyDepth,
    ClimbsFromAnyDepth,
    TooLong,
}

/// Bit `n` says that wildcard `n` may come next. The bit after the last says that all have matched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Positions(u128);

/// Where a folder lies, for one pattern.
pub(crate) enum Reach<'a> {
    /// Above the prefix, which goes on with this name.
    Above(&'a str),
    Within(Positions),
    Outside,
}

impl Pattern {
    /// Compiles an absolute, normal pattern.
    pub(crate) fn new(text: &str, list: List) -> Result<Self, Fault> {
        if list == List::Include && ends_in_any_depth(text) {
            return Err(Fault::EndsInAnyDepth);
        }
        if climbs_from_any_depth(text) {
            return Err(Fault::ClimbsFromAnyDepth);
        }
        let text = text.trim_end_matches('/');
        let last = text.rsplit('/').next().unwrap_or_default();
        let names_a_folder = !last.contains(['.', '*', '?']);
        let prefix_end = match first_wildcard(text) {
            Some(wildcard) => text[..wildcard].rfind('/').unwrap_or(0),
            None if names_a_folder => text.len(),
            None => text.rfind('/').unwrap_or(0),
        };
        let (prefix, rest) = text.split_at(prefix_end);
        let names = rest.split('/').filter(|name| !name.is_empty());
        let mut wildcards: Vec<_> = names.map(Wildcard::new).collect();
        if names_a_folder {
            wildcards.extend([Wildcard::AnyDepth, Wildcard::new("*")]);
        }
        wildcards.dedup_by(|a, b| matches!((a, b), (Wildcard::AnyDepth, Wildcard::AnyDepth)));
        if wildcards.len() > MOST_NAMES {
            return Err(Fault::TooLong);
        }
        let reads_stems = wildcards.iter().any(Wildcard::reads_stems);
        Ok(Self { list, prefix: prefix.into(), wildcards: wildcards.into(), reads_stems })
    }

    /// Whether [`new`](Self::new) could find a fault. It is much quicker than compiling.
    pub(crate) fn may_be_faulty(text: &str) -> bool {
        let Some(wildcard) = first_wildcard(text) else { return false };
        // Each name takes a slash and a character, and two more may be implied.
        text.len() - wildcard > MOST_NAMES || ends_in_any_depth(text) || climbs_from_any_depth(text)
    }

    /// The folder that holds all matches.
    pub(crate) fn prefix(&self) -> &str {
        &self.prefix
    }

    /// Whether it matches the file `name` in `folder`, which has no closing slash.
    pub(crate) fn matches(&self, folder: &str, name: &str) -> bool {
        // Nearly every pattern is a folder, or like `src/**/*.ts`, and needs no positions.
        let [Wildcard::AnyDepth, last] = &*self.wildcards else {
            return self.matches_by_positions(folder, name);
        };
        let Some(rest) = below(&self.prefix, folder) else { return false };
        match self.list {
            List::Include => {
                last.matches(name, Purpose::IncludeFile)
                    && names(rest).all(|it| Wildcard::AnyDepth.matches(it, Purpose::IncludeFolder))
            }
            List::Exclude => {
                last.matches(name, Purpose::Exclude)
                    || names(rest).any(|it| last.matches(it, Purpose::Exclude))
            }
        }
    }

    /// Whether a file's [stem](Wildcard::reads_stems) could matter in `folder`.
    pub(crate) fn reads_stems_in(&self, folder: &str) -> bool {
        self.reads_stems && matches!(self.reach(folder), Reach::Within(_))
    }

    fn matches_by_positions(&self, folder: &str, name: &str) -> bool {
        matches!(self.reach(folder), Reach::Within(positions) if self.matches_file(positions, name))
    }

    pub(crate) fn reach(&self, folder: &str) -> Reach<'_> {
        let Some(rest) = below(&self.prefix, folder) else {
            return match below(folder, &self.prefix).and_then(|rest| rest.split('/').nth(1)) {
                Some(name) => Reach::Above(name),
                None => Reach::Outside,
            };
        };
        let purpose = self.purpose(Purpose::IncludeFolder);
        let mut positions = self.with_position(Positions(0), 0);
        for name in names(rest) {
            positions = self.step(positions, name, purpose);
            if positions == Positions(0) {
                return Reach::Outside;
            }
        }
        Reach::Within(positions)
    }

    /// Whether it matches a file in the folder that reached `positions`.
    pub(crate) fn matches_file(&self, positions: Positions, name: &str) -> bool {
        self.is_complete(self.step(positions, name, self.purpose(Purpose::IncludeFile)))
    }

    /// Whether it matches the folder itself. For `exclude` that covers all below.
    pub(crate) fn is_complete(&self, positions: Positions) -> bool {
        positions.0 >> self.wildcards.len() != 0
    }

    /// Whether any name at all in the folder would complete an `exclude` pattern.
    pub(crate) fn matches_any_name(&self, positions: Positions) -> bool {
        let last = self.wildcards.len() - 1;
        positions.0 >> last & 1 == 1
            && matches!(&self.wildcards[last], Wildcard::Suffix(suffix) if suffix.is_empty())
    }

    /// The wildcards that the names in the folder are tried against.
    pub(crate) fn next(&self, positions: Positions) -> impl Iterator<Item = &Wildcard> {
        self.indices(positions).map(|index| &self.wildcards[index])
    }

    fn step(&self, from: Positions, name: &str, purpose: Purpose) -> Positions {
        if self.list == List::Exclude && self.is_complete(from) {
            return from;
        }
        let mut to = Positions(0);
        for index in self.indices(from) {
            let wildcard = &self.wildcards[index];
            let repeats = matches!(wildcard, Wildcard::AnyDepth);
            if wildcard.matches(name, purpose) {
                to = self.with_position(to, if repeats { index } else { index + 1 });
            }
        }
        to
    }

    /// Adds a position, and the next one too if `**` is there, since that may take no folder.
    fn with_position(&self, positions: Positions, index: usize) -> Positions {
        let may_skip = matches!(self.wildcards.get(index), Some(Wildcard::AnyDepth));
        Positions(positions.0 | (if may_skip { 0b11 } else { 0b01 }) << index)
    }

    fn indices(&self, Positions(mut bits): Positions) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let index = bits.trailing_zeros() as usize;
            bits &= bits.wrapping_sub(1);
            if index < self.wildcards.len() { Some(index) } else { None }
        })
    }

    fn purpose(&self, of_include: Purpose) -> Purpose {
        match self.list {
            List::Include => of_include,
            List::Exclude => Purpose::Exclude,
        }
    }
}

/// The names in what [`below`] gives.
fn names(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let names = rest.strip_prefix('/')?;
        // On such short text, a plain loop is several times quicker than `str::split`.
        let end = names.bytes().position(|byte| byte == b'/').unwrap_or(names.len());
        let name;
        (name, rest) = names.split_at(end);
        Some(name)
    })
}

/// The rest of `path`, empty or from a slash on, if it is `folder` or lies below it.
pub(crate) fn below<'a>(folder: &str, path: &'a str) -> Option<&'a str> {
    path.strip_prefix(folder).filter(|rest| rest.is_empty() || rest.starts_with('/'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_as_the_compilers_do() {
        for (pattern, path, included, excluded) in [
            ("/p/src", "/p/src/a/b.ts", true, true),
            ("/p/src", "/p/src2/b.ts", false, false),
            ("/p/src", "/p/src/.a/b.ts", false, true),
            ("/p/src", "/p/src/node_modules/b.ts", false, true),
            ("/p/node_modules/x", "/p/node_modules/x/b.ts", true, true),
            ("/p/v1.2", "/p/v1.2/b.ts", false, true),
            ("/p/*", "/p/a/b.ts", false, true),
            ("/p/**/t/*.ts", "/p/t/b.ts", true, true),
            ("/p/**/t/*.ts", "/p/t/t/u/t/b.ts", true, true),
            ("/p/**/t/*.ts", "/p/t/u/b.ts", false, false),
            ("/p/**/gen", "/p/a/gen/b/c.ts", true, true),
            ("/", "/a.ts", true, true),
            ("/a.ts", "/a.ts", true, true),
        ] {
            let (folder, name) = path.rsplit_once('/').unwrap();
            let matches = |list| Pattern::new(pattern, list).unwrap().matches(folder, name);
            let found = (matches(List::Include), matches(List::Exclude));
            assert_eq!(found, (included, excluded), "{pattern} on {path}");
        }
    }

    #[test]
    fn the_usual_patterns_match_as_the_general_case_does() {
        let names = ["a", ".a", "a.ts", ".a.ts", "a.min.js", "node_modules", "gen"];
        let pairs = names.iter().flat_map(|a| names.iter().map(move |b| format!("/p/{a}/{b}")));
        let folders: Vec<_> = pairs.chain(["", "/p", "/pa", "/p/a"].map(String::from)).collect();
        for text in ["/", "/p", "/p/**/*", "/p/**/*.ts", "/p/**/a.ts", "/p/**/?.*", "/p/**/.a"] {
            for list in [List::Include, List::Exclude] {
                let pattern = Pattern::new(text, list).unwrap();
                assert!(matches!(*pattern.wildcards, [Wildcard::AnyDepth, _]), "{text}");
                for (folder, name) in folders.iter().flat_map(|it| names.map(|name| (it, name))) {
                    let expected = pattern.matches_by_positions(folder, name);
                    assert_eq!(pattern.matches(folder, name), expected, "{text} {folder}/{name}");
                }
            }
        }
    }

    #[test]
    fn the_longest_pattern_works_and_a_longer_one_is_refused() {
        let pattern = |pairs| format!("/p{}/*.ts", "/**/a".repeat(pairs));
        let longest = Pattern::new(&pattern(MOST_NAMES / 2), List::Include).unwrap();
        assert!(longest.matches(&format!("/p{}", "/a".repeat(500)), "b.ts"));
        assert!(!longest.matches(&format!("/p{}", "/a".repeat(62)), "b.ts"));
        let longer = pattern(MOST_NAMES / 2 + 1);
        assert!(Pattern::may_be_faulty(&longer));
        assert_eq!(Pattern::new(&longer, List::Include).unwrap_err(), Fault::TooLong);
    }
}
