//! A source file's tsconfig: `--for`, and the words of `which --why`.

use std::path::Path;

use cfg_loader::{Code, Diagnostic, Node, Renderer};
use cfg_tsconfig::{Attempt, Tsconfigs, Verdict};

use crate::loaded::{Loaded, Status};

/// Loads the owner of `source` with `load_file`. The faults of other configs that the search read
/// are warnings.
pub(crate) fn load(
    owners: &Tsconfigs,
    source: &Path,
    load_file: impl Fn(&Path) -> Loaded,
) -> Loaded {
    let ownership = owners.ownership(source);
    let mut loaded = match ownership.owner() {
        Some(owner) => load_file(owner.file()),
        None => {
            let source = cfg_loader::join(source, "");
            let error =
                Diagnostic::error(Code::Io, format!("no tsconfig takes `{}`", source.display()));
            Loaded::refused(
                Status::Missing,
                error.with_help("`cfgx which --why` tells what was tried"),
            )
        }
    };
    let is_own = |warning: &Diagnostic| {
        let is_same = |error: &Diagnostic| error.to_string() == warning.to_string();
        ownership.owner().is_some_and(|owner| owner.errors().iter().any(is_same))
    };
    loaded.warnings.extend(ownership.warnings().iter().filter(|each| !is_own(each)).cloned());
    loaded
}

/// With more references than this that do not include the file, people get only their count.
const MOST_LISTED: usize = 8;

/// One line for each config that was tried, and one for a search that ended early.
pub(crate) fn reasons(attempts: &[Attempt], lists_all: bool, renderer: &Renderer) -> Vec<String> {
    let Some(outermost) = attempts.iter().rfind(|attempt| attempt.referrer.is_none()) else {
        return vec!["no tsconfig.json or jsconfig.json is above it".to_owned()];
    };
    let is_unrelated = |it: &Attempt| it.referrer.is_some() && it.verdict == Verdict::NotIncluded;
    let unrelated = attempts.iter().filter(|attempt| is_unrelated(attempt)).count();
    let is_long = unrelated > MOST_LISTED && !lists_all;
    let listed = attempts.iter().filter(|attempt| !(is_long && is_unrelated(attempt)));
    let mut lines: Vec<_> = listed.map(|attempt| reason(attempt, renderer)).collect();
    if is_long {
        lines.push(format!("{unrelated} other references do not include it"));
    }
    if !attempts.iter().any(|attempt| attempt.verdict.is_source())
        && let Some(stop) = outermost.config.options().flag("disableSolutionSearching")
        && let (true, Some(origin)) = (stop.value, stop.origin())
    {
        let place = format!("{}:{}", renderer.path(origin.file()), origin.line());
        lines.push(format!("the search ends, by `disableSolutionSearching` at {place}"));
    }
    lines
}

fn reason(attempt: &Attempt, renderer: &Renderer) -> String {
    let mut line = renderer.path(attempt.config.file());
    if let Some(referrer) = &attempt.referrer {
        line += &format!(", a reference of {},", renderer.path(referrer));
    }
    let (words, pattern) = describe(&attempt.verdict);
    line += &format!(" {words}");
    if let Some(pattern) = pattern {
        line += &format!(" {}", pattern.original().unwrap_or(pattern));
    }
    if let Some(origin) = pattern.and_then(Node::origin) {
        line += &format!(" at {}:{}", renderer.path(origin.file()), origin.line());
    }
    if let Verdict::Shadowed(winner) = &attempt.verdict {
        line += &format!(" {}", renderer.path(winner));
    }
    if let Some(other) = &attempt.yields_to {
        line += &format!(", but yields to {}, which it refers to", renderer.path(other));
    }
    line
}

/// A verdict in words, and the value that decided it.
fn describe(verdict: &Verdict) -> (&'static str, Option<&Node>) {
    match verdict {
        Verdict::Listed(file) => ("lists it as", Some(file)),
        Verdict::Included(pattern) => ("includes it by", Some(pattern)),
        Verdict::IncludedByDefault => ("includes it, having no `files` or `include`", None),
        Verdict::Excluded(pattern) => ("excludes it by", Some(pattern)),
        Verdict::InOutputFolder(folder) => ("excludes it, as output in", Some(folder)),
        Verdict::NeedsAllowJs => ("takes no JavaScript without `allowJs`", None),
        Verdict::NeedsResolveJsonModule => ("takes no JSON without `resolveJsonModule`", None),
        Verdict::NeedsJsonPattern => ("takes JSON only by a pattern that ends in `.json`", None),
        Verdict::UnknownExtension => ("takes files of this kind only with `--extension`", None),
        Verdict::Shadowed(_) => ("passes it over for", None),
        Verdict::MissingConfig => ("does not exist", None),
        _ => ("does not include it", None),
    }
}
