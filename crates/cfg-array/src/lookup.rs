//! The answer for one file.

use std::fmt;

use cfg_merge::History;
use cfg_tree::{Diagnostic, Node, Object};

use crate::entry::{Entry, blame, malformed, title};
use crate::settings::Settings;
use crate::verdict::Verdict;

/// A file's status, entries and config. [`ConfigArray::lookup`](crate::ConfigArray::lookup)
/// makes one.
#[derive(Clone)]
pub struct Lookup<'a> {
    pub(crate) all_entries: &'a [Entry],
    pub(crate) settings: &'a Settings,
    pub(crate) verdict: &'a Verdict,
}

/// What an array makes of a file. It displays as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It has a config.
    Matched,
    /// A global `ignores` covers it, or a folder above it.
    Ignored,
    /// No entry matches it, other than by a universal pattern.
    Unconfigured,
    /// It is outside the array's base folder.
    External,
}

impl Lookup<'_> {
    /// The file's status.
    pub fn status(&self) -> Status {
        match self.verdict {
            Verdict::Matched(_) => Status::Matched,
            Verdict::Ignored => Status::Ignored,
            Verdict::Unconfigured => Status::Unconfigured,
            Verdict::External => Status::External,
        }
    }

    /// The indices in [`ConfigArray::entries`](crate::ConfigArray::entries) of those
    /// that make its config, in order; none
    /// unless it is matched. They suit a cache of whatever a tool derives from a config.
    pub fn entries(&self) -> &[usize] {
        if let Verdict::Matched(selection) = self.verdict { &selection.entries } else { &[] }
    }

    /// Its config, if it is matched. Each value keeps its origin, and files with the same entries
    /// get the [same](Node::is_same) node.
    ///
    /// # Errors
    ///
    /// `array-entry` if a required key is missing, an error of the [fold](crate::Rules::fold), or
    /// the [`finish`](crate::Builder::finish) hook's.
    pub fn config(&self) -> Result<Option<&Node>, Diagnostic> {
        let Verdict::Matched(selection) = self.verdict else { return Ok(None) };
        let config = selection
            .config
            .get_or_init(|| fold(self.all_entries, self.settings, &selection.entries));
        config.as_ref().map(Some).map_err(Diagnostic::clone)
    }

    /// How its config came about, if it is matched: each entry that applies is one layer. It is
    /// worked out anew on each call.
    ///
    /// ```
    /// use cfg_array::{ConfigArray, Node};
    /// use serde_json::json;
    ///
    /// let entries = json!([{"files": ["**/*.js"], "log": 1}, {"files": ["test/**"], "log": 0}]);
    /// let array = ConfigArray::builder("/project").build(entries)?;
    /// let log = array.lookup("test/a.js").history()?.unwrap().explain("/log").unwrap();
    /// assert_eq!((log.value, log.overrides), (Node::from(0), vec![Node::from(1)]));
    /// # Ok::<(), cfg_array::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`config`](Self::config).
    pub fn history(&self) -> Result<Option<History>, Diagnostic> {
        let Some(config) = self.config()? else { return Ok(None) };
        let layers: Vec<Node> =
            self.entries().iter().map(|&index| layer(&self.all_entries[index])).collect();
        Ok(Some(self.settings.rules.history(&layers)?.with_result(config.clone())))
    }
}

fn layer(entry: &Entry) -> Node {
    Node::from(entry.values().clone()).at(entry.origin().cloned())
}

fn fold(entries: &[Entry], settings: &Settings, indices: &[usize]) -> Result<Node, Diagnostic> {
    let mut config = Node::from(Object::new());
    for &index in indices {
        let entry = &entries[index];
        let folded = settings.rules.fold_onto(config, &layer(entry));
        config = folded.map_err(|error| blame(index, entry.name(), &error))?;
    }
    if let Some(key) = settings.keys.missing_from(&config) {
        let titles: Vec<_> =
            indices.iter().map(|&index| title(index, entries[index].name())).collect();
        let message = format!("the required key `{key}` is missing from {}", titles.join(" and "));
        return Err(malformed(message)
            .at(indices.last().and_then(|&last| entries[last].origin()))
            .with_help("an entry without `files` can set it for every file"));
    }
    settings.finish.call(config)
}

impl fmt::Debug for Lookup<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lookup")
            .field("status", &self.status())
            .field("entries", &self.entries())
            .finish_non_exhaustive()
    }
}

impl Status {
    /// The name in records and on the terminal, such as `unconfigured`.
    pub fn as_str(self) -> &'static str {
        match self {
            Status::Matched => "matched",
            Status::Ignored => "ignored",
            Status::Unconfigured => "unconfigured",
            Status::External => "external",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
