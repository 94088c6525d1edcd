//! The `exports` and `imports` tables of a package.json.
//!
//! A request picks one key: itself, or else the pattern with the longest prefix. That key's value
//! is flattened to a list of targets, in the order written, without those whose conditions do not
//! hold. With `{"./*": {"import": "./esm/*", "default": ["./*.json", null]}}`, the request `./a`
//! gives the file `./a.json` and then a refusal. Nothing here looks at the disk: the caller tries
//! the targets in turn.

use crate::field::Field;
use crate::range::{self, Version};

/// No file has a longer path. A pattern whose target has many stars could otherwise fill memory.
const LONGEST_TARGET: usize = 32 * 1024;

/// What decides which targets of a table count.
#[derive(Clone, Debug)]
pub(crate) struct Conditions {
    pub(crate) names: Vec<String>,
    pub(crate) typescript: Option<Version>,
}

/// One answer of a table to a request.
pub(crate) enum Target {
    /// A file within the package, from its folder.
    File(String),
    /// Another specifier, which only `imports` may give.
    Specifier(String),
    /// `null`, which ends the lookup.
    Refusal,
}

/// The targets that `exports` offers for a subpath (`.` or `./name`), best first.
pub(crate) fn exported<'a>(
    exports: &'a Field,
    subpath: &'a str,
    conditions: &Conditions,
) -> impl Iterator<Item = Target> + use<'a> {
    let table = exports.members();
    let subpaths = table.iter().filter(|(key, _)| key.starts_with('.')).count();
    let entry = match subpath {
        "." if subpaths == 0 => Some((exports, Rest::Nothing)),
        "." => {
            entry(table, ".").filter(|(value, rest)| value.is_truthy() && *rest == Rest::Nothing)
        }
        // Conditions may not stand beside subpaths.
        _ if subpaths < table.len() => None,
        _ => entry(table, subpath),
    };
    targets(entry, conditions).filter(|target| !matches!(target, Target::Specifier(_)))
}

/// The targets that `imports` offers for a `#name`, best first.
pub(crate) fn imported<'a>(
    imports: &'a Field,
    name: &'a str,
    conditions: &Conditions,
) -> impl Iterator<Item = Target> + use<'a> {
    targets(entry(imports.members(), name), conditions)
}

/// The subpaths that `exports` may offer `file` (`./name`) under. The caller must check them.
pub(crate) fn subpaths_of(exports: &Field, file: &str, conditions: &Conditions) -> Vec<String> {
    let mut subpaths = vec![".".to_owned()];
    for (key, value) in exports.members().iter().filter(|(key, _)| key.starts_with("./")) {
        let mut leaves = Vec::new();
        flatten(value, conditions, &mut leaves);
        subpaths.extend(leaves.into_iter().filter_map(Field::as_text).find_map(|target| {
            match target.split_once('*') {
                Some((head, tail)) => {
                    Some(key.replacen('*', file.strip_prefix(head)?.strip_suffix(tail)?, 1))
                }
                None if target == file => Some(key.clone()),
                None => None,
            }
        }));
    }
    subpaths
}

/// What is left of a request once a key has matched it.
#[derive(Clone, Copy, PartialEq)]
enum Rest<'a> {
    Nothing,
    /// What the key's `*` stood for.
    Star(&'a str),
    /// What follows a key that ends in `/`: the older way to export a folder, which TypeScript
    /// still reads.
    InFolder(&'a str),
}

fn entry<'a>(table: &'a [(String, Field)], request: &'a str) -> Option<(&'a Field, Rest<'a>)> {
    if !request.contains('*')
        && !request.ends_with('/')
        && let Some((_, value)) = table.iter().find(|(key, _)| key == request)
    {
        return Some((value, Rest::Nothing));
    }
    let matches = table.iter().filter_map(|(key, value)| match key.split_once('*') {
        Some((head, tail)) if !tail.contains('*') => {
            let star = request.strip_prefix(head)?.strip_suffix(tail)?;
            Some(((head.len() + 1, true, key.len()), value, Rest::Star(star)))
        }
        None if key.ends_with('/') => {
            Some(((key.len(), false, key.len()), value, Rest::InFolder(request.strip_prefix(key)?)))
        }
        _ => None,
    });
    let (_, value, rest) = matches.max_by_key(|&(specificity, ..)| specificity)?;
    Some((value, rest))
}

fn targets<'a>(
    entry: Option<(&'a Field, Rest<'a>)>,
    conditions: &Conditions,
) -> impl Iterator<Item = Target> + use<'a> {
    let mut leaves = Vec::new();
    if let Some((value, _)) = entry {
        flatten(value, conditions, &mut leaves);
    }
    leaves.into_iter().filter_map(move |leaf| match leaf {
        Field::Text(written) => target(written, entry?.1),
        Field::Null => Some(Target::Refusal),
        _ => None,
    })
}

fn flatten<'a>(value: &'a Field, conditions: &Conditions, leaves: &mut Vec<&'a Field>) {
    match value {
        Field::List(list) => list.iter().for_each(|each| flatten(each, conditions, leaves)),
        Field::Table(table) => (table.iter())
            .filter(|(condition, _)| conditions.hold(condition))
            .for_each(|(_, each)| flatten(each, conditions, leaves)),
        leaf => leaves.push(leaf),
    }
}

/// A target with the rest of the request filled in, unless Node.js would call it invalid.
fn target(written: &str, rest: Rest<'_>) -> Option<Target> {
    let (filled, rest) = match rest {
        Rest::Nothing | Rest::InFolder("") => (written.to_owned(), ""),
        Rest::Star(star) if written.matches('*').count() * star.len() > LONGEST_TARGET => {
            return None;
        }
        Rest::Star(star) => (written.replace('*', star), star),
        Rest::InFolder(rest) if written.ends_with('/') => (format!("{written}{rest}"), rest),
        Rest::InFolder(_) => return None,
    };
    let filled = filled.replace('\\', "/");
    match written.strip_prefix("./") {
        Some(path) if goes_down(path) && goes_down(rest) && !filled.contains("/../") => {
            Some(Target::File(filled))
        }
        None if !written.starts_with("../") && !written.starts_with(['/', '\\']) => {
            Some(Target::Specifier(filled))
        }
        _ => None,
    }
}

fn goes_down(path: &str) -> bool {
    path.split(['/', '\\']).all(|name| !matches!(name, "." | ".." | "node_modules"))
}

impl Conditions {
    fn hold(&self, condition: &str) -> bool {
        let is_named = |name: &str| self.names.iter().any(|each| each == name);
        match (condition.strip_prefix("types@"), self.typescript) {
            (Some(range), Some(version)) => is_named("types") && range::contains(range, version),
            _ => condition == "default" || is_named(condition),
        }
    }
}
