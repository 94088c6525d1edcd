//! Explanations: the same decisions as a lookup's, made again without the cache.

use std::fmt;

use cfg_tree::Origin;

use crate::entry::title;
use crate::index::Frontier;
use crate::selector::{Finding, Subject};
use crate::{ConfigArray, Entry, Pattern};

/// What one entry did to a path. It displays as a sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cause<'a> {
    /// What it did.
    pub effect: Effect,
    /// The entry's index in [`ConfigArray::entries`].
    pub index: usize,
    /// The entry.
    pub entry: &'a Entry,
    /// The item of its `files` or `ignores` that did it. An entry without `files` needs none.
    pub pattern: Option<&'a Pattern>,
    /// The folder that it acted on, relative to the array's base and ending in `/`. There is none
    /// if it acted on the file.
    pub folder: Option<String>,
}

/// What an entry can do to a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effect {
    /// It applies by a pattern that is not universal, so the file has a config.
    Matches,
    /// It applies by a universal pattern, or has no `files`: it adds to a config if there is one.
    Adds,
    /// It would apply, but for its own `ignores`.
    Excludes,
    /// Its global pattern ignores the file or folder.
    Ignores,
    /// Its global `!pattern` takes back a file or folder that an earlier pattern ignores.
    TakesBack,
    /// Its global `!pattern` matches in vain, because a folder above is ignored.
    Blocked,
}

impl<'a> Cause<'a> {
    /// Where the pattern was written, or else the entry.
    pub fn origin(&self) -> Option<&'a Origin> {
        self.pattern.and_then(Pattern::origin).or(self.entry.origin())
    }
}

impl Effect {
    /// The name in records, such as `takes-back`.
    pub fn as_str(self) -> &'static str {
        match self {
            Effect::Matches => "matches",
            Effect::Adds => "adds",
            Effect::Excludes => "excludes",
            Effect::Ignores => "ignores",
            Effect::TakesBack => "takes-back",
            Effect::Blocked => "blocked",
        }
    }
}

impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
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

pub(crate) fn file<'a>(array: &'a ConfigArray, relative: &str) -> Vec<Cause<'a>> {
    if relative.is_empty() {
        return Vec::new();
    }
    let mut trace = Trace::new(array);
    let frontier = trace.descend(relative.rsplit_once('/').map_or("", |(folder, _)| folder));
    let file = array.selector.file(&frontier, relative);
    trace.try_global_ignores(&file, None);
    if !trace.is_ignored {
        file.findings().for_each(|finding| trace.record(&finding, None));
    }
    trace.causes
}

pub(crate) fn folder<'a>(array: &'a ConfigArray, relative: &str) -> Vec<Cause<'a>> {
    let mut trace = Trace::new(array);
    trace.descend(relative);
    trace.causes
}

struct Trace<'a> {
    array: &'a ConfigArray,
    causes: Vec<Cause<'a>>,
    is_ignored: bool,
}

impl<'a> Trace<'a> {
    fn new(array: &'a ConfigArray) -> Self {
        Self { array, causes: Vec::new(), is_ignored: false }
    }

    /// Unlike a lookup, this goes on below an ignored folder, to find what was blocked.
    fn descend(&mut self, folder: &str) -> Frontier {
        let selector = &self.array.selector;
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
            for ignore in subject.reprieves() {
                // `!a/b/**` matches at every level below `b`, and the first says it all.
                let pattern = &self.array.entries()[ignore.entry].ignores()[ignore.item];
                let is_told = self.causes.iter().any(|cause| {
                    cause.effect == Effect::Blocked
                        && cause.pattern.is_some_and(|told| std::ptr::eq(told, pattern))
                });
                if !is_told {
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
        let entry = &self.array.entries()[finding.entry];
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
