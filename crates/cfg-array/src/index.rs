//! All of an array's globs as one automaton over the names of a path.
//!
//! Each glob's braces are expanded into alternatives, and each alternative is a run of steps:
//! names, globstars, and an end. A [`Frontier`] is the set of steps that await a path's next name.
//! Entering a folder moves it on and drops the alternatives that can no longer match, so a file
//! meets only the few that are left. With `src/*.js`, `test/*.js` and `**/*.md`:
//!
//! | In | The frontier |
//! | --- | --- |
//! | the base | `src`, `test`, `**` and the `*.md` after it |
//! | `src` | the first `*.js`, `**` and `*.md` |
//! | `src/ui` | `**` and `*.md` |
//!
//! Entries may have base folders of their own, so the automaton starts above the file system's
//! root. Each base folder is a run of steps that ends in a scope, where its globs begin.

use std::ops::Range;

use cfg_tree::Diagnostic;
use foldhash::HashMap;

use crate::base::PathStyle;
use crate::glob::{Glob, NamePattern};

/// A position in [`Index::steps`].
pub(crate) type Cursor = usize;
/// Globs are numbered in the order of adding.
pub(crate) type GlobId = usize;
/// Names with the same text share a number, and so are tested once.
pub(crate) type NameId = usize;

/// The number of `*`.
pub(crate) const ANY_NAME: NameId = 0;

pub(crate) struct Index {
    style: PathStyle,
    steps: Vec<Step>,
    /// The first step towards each scope.
    roots: Vec<Cursor>,
    scopes: HashMap<Vec<String>, Cursor>,
    names: Vec<NamePattern>,
    name_ids: HashMap<String, NameId>,
    /// Each glob's steps: its alternatives, one after the other.
    globs: Vec<Range<Cursor>>,
}

pub(crate) enum Step {
    /// One name of a base folder.
    Base(String),
    /// Inside a base folder. It holds the first step of each alternative.
    Scope(Vec<Cursor>),
    Name(NameId),
    Globstar,
    End {
        glob: GlobId,
        folders_only: bool,
    },
}

/// The steps that await the next name in some folder, in order.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Frontier(Vec<Cursor>);

impl Frontier {
    pub(crate) fn is_within(&self, scope: Cursor) -> bool {
        self.0.binary_search(&scope).is_ok()
    }
}

/// The globs that match a path, leaving their `!` aside, in order.
#[derive(Default)]
pub(crate) struct Hits(Vec<GlobId>);

impl Hits {
    pub(crate) fn contains(&self, glob: GlobId) -> bool {
        self.0.binary_search(&glob).is_ok()
    }
}

impl Index {
    pub(crate) fn new(style: PathStyle) -> Self {
        Self {
            style,
            steps: Vec::new(),
            roots: Vec::new(),
            scopes: HashMap::default(),
            names: vec![NamePattern::any()],
            name_ids: [("*".to_owned(), ANY_NAME)].into_iter().collect(),
            globs: Vec::new(),
        }
    }

    /// The scope of the folder with these names.
    pub(crate) fn add_scope(&mut self, folder: Vec<String>) -> Cursor {
        *self.scopes.entry(folder).or_insert_with_key(|folder| {
            self.roots.push(self.steps.len());
            self.steps.extend(folder.iter().cloned().map(Step::Base));
            self.steps.push(Step::Scope(Vec::new()));
            self.steps.len() - 1
        })
    }

    pub(crate) fn add_glob(&mut self, scope: Cursor, glob: &Glob) -> Result<GlobId, Diagnostic> {
        let (id, first) = (self.globs.len(), self.steps.len());
        for alternative in glob.alternatives() {
            let start = self.steps.len();
            if let Step::Scope(alternatives) = &mut self.steps[scope] {
                alternatives.push(start);
            }
            for name in alternative.names {
                let step =
                    if name == "**" { Step::Globstar } else { Step::Name(self.add_name(name)?) };
                self.steps.push(step);
            }
            self.steps.push(Step::End { glob: id, folders_only: alternative.folders_only });
        }
        self.globs.push(first..self.steps.len());
        Ok(id)
    }

    fn add_name(&mut self, text: &str) -> Result<NameId, Diagnostic> {
        if let Some(&id) = self.name_ids.get(text) {
            return Ok(id);
        }
        self.name_ids.insert(text.to_owned(), self.names.len());
        self.names.push(NamePattern::new(text)?);
        Ok(self.names.len() - 1)
    }

    pub(crate) fn name(&self, id: NameId) -> &NamePattern {
        &self.names[id]
    }

    /// A glob's alternatives, without their ends.
    pub(crate) fn alternatives(&self, glob: GlobId) -> impl Iterator<Item = &[Step]> {
        let steps = &self.steps[self.globs[glob].clone()];
        steps
            .split(|step| matches!(step, Step::End { .. }))
            .filter(|alternative| !alternative.is_empty())
    }

    /// The frontier in the folder with these names.
    pub(crate) fn frontier_in(&self, folder: &[String]) -> Frontier {
        let above_root = Frontier(self.roots.clone());
        folder.iter().fold(above_root, |frontier, name| self.enter(&frontier, name).0)
    }

    /// The frontier in the subfolder `name`, and the globs that match that folder.
    pub(crate) fn enter(&self, frontier: &Frontier, name: &str) -> (Frontier, Hits) {
        let passes = |step: &Step| match step {
            Step::Base(own) => self.style.same_name(own, name),
            Step::Name(id) => self.names[*id].matches(name),
            _ => false,
        };
        let (mut cursors, mut hits) = (Vec::with_capacity(frontier.0.len()), Vec::new());
        for &cursor in &frontier.0 {
            let reached = match &self.steps[cursor] {
                Step::Scope(_) | Step::Globstar => cursor,
                step if passes(step) => cursor + 1,
                _ => continue,
            };
            hits.extend(self.arrive(reached, &mut cursors));
            if let Step::Scope(alternatives) = &self.steps[reached]
                && reached != cursor
            {
                // These give no hits: an entry is not tried on its own base folder.
                for &alternative in alternatives {
                    self.arrive(alternative, &mut cursors);
                }
            }
        }
        cursors.sort_unstable();
        cursors.dedup();
        (Frontier(cursors), Hits(hits))
    }

    /// Adds `cursor`, and the step after a globstar, which may match nothing. An alternative that
    /// is complete gives its glob instead.
    fn arrive(&self, mut cursor: Cursor, cursors: &mut Vec<Cursor>) -> Option<GlobId> {
        loop {
            match self.steps[cursor] {
                Step::End { glob, .. } => return Some(glob),
                Step::Globstar => cursors.push(cursor),
                _ => {
                    cursors.push(cursor);
                    return None;
                }
            }
            cursor += 1;
        }
    }

    /// The globs that match the file `name`.
    pub(crate) fn hits(&self, frontier: &Frontier, name: &str) -> Hits {
        let matching = self.endings(frontier).filter(|&(id, _)| self.names[id].matches(name));
        Hits(matching.map(|(_, glob)| glob).collect())
    }

    /// The tests that decide [`hits`](Self::hits) in this folder, each once.
    pub(crate) fn file_tests(&self, frontier: &Frontier) -> Vec<NameId> {
        let mut ids: Vec<NameId> = self.endings(frontier).map(|(id, _)| id).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// The alternatives that one more name, a file's, can complete.
    fn endings(&self, frontier: &Frontier) -> impl Iterator<Item = (NameId, GlobId)> {
        frontier.0.iter().filter_map(|&cursor| match self.steps[cursor..] {
            [Step::Name(id), Step::End { glob, folders_only: false }, ..] => Some((id, glob)),
            [Step::Globstar, Step::End { glob, folders_only: false }, ..] => Some((ANY_NAME, glob)),
            _ => None,
        })
    }
}
