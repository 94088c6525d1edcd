//! Globs that miss a file only by a common slip.
//!
//! Each slip has a repair, such as `**/` in front of `*.js`. A glob is a near miss if it does not
//! match the file and one of its repairs does.

use std::collections::BTreeMap;
use std::fmt;

use crate::base::Base;
use crate::effect::Effect;
use crate::entry::{Entry, title};
use crate::glob::{DEFAULT_MAX_EXPANSIONS, Dialect, PathGlob};
use crate::lookup::Status;
use crate::pattern::Pattern;
use crate::why::Cause;

/// A glob that does not match a file, though its author may think that it does. It displays as a
/// sentence. [`ConfigArray::near_misses`](crate::ConfigArray::near_misses) finds them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NearMiss<'a> {
    /// The entry's index in [`ConfigArray::entries`](crate::ConfigArray::entries).
    pub index: usize,
    /// The entry.
    pub entry: &'a Entry,
    /// The glob, from its `files` or `ignores`.
    pub pattern: &'a Pattern,
    /// A glob that would match in its place.
    pub suggestion: String,
    list: List,
    reason: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum List {
    Files,
    /// An entry's own `ignores`, which see only the file's path.
    Ignores,
    /// These see each folder above the file too.
    GlobalIgnores,
}

impl fmt::Display for NearMiss<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pattern, suggestion, reason, .. } = self;
        let verb = if self.list == List::Files { "match" } else { "ignore it" };
        let title = title(self.index, self.entry.name());
        write!(f, "{title} does not {verb} by `{pattern}`, {reason}; `{suggestion}` would")
    }
}

/// `causes` are those of `file`, whose status is `status`.
pub(crate) fn find<'a>(
    base: &Base,
    entries: &'a [Entry],
    file: &str,
    status: Status,
    causes: &[Cause<'_>],
) -> Vec<NearMiss<'a>> {
    if !matches!(status, Status::Matched | Status::Unconfigured) {
        return Vec::new();
    }
    let effects: BTreeMap<_, _> = causes.iter().map(|cause| (cause.index, cause.effect)).collect();
    let file = base.resolve(file);
    let mut misses = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let (list, items) = match (effects.get(&index), status) {
            (None, Status::Matched) if entry.is_global_ignore() => {
                (List::GlobalIgnores, entry.ignores())
            }
            (None, _) => (List::Files, entry.files()),
            (Some(Effect::Matches | Effect::Adds), Status::Matched) => {
                (List::Ignores, entry.ignores())
            }
            _ => continue,
        };
        let own_base = entry.base_path().map(|path| path.to_string_lossy());
        let own_base = base.resolve(&own_base.unwrap_or_default());
        let Some(names) = file.strip_prefix(own_base.as_slice()) else { continue };
        let subject = Subject { path: names.join("/"), list, status };
        for (pattern, (suggestion, reason)) in items.iter().filter_map(|item| subject.repair(item))
        {
            misses.push(NearMiss { index, entry, pattern, suggestion, list, reason });
        }
    }
    misses
}

/// A glob that is put right, and what was wrong with it.
type Repair = (String, &'static str);

/// The file, as one list of one entry sees it.
struct Subject {
    path: String,
    list: List,
    status: Status,
}

impl Subject {
    /// The one glob of `item` that fails, and a repair that makes it match.
    fn repair<'a>(&self, item: &'a Pattern) -> Option<(&'a Pattern, Repair)> {
        let parts = item.as_all().unwrap_or(std::slice::from_ref(item));
        let mut failing = parts
            .iter()
            .filter(|part| !part.as_glob().is_some_and(|glob| self.is_matched_by(glob)));
        let (Some(part), None) = (failing.next(), failing.next()) else { return None };
        let repairs = self.repairs(part.as_glob()?);
        Some((part, repairs.into_iter().find(|(glob, _)| self.is_matched_by(glob))?))
    }

    fn repairs(&self, glob: &str) -> Vec<Repair> {
        if glob.starts_with(['!', '#']) {
            return Vec::new();
        }
        let mut repairs = vec![
            (glob.trim_start_matches('/').to_owned(), "since globs are relative"),
            (glob.replace('\\', "/"), "since only `/` separates names"),
        ];
        match glob.trim_end_matches('/').rsplit_once('/') {
            None => repairs.push((format!("**/{glob}"), "which looks only in the base folder")),
            Some((folder, name)) if name.starts_with("**.") => {
                let reason = "since `**` crosses folders only as a whole name";
                repairs.push((format!("{folder}/**/{}", &name[1..]), reason));
            }
            // `src/*.js` is often just what is meant, so it is doubted only if nothing matched.
            Some((folder, name)) if self.status == Status::Unconfigured && name.contains('*') => {
                repairs.push((format!("{folder}/**/{name}"), "which does not look in subfolders"));
            }
            Some(_) => {}
        }
        if self.list != List::GlobalIgnores && !glob.ends_with('*') {
            let contents = format!("{}/**", glob.trim_end_matches('/'));
            repairs.push((contents, "which names a folder and not its files"));
        }
        repairs
    }

    fn is_matched_by(&self, glob: &str) -> bool {
        let matches = |glob: &str| {
            PathGlob::new(glob, Dialect::Minimatch, DEFAULT_MAX_EXPANSIONS)
                .is_ok_and(|glob| glob.matches(&self.path))
        };
        let covers_a_folder_above = || matches(&format!("{}/**", glob.trim_end_matches('/')));
        matches(glob) || (self.list == List::GlobalIgnores && covers_a_folder_above())
    }
}
