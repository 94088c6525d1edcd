//! One name of an `include` or `exclude` pattern, such as `*.test.ts`.
//!
//! `*` is any run of characters and `?` is one. Nothing else is special, so `[id]` is just a name.
//! In `include`, a name with a wildcard also passes over what is seldom source code:
//!
//! - the folders of package managers;
//! - a name that starts with a dot, if the wildcard comes first;
//! - a file's `.min.js`, whose first dot no `*` may take: `*.js` misses `a.min.js`, which
//!   `*.min.js` finds.
//!
//! The general case fills a row of "the pattern so far can end here" for each character of the
//! pattern, so its cost is the product of the two lengths, however many stars there are.

const MINIFIED: &str = ".min.js";

/// What a name is matched for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    IncludeFile,
    IncludeFolder,
    Exclude,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Wildcard {
    Literal(Box<str>),
    /// `*` and then plain text, which may be empty.
    Suffix(Box<str>),
    /// In UTF-16 units, of which the compiler's `?` takes one.
    General(Box<[u16]>),
    /// `**`: any number of folders.
    AnyDepth,
}

impl Wildcard {
    pub(crate) fn new(name: &str) -> Self {
        match name.strip_prefix('*') {
            Some("*") => Self::AnyDepth,
            Some(rest) if !has_wildcard(rest) => Self::Suffix(rest.into()),
            _ if has_wildcard(name) => Self::General(name.encode_utf16().collect()),
            _ => Self::Literal(name.into()),
        }
    }

    /// Whether it could tell two files apart that differ only in their stems, the
    /// part before the first dot. Neither stem is empty.
    pub(crate) fn reads_stems(&self) -> bool {
        match self {
            Self::Literal(name) => name.contains('.') && !name.starts_with('.'),
            Self::Suffix(suffix) => !(suffix.is_empty() || suffix.starts_with('.')),
            Self::General(_) => true,
            Self::AnyDepth => false,
        }
    }

    #[inline]
    pub(crate) fn matches(&self, name: &str, purpose: Purpose) -> bool {
        let includes = purpose != Purpose::Exclude;
        // The length of the name's end that a star may not enter from the left.
        let guarded = || match purpose {
            Purpose::IncludeFile if name.ends_with(MINIFIED) => MINIFIED.len(),
            _ => 0,
        };
        match self {
            Self::Literal(literal) => **literal == *name,
            _ if includes
                && matches!(name, "node_modules" | "bower_components" | "jspm_packages") =>
            {
                false
            }
            Self::AnyDepth => !(includes && name.starts_with('.')),
            Self::Suffix(suffix) => match name.strip_suffix(&**suffix) {
                Some(start) => !(includes && start.starts_with('.')) && suffix.len() >= guarded(),
                None => false,
            },
            Self::General(pattern) => matches_units(pattern, name, includes, guarded()),
        }
    }
}

pub(crate) fn has_wildcard(text: &str) -> bool {
    first_wildcard(text).is_some()
}

pub(crate) fn first_wildcard(text: &str) -> Option<usize> {
    memchr::memchr2(b'*', b'?', text.as_bytes())
}

fn matches_units(pattern: &[u16], name: &str, hides_dot_names: bool, guarded: usize) -> bool {
    const STAR: u16 = b'*' as u16;
    const ANY: u16 = b'?' as u16;
    let is_hidden = hides_dot_names && name.starts_with('.');
    let name: Vec<u16> = name.encode_utf16().collect();
    let barrier = name.len() - guarded;
    let mut can_end_at = vec![false; name.len() + 1];
    can_end_at[0] = true;
    for (index, &unit) in pattern.iter().enumerate() {
        let is_blocked = index == 0 && is_hidden;
        match unit {
            STAR if is_blocked => {}
            ANY if is_blocked => return false,
            STAR => {
                for at in (0..name.len()).filter(|&at| at != barrier) {
                    can_end_at[at + 1] |= can_end_at[at];
                }
            }
            _ => {
                for at in (0..name.len()).rev() {
                    can_end_at[at + 1] = can_end_at[at] && (unit == ANY || unit == name[at]);
                }
                can_end_at[0] = false;
                if !can_end_at.contains(&true) {
                    return false;
                }
            }
        }
    }
    can_end_at[name.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn include_passes_over_what_exclude_matches() {
        for (pattern, name, included, excluded) in [
            ("*", "a.ts", true, true),
            ("*", ".a.ts", false, true),
            ("?a.ts", ".a.ts", false, true),
            (".*.ts", ".a.ts", true, true),
            ("*.ts", ".ts", true, true),
            ("**.ts", ".a.ts", true, true),
            ("n*", "node_modules", false, true),
            ("node_modules", "node_modules", true, true),
            ("*.js", "a.min.js", false, true),
            ("a*", "a.min.js", false, true),
            ("*.min.js", "a.min.js", true, true),
            ("*.*", "a.b.min.js", true, true),
            ("[id].ts", "i.ts", false, false),
            ("?.ts", "é.ts", true, true),
            ("?.ts", "😀.ts", false, false),
            ("a*b*c", "acb", false, false),
        ] {
            let matches = |purpose| Wildcard::new(pattern).matches(name, purpose);
            let found = (matches(Purpose::IncludeFile), matches(Purpose::Exclude));
            assert_eq!(found, (included, excluded), "{pattern} on {name}");
        }
    }

    #[test]
    fn a_suffix_matches_as_the_general_case_does() {
        for pattern in ["*", "*.js", "*n.js", "*.min.js", "*a.min.js"] {
            let general = Wildcard::General(pattern.encode_utf16().collect());
            for name in ["a.js", ".js", ".a.js", "a.min.js", ".min.js", "ba.min.js", "a"] {
                for purpose in [Purpose::IncludeFile, Purpose::IncludeFolder, Purpose::Exclude] {
                    let expected = general.matches(name, purpose);
                    assert_eq!(Wildcard::new(pattern).matches(name, purpose), expected, "{name}");
                }
            }
        }
    }
}
