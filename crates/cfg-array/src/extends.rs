//! An entry's `extends`, expanded as ESLint's `defineConfig` does it.
//!
//! Each item becomes an entry of its own, narrowed to the files of the entry that lists it. That
//! entry comes last, so its own values win:
//!
//! ```text
//! {files: [A, B], ignores: [I], extends: [{files: [C], x: 1}, {y: 1}], x: 2}
//!
//! {files: [[A, C], [B, C]], ignores: [I], x: 1}
//! {files: [A, B], ignores: [I], y: 1}
//! {files: [A, B], ignores: [I], x: 2}
//! ```
//!
//! An item with neither `files` nor values is not narrowed, so its `ignores` stay global.

mod plugins;

use cfg_tree::{Code, Diagnostic, Node};

use self::plugins::PluginConfig;
use crate::entry::{Entry, malformed, mismatch, read_members};
use crate::pattern::Pattern;
use crate::settings::Settings;

const EXTENDS: &str = "extends";

/// The entries that `entry` stands for. `index` is its place among those that were written.
pub(crate) fn expand(
    entry: &Entry,
    index: usize,
    settings: &Settings,
) -> Result<Vec<Entry>, Diagnostic> {
    let list = match entry.values().get(EXTENDS) {
        Some(list) if !list.is_null() && list.as_bool() != Some(false) => list,
        _ => return Ok(vec![entry.clone()]),
    };
    if list.as_array().is_none() {
        let error = mismatch("`extends`", "an array", list);
        return Err(error.with_help("put it in `[` and `]`"));
    }
    let mut own = entry.clone();
    own.values.remove(EXTENDS);
    let name = given_name(entry).map_or_else(|| format!("UserConfig[0][{index}]"), str::to_owned);
    let limit = settings.max_expansions.saturating_mul(10);
    let mut expansion =
        Expansion { own: &own, name, settings, limit, size: 0, entries: Vec::new() };
    expansion.add(list, &Source::Inline, "", 0)?;
    let mut entries = expansion.entries;
    // Alone, its `ignores` would turn global.
    if !selects_and_sets_nothing(&own) {
        entries.push(own);
    }
    Ok(entries)
}

struct Expansion<'a> {
    /// The entry that has the `extends`, without it.
    own: &'a Entry,
    name: String,
    settings: &'a Settings,
    /// The most that `size` may be.
    limit: usize,
    /// How many items, and patterns made for them, there have been.
    size: usize,
    entries: Vec<Entry>,
}

enum Source<'a> {
    Inline,
    Plugin(&'a PluginConfig<'a>),
}

impl Expansion<'_> {
    /// `indices`, such as `[1][0]`, lead to `item` from `extends` or from a plugin's config.
    fn add(
        &mut self,
        item: &Node,
        source: &Source<'_>,
        indices: &str,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        self.grow(1).map_err(|error| error.at(item.origin()))?;
        if let Some(items) = item.as_array() {
            let limit = self.settings.max_depth;
            if depth >= limit {
                let message = format!("`extends` is nested past the limit of {limit} levels");
                return Err(Diagnostic::error(Code::Limit, message).at(item.origin()));
            }
            return items.iter().enumerate().try_for_each(|(index, item)| {
                self.add(item, source, &format!("{indices}[{index}]"), depth + 1)
            });
        }
        let outcome = self.settings.prepare.call(item.clone()).and_then(|prepared| {
            match (source, prepared.as_str()) {
                (Source::Inline, Some(name)) => {
                    let config = PluginConfig::find(self.own.values().get("plugins"), name)?;
                    self.add(config.entries(), &Source::Plugin(&config), "", depth)
                }
                (Source::Inline, None) => {
                    let extension = read(&prepared)?;
                    let name = given_name(&extension).or(item.as_str());
                    let name =
                        name.map_or_else(|| format!("ExtendedConfig{indices}"), str::to_owned);
                    self.push(extension, &name)
                }
                (Source::Plugin(config), _) => {
                    let extension = read(&config.adapt(&prepared)?)?;
                    self.push(extension, &format!("{}{indices}", config.name()))
                }
            }
        });
        outcome.map_err(|error| error.at(item.origin()))
    }

    fn push(&mut self, mut extension: Entry, name: &str) -> Result<(), Diagnostic> {
        if !selects_and_sets_nothing(&extension) {
            if let Some(files) = &self.own.files {
                let copies =
                    |of: &[Pattern], by: &[Pattern]| globs(of).saturating_mul(by.len().max(1));
                let (outer, inner) =
                    (copies(files, extension.files()), copies(extension.files(), files));
                self.grow(outer.saturating_add(inner))?;
                extension.files = Some(both(files, extension.files()));
            }
            if let Some(ignores) = &self.own.ignores {
                self.grow(ignores.len())?;
                extension.ignores = Some([ignores, extension.ignores()].concat());
            }
        }
        extension.base_path.clone_from(&self.own.base_path);
        self.entries.push(extension.with_name(format!("{} > {name}", self.name)));
        Ok(())
    }

    fn grow(&mut self, more: usize) -> Result<(), Diagnostic> {
        self.size = self.size.saturating_add(more);
        if self.size <= self.limit {
            return Ok(());
        }
        let message =
            format!("`extends` expands past the limit of {} entries and patterns", self.limit);
        Err(Diagnostic::error(Code::Limit, message))
    }
}

fn read(item: &Node) -> Result<Entry, Diagnostic> {
    let object = item
        .as_object()
        .ok_or_else(|| mismatch("an item of `extends`", "an object or a config's name", item))?;
    for (name, help) in [
        ("basePath", "set it on the entry that has the `extends`"),
        (EXTENDS, "list what it extends in the outer `extends`, before it"),
    ] {
        if let Some((key, _)) = object.get_key_value(name) {
            let message = format!("an item of `extends` cannot have `{name}`");
            return Err(malformed(message).at(key.origin()).with_help(help));
        }
    }
    read_members(item)
}

/// Patterns for the files that one of `outer` and one of `inner` match.
fn both(outer: &[Pattern], inner: &[Pattern]) -> Vec<Pattern> {
    if inner.is_empty() {
        return outer.to_vec();
    }
    let pair = |a: &Pattern, b: &Pattern| Pattern::all([a, b]).at(b.origin().cloned());
    outer.iter().flat_map(|a| inner.iter().map(move |b| pair(a, b))).collect()
}

fn globs(patterns: &[Pattern]) -> usize {
    patterns.iter().map(|pattern| pattern.as_all().map_or(1, <[Pattern]>::len).max(1)).sum()
}

fn given_name(entry: &Entry) -> Option<&str> {
    entry.name().filter(|name| !name.is_empty())
}

fn selects_and_sets_nothing(entry: &Entry) -> bool {
    entry.files.is_none() && entry.values().is_empty()
}
