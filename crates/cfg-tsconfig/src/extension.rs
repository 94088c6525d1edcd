//! Which of `a.ts`, `a.d.ts` and `a.js` is a source file.
//!
//! One may be the compiler's output for another, so extensions form families in which an earlier
//! one wins. The compiler settles that as it meets the files: a file is passed over if a winner
//! was taken before it, and else drops the losers that were. So order matters in the one case
//! where the two steps differ: `a.js` is kept after `a.d.ts`, but dropped if it came first.

use foldhash::HashMap;

const PLAIN: &[&str] = &[".ts", ".tsx", ".d.ts", ".js", ".jsx"];
const COMMON_JS: &[&str] = &[".cts", ".d.cts", ".cjs"];
const MODULE: &[&str] = &[".mts", ".d.mts", ".mjs"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Language {
    TypeScript,
    JavaScript,
    Json,
    Other,
}

impl Language {
    pub(crate) fn of(name: &str) -> Self {
        match name.rsplit_once(['.']) {
            Some((_, "ts" | "tsx" | "mts" | "cts")) => Self::TypeScript,
            Some((_, "js" | "jsx" | "mjs" | "cjs")) => Self::JavaScript,
            Some((_, "json")) => Self::Json,
            _ => Self::Other,
        }
    }
}

/// A path, split before its extension.
pub(crate) struct Ranked<'a> {
    stem: &'a str,
    family: &'static [&'static str],
    rank: usize,
}

impl<'a> Ranked<'a> {
    pub(crate) fn new(path: &'a str) -> Option<Self> {
        let (start, extension) = path.rsplit_once(['.'])?;
        let (family, rank, declaration_rank) = match extension {
            "ts" => (PLAIN, 0, 2),
            "tsx" => (PLAIN, 1, 1),
            "js" => (PLAIN, 3, 3),
            "jsx" => (PLAIN, 4, 4),
            "cts" => (COMMON_JS, 0, 1),
            "cjs" => (COMMON_JS, 2, 2),
            "mts" => (MODULE, 0, 1),
            "mjs" => (MODULE, 2, 2),
            _ => return None,
        };
        let rank = if start.ends_with(".d") { declaration_rank } else { rank };
        Some(Self { stem: &path[..path.len() - family[rank].len()], family, rank })
    }

    /// The paths that could win over this one.
    pub(crate) fn rivals(&self) -> impl Iterator<Item = String> {
        self.spelled(&self.family[..self.rank])
    }

    /// The rivals that make the compiler pass over this file, if they were taken before it.
    fn winners(&self) -> impl Iterator<Item = String> {
        let rivals = match self.family[self.rank] {
            ".js" => &[".ts", ".tsx"],
            ".jsx" => &[".ts", ".tsx", ".js"][..],
            ".d.cts" | ".d.mts" => &[],
            _ => &self.family[..self.rank],
        };
        self.spelled(rivals)
    }

    /// The paths that taking this file drops.
    fn losers(&self) -> impl Iterator<Item = String> {
        self.spelled(&self.family[self.rank + 1..])
    }

    fn spelled(&self, extensions: &[&str]) -> impl Iterator<Item = String> {
        extensions.iter().map(|extension| [self.stem, extension].concat())
    }
}

/// For each of the `matched` paths, in the order in which the compiler meets them, the path that
/// won over it, if any. A path that is listed in `files` wins too, and never loses.
pub(crate) fn winners(matched: &[&str], is_listed: impl Fn(&str) -> bool) -> Vec<Option<String>> {
    let mut lost_to = vec![None; matched.len()];
    let ranked: Vec<_> = matched.iter().map(|path| Ranked::new(path)).collect();
    // Only stems that have a file which can lose need a look, and most have none.
    let can_lose = ranked.iter().flatten().filter(|file| file.rank > 0);
    let mut taken: HashMap<&str, Vec<usize>> =
        can_lose.map(|file| (file.stem, Vec::new())).collect();
    for (index, file) in ranked.iter().enumerate() {
        let Some(file) = file else { continue };
        let Some(earlier) = taken.get_mut(file.stem) else { continue };
        let is_taken =
            |path: &String| is_listed(path) || earlier.iter().any(|&at| matched[at] == path);
        lost_to[index] = file.winners().find(is_taken);
        if lost_to[index].is_some() {
            continue;
        }
        for loser in earlier.extract_if(.., |at| file.losers().any(|path| path == matched[*at])) {
            lost_to[loser] = Some(matched[index].to_owned());
        }
        earlier.push(index);
    }
    lost_to
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_earlier_extension_wins() {
        for (matched, kept) in [
            ("a.d.ts a.js a.ts a.tsx b.tsx", "a.ts b.tsx"),
            ("a.d.ts a.js", "a.d.ts a.js"),
            ("a.js a.d.ts", "a.d.ts"),
            ("a.d.mts a.mjs a.ts", "a.d.mts a.ts"),
            ("a.d.mts a.mts", "a.mts"),
            ("a.cts a.d.cts", "a.cts a.d.cts"),
            ("listed.js a.vue", "a.vue"),
        ] {
            let paths: Vec<_> = matched.split(' ').collect();
            let outcomes = paths.iter().zip(winners(&paths, |path| path == "listed.ts"));
            let found: Vec<_> = outcomes.filter(|(_, by)| by.is_none()).map(|(a, _)| *a).collect();
            assert_eq!(found.join(" "), kept, "of {matched}");
        }
    }
}
