//! The `exports` and `imports` tables of a package.json.

use crate::manifest::Field;

/// The targets that `exports` offers for a subpath (`.` or `./name`), best first.
pub(crate) fn exported(exports: &Field, subpath: &str, conditions: &[String]) -> Vec<String> {
    match exports {
        Field::Table(table) if table.iter().any(|(key, _)| key.starts_with('.')) => {
            mapped(table, subpath, conditions)
        }
        target if subpath == "." => targets(target, None, conditions),
        _ => Vec::new(),
    }
}

/// The targets that a table of subpaths or `#names` offers for `request`, best first.
pub(crate) fn mapped(
    table: &[(String, Field)],
    request: &str,
    conditions: &[String],
) -> Vec<String> {
    if let Some((_, target)) = table.iter().rfind(|(key, _)| key == request && !key.contains('*')) {
        return targets(target, None, conditions);
    }
    let patterns = table.iter().filter_map(|(key, target)| {
        let (head, tail) = key.split_once('*')?;
        let star = request.strip_prefix(head)?.strip_suffix(tail)?;
        Some(((head.len(), key.len()), star, target))
    });
    match patterns.max_by_key(|&(specificity, ..)| specificity) {
        Some((_, star, target)) => targets(target, Some(star), conditions),
        None => Vec::new(),
    }
}

fn targets(target: &Field, star: Option<&str>, conditions: &[String]) -> Vec<String> {
    let mut found = Vec::new();
    collect(target, conditions, &mut found);
    found
        .iter()
        .map(|text| star.map_or((*text).to_owned(), |star| text.replace('*', star)))
        .collect()
}

/// Gives `None` at a `null`, which withholds all later targets.
fn collect<'a>(target: &'a Field, conditions: &[String], found: &mut Vec<&'a str>) -> Option<()> {
    match target {
        Field::Text(text) => found.push(text),
        Field::List(list) => list.iter().try_for_each(|each| collect(each, conditions, found))?,
        Field::Table(table) => (table.iter())
            .filter(|(condition, _)| condition == "default" || conditions.contains(condition))
            .try_for_each(|(_, each)| collect(each, conditions, found))?,
        Field::Other => return None,
    }
    Some(())
}

/// Whether a target names a file within its package, as Node.js requires.
pub(crate) fn stays_inside(target: &str) -> bool {
    let is_ordinary = |name| !matches!(name, "." | ".." | "node_modules");
    target.strip_prefix("./").is_some_and(|rest| rest.split(['/', '\\']).all(is_ordinary))
}
