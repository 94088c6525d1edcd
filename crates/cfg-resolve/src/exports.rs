//! The `exports` and `imports` tables of a package.json.

use crate::manifest::Field;

/// The targets that `exports` offers for a subpath (`.` or `./name`), best first.
pub(crate) fn exported(exports: &Field, subpath: &str, conditions: &[String]) -> Vec<String> {
    let is_subpath = |(key, _): &(String, Field)| key.starts_with('.');
    match exports {
        Field::Table(table) if table.iter().any(is_subpath) => {
            // Conditions may not stand beside subpaths.
            let is_valid = subpath == "." || table.iter().all(is_subpath);
            if is_valid { mapped(table, subpath, conditions) } else { Vec::new() }
        }
        target if subpath == "." => targets(target, conditions).map(str::to_owned).collect(),
        _ => Vec::new(),
    }
}

/// The targets that a table of subpaths or `#names` offers for `request`, best first.
pub(crate) fn mapped(
    table: &[(String, Field)],
    request: &str,
    conditions: &[String],
) -> Vec<String> {
    if !request.contains('*')
        && !request.ends_with('/')
        && let Some((_, target)) = table.iter().rfind(|(key, _)| key == request)
    {
        return targets(target, conditions).map(str::to_owned).collect();
    }
    let matches = table.iter().filter_map(|(key, target)| match key.split_once('*') {
        Some((head, tail)) if !tail.contains('*') => {
            let star = request.strip_prefix(head)?.strip_suffix(tail)?;
            Some(((head.len() + 1, true, key.len()), star, target))
        }
        // The older way to export a whole folder, which TypeScript still reads.
        None if key.ends_with('/') => {
            Some(((key.len(), false, key.len()), request.strip_prefix(key)?, target))
        }
        _ => None,
    });
    let best = matches.max_by_key(|&(specificity, ..)| specificity);
    let Some(((_, has_star, _), rest, target)) = best.filter(|(_, rest, _)| is_ordinary(rest))
    else {
        return Vec::new();
    };
    let fill = |target: &str| match has_star {
        true => Some(target.replace('*', rest)),
        false => (rest.is_empty() || target.ends_with('/')).then(|| format!("{target}{rest}")),
    };
    targets(target, conditions).filter_map(fill).collect()
}

fn targets<'a>(target: &'a Field, conditions: &[String]) -> impl Iterator<Item = &'a str> {
    let mut found = Vec::new();
    collect(target, conditions, &mut found);
    found.into_iter()
}

/// Gives `None` at a `null`, which withholds all later targets.
fn collect<'a>(target: &'a Field, conditions: &[String], found: &mut Vec<&'a str>) -> Option<()> {
    match target {
        Field::Text(text) => found.push(text),
        Field::List(list) => list.iter().try_for_each(|each| collect(each, conditions, found))?,
        Field::Table(table) => (table.iter())
            .filter(|(condition, _)| condition == "default" || conditions.contains(condition))
            .try_for_each(|(_, each)| collect(each, conditions, found))?,
        Field::Null => return None,
        Field::Other => {}
    }
    Some(())
}

/// Whether a target names a file within its package, as Node.js requires.
pub(crate) fn stays_inside(target: &str) -> bool {
    target.strip_prefix("./").is_some_and(is_ordinary)
}

fn is_ordinary(path: &str) -> bool {
    path.split(['/', '\\']).all(|name| !matches!(name, "." | ".." | "node_modules"))
}
