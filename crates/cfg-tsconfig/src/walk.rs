//! Lists a config's sources in the compiler's order.
//!
//! That order is: `files`; then the matches of each `include` pattern in turn; then JSON files.
//! One walk serves all patterns. It starts at the config's folder, and then at each pattern's
//! folder outside that. In a folder it takes the files and then the subfolders, both by name. A
//! folder that it reaches again, through a link, is passed over, so cycles end.
//!
//! With `"include": ["test", "src"]` it meets `src/b.ts`, `src/a/c.ts` and `test/d.ts`, and files
//! each under the first pattern that matches, to give `test/d.ts`, `src/b.ts`, `src/a/c.ts`.
//!
//! A folder is listed only if a wildcard has to be tried in it. Where the patterns spell out the
//! next names, just those are looked up, so that no other file there is a dependency.

use std::cmp::Ordering;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use cfg_loader::{Diagnostic, EntryKind, Node, Snapshot};
use foldhash::HashSet;

use crate::extension::{self, Language};
use crate::pattern::{Pattern, Positions, Reach, below};
use crate::selection::Selection;
use crate::spelling::{Case, child, text_of};
use crate::wildcard::Wildcard;

/// Above this many names, one listing is cheaper than a look at each.
const MOST_LOOKUPS: usize = 4;

/// The sources of the config in `folder`, and an error for each folder that could not be read.
pub(crate) fn sources(
    selection: &Selection,
    folder: &Path,
    files: &Snapshot<'_>,
) -> (Vec<PathBuf>, Vec<Diagnostic>) {
    let mut walk = Walk {
        selection,
        files,
        visited: HashSet::default(),
        matched: vec![Vec::new(); selection.includes.len()],
        unreadable: Vec::new(),
    };
    for start in starts(selection, folder) {
        walk.visit_all_below(start);
    }
    (in_order(selection, walk.matched), walk.unreadable)
}

struct Walk<'a> {
    selection: &'a Selection,
    files: &'a Snapshot<'a>,
    /// Real paths.
    visited: HashSet<OsString>,
    /// For each pattern of `include`, the files that it was the first to match.
    matched: Vec<Vec<PathBuf>>,
    unreadable: Vec<Diagnostic>,
}

/// What the patterns make of one folder.
struct Scope<'a> {
    /// The patterns that have begun to match, with their index in `include`.
    includes: Vec<(usize, &'a Pattern, Positions)>,
    excludes: Vec<(&'a Pattern, Positions)>,
    /// The only names in the folder that can matter, unless a wildcard comes next.
    names: Option<Vec<&'a str>>,
}

impl<'a> Walk<'a> {
    fn visit_all_below(&mut self, start: &Path) {
        let mut pending = vec![start.to_owned()];
        while let Some(folder) = pending.pop() {
            let spelled = text_of(&folder);
            let text = self.selection.case.fold(spelled.trim_end_matches('/'));
            let Some(scope) = Scope::new(self.selection, &text) else { continue };
            let real = self.files.real_path(&folder).unwrap_or(&folder);
            if !self.visited.insert(real.into()) || scope.excludes_all() {
                continue;
            }
            let subfolders = pending.len();
            for (name, kind) in self.entries(&folder, &scope) {
                let kind = match kind {
                    EntryKind::Link => self.kind_of(&child(&folder, name)),
                    known => known,
                };
                match kind {
                    EntryKind::Folder => pending.push(child(&folder, name)),
                    EntryKind::File => self.offer(&folder, &text, name, &scope),
                    _ => {}
                }
            }
            pending[subfolders..].reverse();
        }
    }

    /// The names to try in a folder, in order. One whose kind is not known yet counts as a link.
    fn entries(&mut self, folder: &Path, scope: &Scope<'a>) -> Vec<(&'a OsStr, EntryKind)> {
        let mut entries: Vec<_> = match &scope.names {
            // Only a listing tells how a name is really spelled.
            Some(names) if names.len() <= MOST_LOOKUPS && self.selection.case == Case::Matters => {
                names.iter().map(|name| (OsStr::new(*name), EntryKind::Link)).collect()
            }
            _ => match self.files.entries(folder) {
                Ok(all) => all.into_iter().flatten().map(|e| (e.name(), e.kind())).collect(),
                Err(error) => {
                    self.unreadable.push(error);
                    Vec::new()
                }
            },
        };
        entries.sort_by(|(a, _), (b, _)| as_javascript_sorts(a, b));
        entries
    }

    /// What a path leads to, through links.
    fn kind_of(&mut self, path: &Path) -> EntryKind {
        if self.files.is_folder(path) {
            return EntryKind::Folder;
        }
        match (self.files.real_path(path), self.files.is_file(path)) {
            (Some(_), true) => EntryKind::File,
            // It cannot be examined: a link in a loop, or a name in a closed folder.
            (None, true) => {
                self.unreadable.extend(self.files.entries(path).err());
                EntryKind::Other
            }
            _ => EntryKind::Other,
        }
    }

    fn offer(&mut self, folder: &Path, folder_text: &str, name: &OsStr, scope: &Scope<'_>) {
        let spelled = text_of(name.as_ref());
        if self.selection.refusal(&spelled).is_some() {
            return;
        }
        let text = self.selection.case.fold(&spelled);
        let include = scope.includes.iter().find(|(_, each, at)| each.matches_file(*at, &text));
        let Some(&(index, ..)) = include else { return };
        let lacks_json_pattern =
            spelled.ends_with(".json") && self.selection.json_include(folder_text, &text).is_none();
        if !lacks_json_pattern
            && !scope.excludes.iter().any(|(each, at)| each.matches_file(*at, &text))
        {
            self.matched[index].push(child(folder, name));
        }
    }
}

impl<'a> Scope<'a> {
    /// `None` if the compiler would not enter the folder.
    fn new(selection: &'a Selection, folder: &str) -> Option<Self> {
        let (mut includes, mut names) = (Vec::new(), Vec::new());
        let mut has_wildcard = false;
        for (index, include) in selection.includes.iter().enumerate() {
            match include.pattern.reach(folder) {
                Reach::Above(name) => names.push(name),
                Reach::Within(positions) => {
                    includes.push((index, &include.pattern, positions));
                    for wildcard in include.pattern.next(positions) {
                        match wildcard {
                            Wildcard::Literal(name) => names.push(name),
                            _ => has_wildcard = true,
                        }
                    }
                }
                Reach::Outside => {}
            }
        }
        if includes.is_empty() && names.is_empty() {
            return None;
        }
        let mut excludes = Vec::new();
        for exclude in &selection.excludes {
            if let Reach::Within(positions) = exclude.pattern.reach(folder) {
                if exclude.pattern.is_complete(positions) {
                    return None;
                }
                excludes.push((&exclude.pattern, positions));
            }
        }
        names.sort_unstable();
        names.dedup();
        Some(Self { includes, excludes, names: if has_wildcard { None } else { Some(names) } })
    }

    fn excludes_all(&self) -> bool {
        self.excludes.iter().any(|(pattern, positions)| pattern.matches_any_name(*positions))
    }
}

/// The config's folder, then those of the patterns, by name, that are in no earlier one.
fn starts<'a>(selection: &'a Selection, folder: &'a Path) -> Vec<&'a Path> {
    let mut includes: Vec<_> = selection.includes.iter().collect();
    includes.sort_by(|a, b| {
        as_javascript_sorts(a.pattern.prefix().as_ref(), b.pattern.prefix().as_ref())
    });
    let spelled = text_of(folder);
    let own = selection.case.fold(spelled.trim_end_matches('/'));
    let mut starts = vec![(&*own, folder)];
    for include in includes {
        let prefix = include.pattern.prefix();
        if starts.iter().all(|(earlier, _)| below(earlier, prefix).is_none()) {
            starts.push((prefix, &include.start));
        }
    }
    starts.into_iter().map(|(_, start)| start).collect()
}

fn in_order(selection: &Selection, matched: Vec<Vec<PathBuf>>) -> Vec<PathBuf> {
    let matched: Vec<PathBuf> = matched.into_iter().flatten().collect();
    let spelled: Vec<_> = matched.iter().map(|path| text_of(path)).collect();
    let folded: Vec<_> = spelled.iter().map(|text| selection.case.fold(text)).collect();
    let texts: Vec<&str> = folded.iter().map(|text| &**text).collect();
    let winners = extension::winners(&texts, |text| selection.is_listed(text));
    let languages: Vec<Option<Language>> = (texts.iter().zip(winners))
        .map(|(text, winner)| match winner {
            None if !selection.is_listed(text) => Some(Language::of(text)),
            _ => None,
        })
        .collect();

    let mut sources: Vec<_> =
        selection.listed.iter().filter_map(Node::as_str).map(PathBuf::from).collect();
    let mut json = Vec::new();
    for (path, language) in matched.into_iter().zip(languages) {
        match language {
            Some(Language::Json) => json.push(path),
            Some(_) => sources.push(path),
            None => {}
        }
    }
    sources.append(&mut json);
    sources
}

/// By UTF-16 units, which puts an emoji before U+E000 where UTF-8 puts it after.
fn as_javascript_sorts(a: &OsStr, b: &OsStr) -> Ordering {
    if a.is_ascii() || b.is_ascii() {
        return a.cmp(b);
    }
    a.to_string_lossy().encode_utf16().cmp(b.to_string_lossy().encode_utf16())
}
