//! The last line of a repository's check.

use std::collections::BTreeSet;

use cfg_check::{Note, Survey};
use cfg_loader::printable;

/// As in `9 configs checked: 8 ok, 1 invalid; 2 warnings; 1 script not run without --allow-js`.
pub(super) fn summary(survey: &Survey, warnings: usize) -> String {
    let configs = &survey.configs;
    let invalid = configs.iter().filter(|config| !config.errors.is_empty()).count();
    let (all, ok) = (counted(configs.len(), "config"), configs.len() - invalid);
    let mut parts = vec![format!("{all} checked: {ok} ok, {invalid} invalid")];
    if !survey.unreadable.is_empty() {
        parts.push(format!("{} could not be read", counted(survey.unreadable.len(), "path")));
    }
    if warnings > 0 {
        parts.push(counted(warnings, "warning"));
    }
    let having = |is_it: fn(&Note) -> bool| {
        configs.iter().filter(|config| config.notes.iter().any(is_it)).count()
    };
    if let count @ 1.. = having(|note| matches!(note, Note::NotInstalled(_))) {
        let packages =
            named(survey, |note| if let Note::NotInstalled(it) = note { Some(it) } else { None });
        parts.push(format!(
            "{count} checked in part, as dependencies are not installed ({packages})"
        ));
    }
    if let count @ 1.. = having(|note| matches!(note, Note::NotGenerated(_))) {
        parts.push(format!("{count} checked in part, as a build has yet to generate a file"));
    }
    if let count @ 1.. = having(|note| matches!(note, Note::Script)) {
        parts.push(format!("{} not run without `--allow-js`", counted(count, "script")));
    }
    if let count @ 1.. = having(|note| matches!(note, Note::NoSchema(_))) {
        let tools =
            named(survey, |note| if let Note::NoSchema(it) = note { Some(it) } else { None });
        parts.push(format!("{count} with no installed schema ({tools})"));
    }
    parts.join("; ")
}

/// The first few of the packages that the notes name.
fn named(survey: &Survey, package: fn(&Note) -> Option<&String>) -> String {
    const MOST: usize = 3;
    let notes = survey.configs.iter().flat_map(|config| &config.notes);
    let all: BTreeSet<&str> = notes.filter_map(package).map(String::as_str).collect();
    let first = Vec::from_iter(all.iter().take(MOST).map(|name| printable(name))).join(", ");
    match all.len().checked_sub(MOST) {
        Some(more @ 1..) => format!("{first} and {more} more"),
        _ => first,
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
