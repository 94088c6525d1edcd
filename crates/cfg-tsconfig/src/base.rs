//! A folder that many written paths start from.

use std::cell::OnceCell;
use std::path::Path;

use cfg_lexical::{is_normal, join};
use memchr::memrchr;

use crate::spelling::is_rooted;

/// An absolute folder. It is checked once, so that the usual path costs little more than a copy.
#[derive(Clone, Copy)]
pub(crate) struct Base<'a> {
    folder: &'a Path,
    /// The folder, if it is normal text with `/` between its names.
    text: Option<&'a str>,
}

/// The first few folders that a config's paths start from, which are nearly always all.
#[derive(Default)]
pub(crate) struct Bases<'a>([OnceCell<Base<'a>>; 4]);

impl<'a> Bases<'a> {
    pub(crate) fn of(&self, folder: &'a Path) -> Base<'a> {
        let mut kept = self.0.iter().map(|slot| *slot.get_or_init(|| Base::new(folder)));
        kept.find(|base| std::ptr::eq(base.folder, folder)).unwrap_or_else(|| Base::new(folder))
    }
}

impl<'a> Base<'a> {
    pub(crate) fn new(folder: &'a Path) -> Self {
        let is_plain = |text: &&str| cfg!(unix) && text.strip_prefix('/').is_some_and(is_normal);
        Self { folder, text: folder.to_str().filter(is_plain) }
    }

    /// The absolute, normal form of `path`, or `None` if that is not Unicode.
    pub(crate) fn join(&self, path: &str) -> Option<String> {
        if !is_rooted(path) {
            self.join_usual(path).or_else(|| self.join_any(path))
        } else if Path::new(path).has_root() {
            self.join_any(path)
        } else {
            // A drive of another platform.
            Some(path.to_owned())
        }
    }

    /// For a path whose `.` and `..` are all at its start.
    fn join_usual(&self, mut path: &str) -> Option<String> {
        let mut folder = self.text?;
        path = path.strip_prefix("./").unwrap_or(path);
        while let Some(rest) = path.strip_prefix("../") {
            (folder, path) = (&folder[..memrchr(b'/', folder.as_bytes())?], rest);
        }
        if !is_normal(path) {
            return None;
        }
        let mut joined = String::with_capacity(folder.len() + 1 + path.len());
        joined.push_str(folder);
        joined.push('/');
        joined.push_str(path);
        Some(joined)
    }

    fn join_any(&self, path: &str) -> Option<String> {
        join(self.folder, path).into_os_string().into_string().ok()
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn the_usual_paths_join_as_any_do() {
        let names = ["", ".", "..", "a", ".b", "é"];
        let pairs = names.iter().flat_map(|a| names.iter().map(move |b| format!("{a}/{b}")));
        let triples = pairs.clone().flat_map(|ab| names.map(|c| format!("{ab}/{c}")));
        let paths: Vec<_> = triples.chain(pairs.clone()).chain(names.map(String::from)).collect();
        for folder in pairs.map(|pair| format!("/{pair}")).chain(["/".into(), "/a".into()]) {
            let base = Base::new(folder.as_ref());
            for path in &paths {
                assert_eq!(base.join(path), base.join_any(path), "{folder} + {path}");
            }
        }
        assert_eq!(Base::new("/a/b".as_ref()).join_usual("./../c").as_deref(), Some("/a/c"));
    }
}
