//! The `typesVersions` table of a package.json, which redirects a package's files by the version
//! of TypeScript: under `{">=5": {"*": ["v5/*"]}}`, `base.json` is `v5/base.json` from 5.0 on.

use crate::field::Field;
use crate::range::{self, Version};

/// One place to which a file is redirected.
pub(crate) struct Redirect {
    /// From the folder in which the file was looked for.
    pub(crate) path: String,
    /// Whether the table spells out its extension, so that it is first tried as it stands.
    pub(crate) has_extension: bool,
}

/// The places to try instead of `name`, or `None` if the table does not speak of it.
pub(crate) fn redirects<'a>(
    table: &'a Field,
    version: Version,
    name: &'a str,
) -> Option<impl Iterator<Item = Redirect> + 'a> {
    let (_, patterns) = table.members().iter().find(|(key, _)| range::contains(key, version))?;
    let matches =
        patterns.members().iter().filter_map(|(key, targets)| match key.split_once('*') {
            None if key == name => Some((usize::MAX, "", targets)),
            Some((head, tail)) if !tail.contains('*') => {
                Some((head.len(), name.strip_prefix(head)?.strip_suffix(tail)?, targets))
            }
            _ => None,
        });
    // Of equally long prefixes the first wins.
    let (_, star, targets) = matches.rev().max_by_key(|&(prefix, ..)| prefix)?;
    let targets = if let Field::List(targets) = targets { &targets[..] } else { &[] };
    Some(targets.iter().filter_map(Field::as_text).map(move |target| Redirect {
        path: if star.is_empty() { target.to_owned() } else { target.replacen('*', star, 1) },
        has_extension: EXTENSIONS.iter().any(|extension| target.ends_with(extension)),
    }))
}

const EXTENSIONS: [&str; 9] =
    [".json", ".js", ".jsx", ".cjs", ".mjs", ".ts", ".tsx", ".cts", ".mts"];
