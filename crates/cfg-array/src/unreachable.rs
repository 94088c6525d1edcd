//! Finds the `!pattern`s that can never take effect because their folder is ignored.
//!
//! The folders that a pattern names are walked as if they were a path. Where it has a wildcard,
//! the walk keeps only the globs that match whatever the wildcard stands for. So some dead
//! patterns pass unnoticed, but a live one is never reported.

use cfg_tree::{Code, Diagnostic};

use crate::Entry;
use crate::entry::title;
use crate::index::{ANY_NAME, Hits, Index, NameId, Step};
use crate::selector::{Ignore, Selector, decider};

pub(crate) fn warnings(selector: &Selector, entries: &[Entry]) -> Vec<Diagnostic> {
    let pattern_of = |ignore: &Ignore| &entries[ignore.entry].ignores()[ignore.item];
    let reprieves = selector.global().iter().filter(|ignore| ignore.takes_back);
    let warning = |reprieve: &Ignore| {
        let entry = &entries[reprieve.entry];
        let own_base = entry.base_path().map(|path| path.to_string_lossy()).unwrap_or_default();
        let folder = selector.base().resolve(&own_base);
        // Every row must be dead. The first one's blocker stands for them all.
        let mut rows = selector.index().rows(reprieve.glob()?);
        let first = blocker(selector, &folder, rows.next()?)?;
        rows.try_for_each(|row| blocker(selector, &folder, row).map(drop))?;

        let (pattern, cause) = (pattern_of(reprieve), pattern_of(first));
        let title = title(reprieve.entry, entry.name());
        let message = format!(
            "{title}: `{pattern}` has no effect, because `{cause}` ignores a folder above it"
        );
        let warning = Diagnostic::warning(Code::UnreachablePattern, message)
            .at(pattern.origin())
            .with_label(cause.origin(), "this ignores the folder")
            .with_note("nothing below an ignored folder can be taken back")
            .with_help("ignore the folder's contents instead (`dir/*`, not `dir/` or `dir/**`), and take back each folder on the way down");
        Some(warning)
    };
    reprieves.filter_map(warning).collect()
}

/// The pattern that is sure to ignore a folder above all that `row` matches from `base`.
fn blocker<'a>(selector: &'a Selector, base: &[String], row: &[Step]) -> Option<&'a Ignore> {
    let index = selector.index();
    let folders = row[..row.len() - 1].iter().map(|step| match step {
        Step::Name(id) => index.name(*id).literal().map_or(Folder::Matching(*id), Folder::Named),
        _ => Folder::AnyNumber,
    });
    let mut frontier = index.frontier_in(&[]);
    let (mut least_depth, mut is_exact) = (0, true);
    for folder in base.iter().map(|name| Folder::Named(name)).chain(folders) {
        let (inside, hits) = match folder {
            Folder::Named(name) => index.enter(&frontier, name),
            Folder::Matching(own) => index.advance(
                &frontier,
                |step| matches!(step, Step::Name(id) if [own, ANY_NAME].contains(id)),
            ),
            // What survives any one name also holds after none, or several.
            Folder::AnyNumber => index.advance(&frontier, |_| false),
        };
        frontier = inside;
        is_exact &= matches!(folder, Folder::Named(_));
        if matches!(folder, Folder::AnyNumber) {
            continue;
        }
        least_depth += 1;
        if least_depth > selector.base().names().len()
            && let Some(blocker) = sure_to_ignore(selector, &hits, (!is_exact).then_some(folder))
        {
            return Some(blocker);
        }
    }
    None
}

#[derive(Clone, Copy)]
enum Folder<'a> {
    Named(&'a str),
    Matching(NameId),
    AnyNumber,
}

/// `hits` are the globs that surely match. If the folder's path is `vague`, others may too.
fn sure_to_ignore<'a>(
    selector: &'a Selector,
    hits: &Hits,
    vague: Option<Folder<'_>>,
) -> Option<&'a Ignore> {
    let index = selector.index();
    let last = decider(selector.global(), |ignore| match (ignore.glob(), vague) {
        (Some(glob), Some(folder)) if ignore.takes_back => {
            index.rows(glob).any(|row| may_end_at(index, row, folder))
        }
        (glob, _) => glob.is_some_and(|glob| hits.contains(glob)),
    });
    last.filter(|last| !last.takes_back)
}

fn may_end_at(index: &Index, row: &[Step], folder: Folder<'_>) -> bool {
    match (row.last(), folder) {
        (Some(Step::Name(last)), Folder::Named(name)) => index.name(*last).matches(name),
        (Some(Step::Name(last)), Folder::Matching(id)) => {
            index.name(*last).literal().is_none_or(|name| index.name(id).matches(name))
        }
        _ => true,
    }
}
