//! Explanations: the same decisions as a lookup's, made again without the cache.

use std::collections::BTreeSet;
use std::fmt;

use cfg_tree::Origin;

use crate::effect::Effect;
use crate::entry::{Entry, title};
use crate::index::Frontier;
use crate::pattern::Pattern;
use crate::selector::{Finding, Selector, Subject};

/// What one entry did to a path. It displays as a sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cause<'a> {
    /// What it did.
    pub effect: Effect,
    /// The entry's index in [`ConfigArray::entries`](crate::ConfigArray::entries).
    pub index: usize,
    /// The entry.
    pub entry: &'a Entry,
    /// The item of its `files` or `ignores` that did it. An entry without `files` needs none.
    pub pattern: Option<&'a Pattern>,
    /// The folder that it acted on, relative to the array's base and ending in `/`. There is none
    /// if it acted on the file.
    pub folder: Option<String>,
}

impl<'a> Cause<'a> {
    /// Where the pattern was written, or else the entry.
    pub fn origin(&self) -> Option<&'a Origin> {
        self.pattern.and_then(Pattern::origin).or(self.entry.origin())
    }
}

impl fmt::Display for Cause<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ", title(self.index, self.entry.name()))?;
        let Some(pattern) = self.pattern else {
            return f.write_str("has no `files`, so it only adds to a config");
        };
        let path = match &self.folder {
            Some(folder) => &format!("the folder `{folder}`"),
            None => "the file",
        };
        match self.effect {
            Effect::Matches => write!(f, "matches by `{pattern}`"),
            Effect::Adds => {
                write!(f, "matches by the universal `{pattern}`, so it only adds to a config")
            }
            Effect::Excludes => write!(f, "leaves the file out by `{pattern}`"),
            Effect::Ignores => write!(f, "ignores {path} by `{pattern}`"),
            Effect::TakesBack => write!(f, "takes back {path} by `{pattern}`"),
            Effect::Blocked => {
                write!(f, "cannot take back {path} by `{pattern}`, since a folder above is ignored")
            }
        }
    }
}

pub(crate) fn file<'a>(
    selector: &Selector,
    entries: &'a [Entry],
    relative: &str,
) -> Vec<Cause<'a>> {
    if relative.is_empty() {
        return Vec::new();
    }
    let mut trace = Trace::new(selector, entries);
    let frontier = trace.descend(relative.rsplit_once('/').map_or("", |(folder, _)| folder));
    let file = selector.file(&frontier, relative);
    trace.try_global_ignores(&file, None);
    if !trace.is_ignored {
        file.findings().for_each(|finding| trace.record(&finding, None));
    }
    trace.causes
}

pub(crate) fn folder<'a>(
    selector: &Selector,
    entries: &'a [Entry],
    relative: &str,
) -> Vec<Cause<'a>> {
    let mut trace = Trace::new(selector, entries);
    trace.descend(relative);
    trace.causes
}

struct Trace<'s, 'a> {
    selector: &'s Selector,
    entries: &'a [Entry],
    /// The entry and item of each negated pattern that has been reported as blocked.
    blocked: BTreeSet<(usize, usize)>,
    causes: Vec<Cause<'a>>,
    is_ignored: bool,
}

impl<'s, 'a> Trace<'s, 'a> {
    fn new(selector: &'s Selector, entries: &'a [Entry]) -> Self {
        Self { selector, entries, blocked: BTreeSet::new(), causes: Vec::new(), is_ignored: false }
    }

    /// Unlike a lookup, this goes on below an ignored folder, to find what was blocked.
    fn descend(&mut self, folder: &str) -> Frontier {
        let selector = self.selector;
        let mut frontier = selector.start();
        let ends = folder.match_indices('/').map(|(end, _)| end).chain([folder.len()]);
        for relative in ends.filter(|&end| end > 0).map(|end| &folder[..end]) {
            let (subject, inside) = selector.folder(&frontier, relative);
            self.try_global_ignores(&subject, Some(relative));
            frontier = inside;
        }
        frontier
    }

    fn try_global_ignores(&mut self, subject: &Subject<'_>, folder: Option<&str>) {
        if self.is_ignored {
            for ignore in subject.matching_negations() {
                // `!a/b/**` matches at every level below `b`, and the first says it all.
                if self.blocked.insert((ignore.entry, ignore.item)) {
                    self.record(&ignore.finding(Effect::Blocked), folder);
                }
            }
        } else if let Some(ignore) = subject.global_decider() {
            self.is_ignored = !ignore.takes_back;
            let effect = if self.is_ignored { Effect::Ignores } else { Effect::TakesBack };
            self.record(&ignore.finding(effect), folder);
        }
    }

    fn record(&mut self, finding: &Finding, folder: Option<&str>) {
        let entry = &self.entries[finding.entry];
        let list = match finding.effect {
            Effect::Matches | Effect::Adds => entry.files(),
            _ => entry.ignores(),
        };
        self.causes.push(Cause {
            effect: finding.effect,
            index: finding.entry,
            entry,
            pattern: finding.item.map(|item| &list[item]),
            folder: folder.map(|folder| format!("{folder}/")),
        });
    }
}
