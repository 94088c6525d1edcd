//! One glob, matched on its own against a relative path.
//!
//! Braces are expanded first. Each alternative is then a list of names and globstars, and a
//! globstar is to names what `*` is to characters. So when a name fails, only the last globstar
//! need take one more. For `**/a/b` on `a/a/b`, the globstar takes nothing, `a` passes and `b`
//! fails; it takes `a`, and both pass. The cost is at most the path's names times the glob's.

use cfg_tree::Diagnostic;

use super::name::NamePattern;
use super::{braces, picomatch};

/// Whose reading of a glob to follow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dialect {
    Minimatch,
    Picomatch,
}

pub(crate) struct PathGlob {
    negated: bool,
    alternatives: Vec<Alternative>,
}

struct Alternative {
    /// How many `../` it starts with. No wildcard matches those.
    levels_up: usize,
    folders: Vec<Segment>,
    file: NamePattern,
}

enum Segment {
    Name(NamePattern),
    Globstar,
}

impl PathGlob {
    pub(crate) fn new(
        written: &str,
        dialect: Dialect,
        max_expansions: usize,
    ) -> Result<Self, Diagnostic> {
        let (mut body, mut negated) = (written, false);
        // `!(a|b)` is an extglob.
        while let Some(rest) = body.strip_prefix('!')
            && !rest.starts_with('(')
        {
            (body, negated) = (rest, !negated);
        }
        let mut alternatives = Vec::new();
        for expansion in braces::expand(body.trim_start_matches("./"), max_expansions)? {
            let globs = match dialect {
                Dialect::Minimatch => vec![expansion],
                Dialect::Picomatch => picomatch::translate(&expansion, negated),
            };
            for glob in globs {
                alternatives.push(Alternative::new(&glob)?);
            }
        }
        Ok(Self { negated, alternatives })
    }

    /// `path` is normal, with `/` between names.
    pub(crate) fn matches(&self, path: &str) -> bool {
        let (levels_up, path) = split_levels_up(path);
        let (folder, file) = split_file(path);
        let matches = |glob: &Alternative| {
            glob.levels_up == levels_up && glob.file.matches(file) && glob.matches_folder(folder)
        };
        self.alternatives.iter().any(matches) != self.negated
    }
}

impl Alternative {
    fn new(glob: &str) -> Result<Self, Diagnostic> {
        let (levels_up, glob) = split_levels_up(glob);
        let mut names: Vec<&str> = glob.split('/').collect();
        // A closing `**` takes any folders, and then any file.
        let file = if names.last() == Some(&"**") { "*" } else { names.pop().unwrap_or_default() };
        let segment = |name| match name {
            "**" => Ok(Segment::Globstar),
            name => NamePattern::new(name).map(Segment::Name),
        };
        let folders = names.into_iter().map(segment).collect::<Result<_, _>>()?;
        Ok(Self { levels_up, folders, file: NamePattern::new(file)? })
    }

    fn matches_folder(&self, folder: &str) -> bool {
        let (mut segments, mut names) = (self.folders.as_slice(), folder.split_terminator('/'));
        // What follows the last globstar, and the names that the globstar has not taken.
        let mut retry = None;
        loop {
            match segments {
                [Segment::Globstar] => return true,
                [Segment::Globstar, rest @ ..] => {
                    (segments, retry) = (rest, Some((rest, names.clone())));
                    continue;
                }
                [Segment::Name(pattern), rest @ ..] => {
                    if names.next().is_some_and(|name| pattern.matches(name)) {
                        segments = rest;
                        continue;
                    }
                }
                [] if names.next().is_none() => return true,
                [] => {}
            }
            let Some((rest, untaken)) = &mut retry else { return false };
            if untaken.next().is_none() {
                return false;
            }
            (segments, names) = (rest, untaken.clone());
        }
    }
}

fn split_levels_up(mut path: &str) -> (usize, &str) {
    let mut levels = 0;
    while let Some(rest) = path.strip_prefix("../") {
        (levels, path) = (levels + 1, rest);
    }
    (levels, path)
}

/// The folder, which may be empty, and the last name.
pub(crate) fn split_file(path: &str) -> (&str, &str) {
    match path.bytes().rposition(|byte| byte == b'/') {
        Some(slash) => (&path[..slash], &path[slash + 1..]),
        None => ("", path),
    }
}
