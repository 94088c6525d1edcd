//! `paths` and `baseUrl`: from an import's specifier to the paths to try.

use std::cmp::Reverse;
use std::path::{MAIN_SEPARATOR_STR, PathBuf};

use cfg_loader::{Node, join};

use crate::options::CompilerOptions;
use crate::spelling::{is_relative, is_rooted, with_slashes};

#[derive(Debug)]
pub(crate) struct ImportMap {
    paths: Option<Node>,
    /// The aliases with a star. The one with the most text before it comes first, and among
    /// equals, the one that was written first.
    starred: Vec<StarredAlias>,
    base_url: Option<PathBuf>,
}

#[derive(Debug)]
struct StarredAlias {
    before: Box<str>,
    after: Box<str>,
    targets: Node,
}

impl ImportMap {
    pub(crate) fn new(options: CompilerOptions<'_>) -> Self {
        let paths = options.written("paths");
        let mut starred = Vec::new();
        for (alias, targets) in paths.and_then(Node::as_object).into_iter().flatten() {
            if let Some((before, after)) = alias.as_str().split_once('*')
                && !after.contains('*')
            {
                let targets = targets.clone();
                starred.push(StarredAlias { before: before.into(), after: after.into(), targets });
            }
        }
        starred.sort_by_key(|alias| Reverse(alias.before.len()));
        let base_url = options.path("baseUrl").map(|folder| folder.value.to_owned());
        Self { paths: paths.cloned(), starred, base_url }
    }

    pub(crate) fn candidates(&self, specifier: &str) -> Vec<PathBuf> {
        if is_relative(specifier) {
            return Vec::new();
        }
        let Some((targets, starred_text)) = self.alias_of(specifier) else {
            return match &self.base_url {
                Some(folder) if !is_rooted(specifier) => {
                    vec![normal(&format!("{}/{specifier}", folder.display()))]
                }
                _ => Vec::new(),
            };
        };
        let targets = targets.as_array().into_iter().flatten().filter_map(Node::as_str);
        // The compiler leaves a target's star in place if the alias's took no text.
        let filled = |target: &str| match starred_text {
            "" => normal(target),
            text => normal(&target.replacen('*', text, 1)),
        };
        targets.map(filled).collect()
    }

    /// The targets of the best alias, and the text that its star took.
    fn alias_of<'s>(&self, specifier: &'s str) -> Option<(&Node, &'s str)> {
        if !specifier.contains('*')
            && let Some(targets) = self.paths.as_ref()?.get(specifier)
        {
            return Some((targets, ""));
        }
        self.starred.iter().find_map(|alias| {
            let text = specifier.strip_prefix(&*alias.before)?.strip_suffix(&*alias.after)?;
            Some((&alias.targets, text))
        })
    }
}

/// Normalises an absolute path, but keeps a closing separator, which says "a folder".
fn normal(path: &str) -> PathBuf {
    let path = with_slashes(path);
    let mut normal = join("", &*path);
    if path.ends_with('/') && normal.file_name().is_some() {
        normal.as_mut_os_string().push(MAIN_SEPARATOR_STR);
    }
    normal
}
