//! Making a version of the cache true again after a change.
//!
//! A watcher names one path, but more may have changed: writing `/app/new/a.json` also created
//! `new`, which the cache may know as absent, and which the listing of `app` lacks. So the path is
//! walked as the cache knows it, and the disk is asked again about each name on the way. Names that
//! differ are forgotten, and so is the end of the way. Since a forgotten link may now lead somewhere
//! else, this repeats until a walk finds no difference. Here the first walk ends at `new`, and the
//! second reaches `a.json`.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::Changes;
use crate::cache::Cache;
use crate::case::{Case, tidy};
use crate::entry::{Entry, Status};
use crate::walk::{self, DeadEnd, MOST_LINKS, Shortcut, Visitor};

pub(crate) fn invalidate(cache: &mut Cache, path: &Path) -> Changes {
    let mut changes = Changes::at(tidy(path), cache.case);
    refresh(cache, path, path.file_name(), &mut changes);
    changes
}

/// Sets or removes the overlay of `path`.
pub(crate) fn overlay(cache: &mut Cache, path: &Path, text: Option<&str>) -> Changes {
    let given = tidy(path);
    let mut changes = Changes::at(given.clone(), cache.case);
    let target = refresh(cache, path, None, &mut changes);
    let mut replaced = cache.overlays.given_as(&given);
    replaced.retain(|real| *real != target);
    // Other versions must share no entry that will depend on this version's overlays, so the way to
    // each is copied before they change, and checked again after.
    for real in &replaced {
        refresh(cache, real, None, &mut changes);
    }
    for real in &replaced {
        cache.overlays.remove(real);
    }
    match text {
        Some(text) => cache.overlays.insert(&target, &given, text),
        None => cache.overlays.remove(&target),
    }
    for real in replaced.iter().chain([&target]) {
        refresh(cache, real, None, &mut changes);
    }
    changes
}

/// Returns the real path to which `path` leads now. After a change on the disk, `renamed` is the
/// name that the change may have respelled.
fn refresh(
    cache: &mut Cache,
    path: &Path,
    renamed: Option<&OsStr>,
    changes: &mut Changes,
) -> PathBuf {
    let mut walks = 0;
    loop {
        let mut survey = Survey { cache, renamed, findings: Vec::new(), archive: None };
        let end = match walk::locate(cache, &Shortcut::default(), path, &mut survey) {
            Ok(entry) => entry.path.to_path_buf(),
            Err(DeadEnd::Absent(path)) => path,
            Err(DeadEnd::Failed(path, _)) => path.to_path_buf(),
        };
        // Work depends on an archive as a whole, so it is forgotten as a whole.
        let outdated = survey.archive.unwrap_or_else(|| end.clone());
        let mut is_settled = true;
        for finding in survey.findings {
            is_settled &= !apply(cache, finding, changes);
        }
        forget(cache, &outdated, changes);
        walks += 1;
        // A disk that never stops changing must not hold the caller for ever.
        if is_settled || walks > 2 * MOST_LINKS {
            return end;
        }
    }
}

/// What the disk says now of one name on the way.
struct Finding {
    folder: Arc<Path>,
    name: OsString,
    status: Status,
}

impl Finding {
    /// Whether the entry for this name, or for another spelling of it, can stay.
    fn confirms(&self, entry: &Entry) -> bool {
        let spelling = entry.path.file_name().unwrap_or_default();
        match (&self.status, &entry.status) {
            (Status::Present(_), Status::StoredAs(stored)) => **stored == self.name,
            (Status::Present(_), _) if spelling != self.name => false,
            // The stored spelling has a finding of its own.
            (Status::StoredAs(stored), Status::Present(_)) => **stored == *spelling,
            (found, known) => found == known,
        }
    }
}

struct Survey<'a> {
    cache: &'a Cache,
    renamed: Option<&'a OsStr>,
    findings: Vec<Finding>,
    /// The archive that the way led into.
    archive: Option<PathBuf>,
}

impl Visitor for Survey<'_> {
    fn looked_up(&mut self, folder: &Entry, name: &OsStr, entry: Option<&Entry>) {
        if folder.is_archive() {
            self.archive = Some(folder.path.to_path_buf());
        }
        if folder.is_archive() || folder.is_in_archive() {
            return;
        }
        let Self { cache, renamed, findings, .. } = self;
        let path = folder.path_of(name);
        let mut status = cache.status(&path, || cache.disk.probe(&path));
        if cache.case == Case::Ignored && status.listed().is_some() {
            // A folder may be large, so it is listed again only if the spelling is in doubt.
            let is_as_stored = entry.is_some_and(|entry| entry.status.listed().is_some());
            let stored = match *renamed {
                Some(renamed) if !is_as_stored || cache.case.same(renamed, name) => {
                    cache.other_spelling(folder, name, &cache.list(folder))
                }
                _ if is_as_stored => None,
                _ => cache.other_spelling(folder, name, cache.listing(folder)),
            };
            status = stored.map_or(status, Status::StoredAs);
        }
        findings.push(Finding { folder: Arc::clone(&folder.path), name: name.to_owned(), status });
    }
}

/// Forgets what a finding contradicts. Returns whether the name's entry was wrong.
fn apply(cache: &mut Cache, finding: Finding, changes: &mut Changes) -> bool {
    let (name, case) = (cache.name(&finding.name), cache.case);
    let listed = match &finding.status {
        // The stored spelling has a finding of its own, now or in the next walk.
        Status::StoredAs(_) => None,
        status => Some(status.listed()),
    };
    if let Some(kind) = listed {
        changes.saw(&finding.folder, name.text, kind);
    }
    // The comparison follows the copy: until then, an older version may still add to the folder.
    let Some(folder) = cache.entry_mut(&finding.folder) else { return false };
    let is_wrong = folder.spellings(name, case).any(|entry| !finding.confirms(entry));
    let is_listing_wrong = folder.listing.get().is_some_and(|listing| match listed {
        Some(kind) => !listing.agrees(name.text, kind, case),
        None => is_wrong,
    });
    if is_listing_wrong {
        folder.listing.take();
    }
    if is_wrong {
        changes.add(folder.path_of(name.text));
    }
    // A watcher reports many paths that no work will ever ask about, so their absence is not kept.
    if is_wrong || finding.status == Status::Absent {
        folder.remove_child(name, case);
    }
    is_wrong
}

/// Forgets all that is known at and below a real path.
fn forget(cache: &mut Cache, real: &Path, changes: &mut Changes) {
    changes.add(real.to_owned());
    let mut components = real.components();
    let Some(last) = components.next_back() else { return };
    let (name, case) = (cache.name(last.as_os_str()), cache.case);
    if let Some(folder) = cache.entry_mut(components.as_path()) {
        folder.remove_child(name, case);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MemoryFileSystem;
    use crate::dependencies::Record;

    fn look_at(cache: &Cache, path: &str) {
        let _ = walk::locate(cache, &Shortcut::default(), path.as_ref(), &mut Record::default());
    }

    fn counts(cache: &mut Cache) -> (usize, usize) {
        cache.entry_mut("".as_ref()).unwrap().count_below()
    }

    fn loaded(projects: usize) -> Cache {
        let disk = MemoryFileSystem::new();
        let cache = Cache::new(Some(Arc::new(disk.clone())));
        for index in 0..projects {
            let path = format!("/repo/p{index}/a.json");
            disk.write(&path, "{}");
            look_at(&cache, &path);
        }
        cache
    }

    #[test]
    fn a_change_copies_only_the_way_to_its_file() {
        let mut cache = loaded(5000);
        let _snapshot = cache.clone();
        overlay(&mut cache, "/repo/p4321/a.json".as_ref(), Some("1"));
        let (all, copied) = counts(&mut cache);
        assert!(all > 10_000 && copied < 40, "{copied} of {all}");
    }

    #[test]
    fn edits_do_not_pile_up() {
        let mut cache = loaded(10);
        let mut edit = |edits: std::ops::Range<usize>| {
            for edit in edits {
                overlay(&mut cache, "/repo/p1/a.json".as_ref(), Some(&edit.to_string()));
                look_at(&cache, &format!("/repo/p1/half-typed-{edit}.json"));
                invalidate(&mut cache, format!("/repo/p2/temporary-{edit}").as_ref());
            }
            counts(&mut cache).0
        };
        assert_eq!(edit(0..1100), edit(1100..2200));
    }
}
