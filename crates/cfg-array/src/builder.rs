//! The ways to set up and build an array.

use std::path::PathBuf;

use cfg_merge::Rules;
use cfg_tree::{Diagnostic, Node};

use crate::array::ConfigArray;
use crate::base::Base;
use crate::entries::Entries;
use crate::entry::{Entry, blame};
use crate::flatten::Flattener;
use crate::keys::KeyRule;
use crate::selector::Selector;
use crate::settings::Settings;

/// The settings from which any number of arrays can be built.
/// [`ConfigArray::builder`] makes one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    base: PathBuf,
    settings: Settings,
}

impl ConfigArray {
    /// Starts an array whose globs are relative to the folder `base`.
    ///
    /// A base that starts with a drive or `\\` selects Windows rules for all paths, on any host:
    /// either slash separates names, and base folders compare without case. A relative base is
    /// joined to the working folder.
    pub fn builder(base: impl Into<PathBuf>) -> Builder {
        Builder { base: base.into(), settings: Settings::default() }
    }
}

impl Builder {
    /// How the entries' values combine. By default a later key replaces an earlier one.
    ///
    /// ```
    /// use cfg_array::{ConfigArray, Rules, Strategy};
    /// use serde_json::json;
    ///
    /// let array = ConfigArray::builder("/project")
    ///     .rules(Rules::new().property("plugins", Strategy::Append))
    ///     .build(json!([{"plugins": ["a"]}, {"files": ["*.js"], "plugins": ["b"]}]))?;
    /// assert_eq!(array.config("x.js")?.unwrap().to_value(), json!({"plugins": ["a", "b"]}));
    /// # Ok::<(), cfg_array::Diagnostic>(())
    /// ```
    pub fn rules(mut self, rules: Rules) -> Self {
        self.settings.rules = rules;
        self
    }

    /// Lists a key that entries may have. Once any is listed, the others are refused.
    pub fn key(mut self, key: impl Into<String>, rule: KeyRule) -> Self {
        self.settings.keys.rules.insert(key.into(), rule);
        self
    }

    /// Whether keys that are not [listed](Self::key) pass, even though some are listed.
    pub fn allow_unknown_keys(mut self, allowed: bool) -> Self {
        self.settings.keys.allow_unknown = allowed;
        self
    }

    /// Whether an array may hold arrays, and a function return several entries. By default they
    /// may.
    pub fn allow_nested_arrays(mut self, allowed: bool) -> Self {
        self.settings.nested_arrays = allowed;
        self
    }

    /// Whether there may be [function entries](Entries::then_call). By default there may.
    pub fn allow_functions(mut self, allowed: bool) -> Self {
        self.settings.functions = allowed;
        self
    }

    /// Whether an entry's `extends` is expanded as by ESLint's `defineConfig`. By default it is a
    /// value like any other.
    ///
    /// Each item becomes an entry before the one that lists it, for the files that both match. An
    /// item is an entry, an array of them, or a name such as `js/recommended` from the `configs`
    /// of the entry's `plugins`. The [`prepare`](Self::prepare) hooks see each item, and so can
    /// give other names a meaning.
    ///
    /// ```
    /// use cfg_array::ConfigArray;
    /// use serde_json::json;
    ///
    /// let shared = json!({"files": ["src/**"], "strict": true, "indent": 2});
    /// let entries = json!([{"files": ["**/*.ts"], "extends": [shared], "indent": 4}]);
    /// let array = ConfigArray::builder("/project").expand_extends(true).build(entries)?;
    /// assert_eq!(array.config("src/a.ts")?.unwrap().to_value(), json!({"strict": true, "indent": 4}));
    /// assert_eq!(array.config("a.ts")?.unwrap().to_value(), json!({"indent": 4}));
    /// # Ok::<(), cfg_array::Diagnostic>(())
    /// ```
    pub fn expand_extends(mut self, enabled: bool) -> Self {
        self.settings.expand_extends = enabled;
        self
    }

    /// How many patterns one glob's braces may expand to; by default 10,000. Expansion may also
    /// add at most 256 bytes for each pattern that this allows. One entry's
    /// [`extends`](Self::expand_extends) may expand to ten times as many entries and patterns.
    pub fn max_expansions(mut self, patterns: usize) -> Self {
        self.settings.max_expansions = patterns;
        self
    }

    /// How deep arrays and function entries may nest; by default 128.
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.settings.max_depth = levels;
        self
    }

    /// Rewrites each entry that is given as data, after flattening and before it is read. It can
    /// turn a preset's name, or another tool's shape of entry, into an entry. Hooks run in the
    /// order added.
    ///
    /// ```
    /// use cfg_array::{ConfigArray, Status};
    /// use serde_json::json;
    ///
    /// let array = ConfigArray::builder("/project")
    ///     .prepare(|entry| match entry.as_str() {
    ///         Some("recommended") => Ok(json!({"files": ["**/*.js"]}).into()),
    ///         _ => Ok(entry),
    ///     })
    ///     .build(json!(["recommended"]))?;
    /// assert_eq!(array.status("a.js"), Status::Matched);
    /// # Ok::<(), cfg_array::Diagnostic>(())
    /// ```
    pub fn prepare(
        mut self,
        hook: impl Fn(Node) -> Result<Node, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        self.settings.prepare.push(hook);
        self
    }

    /// Rewrites or refuses a folded config. It runs once for each set of matching entries.
    /// Hooks run in the order added.
    pub fn finish(
        mut self,
        hook: impl Fn(Node) -> Result<Node, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        self.settings.finish.push(hook);
        self
    }

    /// Flattens, checks and compiles `entries`.
    ///
    /// # Errors
    ///
    /// `array-entry` for an entry that is malformed, forbidden, async or against a [`KeyRule`];
    /// `limit` for braces or nesting past a limit; or a hook's or function's own error. The message
    /// has the entry's name and its index in the flattened array, from 0. Also `io`, if the base is
    /// relative and there is no working folder.
    pub fn build(&self, entries: impl Into<Entries>) -> Result<ConfigArray, Diagnostic> {
        self.build_with(entries, &())
    }

    /// Builds an array whose function entries get `context`.
    ///
    /// # Errors
    ///
    /// As [`build`](Self::build).
    pub fn build_with<C>(
        &self,
        entries: impl Into<Entries<C>>,
        context: &C,
    ) -> Result<ConfigArray, Diagnostic> {
        self.compile(Flattener::new(&self.settings, entries.into()).finish(context)?)
    }

    /// Builds an array whose function entries may be async. They are awaited one at a time, in
    /// order, on any runtime.
    ///
    /// # Errors
    ///
    /// As [`build`](Self::build).
    pub async fn build_async<C>(
        &self,
        entries: impl Into<Entries<C>>,
        context: &C,
    ) -> Result<ConfigArray, Diagnostic> {
        let flattener = Flattener::new(&self.settings, entries.into());
        self.compile(flattener.finish_async(context).await?)
    }

    fn compile(&self, entries: Vec<Entry>) -> Result<ConfigArray, Diagnostic> {
        let mut selector = Selector::new(Base::new(&self.base)?);
        let mut anchored = Vec::with_capacity(entries.len());
        for (index, entry) in entries.into_iter().enumerate() {
            let base = selector.base();
            let folder = entry.base_path().map(|path| base.resolve(&path.to_string_lossy()));
            let entry = match &folder {
                Some(names) => entry.with_base_path(base.text_of(names)),
                None => entry,
            };
            entry
                .check()
                .and_then(|()| self.settings.keys.check(entry.values()))
                .and_then(|()| selector.add(&entry, folder, self.settings.max_expansions))
                .map_err(|error| blame(index, entry.name(), &error).at(entry.origin()))?;
            anchored.push(entry);
        }
        Ok(ConfigArray::new(anchored, selector, self.settings.clone()))
    }
}
