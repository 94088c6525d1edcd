//! The settings of a fold.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use crate::strategy::Strategy;

type PathRule = dyn Fn(&[&str]) -> Option<Strategy> + Send + Sync;

/// Which [`Strategy`] applies to which key. The [crate's front page](crate) has the precedence.
#[derive(Clone)]
#[must_use]
pub struct Rules {
    pub(crate) arrays: Strategy,
    pub(crate) objects: Strategy,
    pub(crate) directives: bool,
    pub(crate) null_deletes: bool,
    pub(crate) merge_into_empty: bool,
    pub(crate) keep_unread_directives: bool,
    pub(crate) parent_order: bool,
    properties: BTreeMap<String, Strategy>,
    /// The [bit](length_bit) of each property. Most keys have no rule, and this shows it at once.
    property_lengths: u64,
    paths: Vec<Arc<PathRule>>,
}

impl Rules {
    /// Each later top-level key replaces the earlier one. `null` and directives are plain data.
    pub fn new() -> Self {
        Self {
            arrays: Strategy::Replace,
            objects: Strategy::Replace,
            directives: false,
            null_deletes: false,
            merge_into_empty: false,
            keep_unread_directives: false,
            parent_order: false,
            properties: BTreeMap::new(),
            property_lengths: 0,
            paths: Vec::new(),
        }
    }

    /// Heft's defaults: arrays append, objects replace, `null` deletes, and directives count.
    pub fn heft() -> Self {
        Self::new().arrays(Strategy::Append).null_deletes(true).directives(true)
    }

    /// The default for two arrays.
    pub fn arrays(mut self, strategy: Strategy) -> Self {
        self.arrays = strategy;
        self
    }

    /// The default for two objects, or an object and an array.
    pub fn objects(mut self, strategy: Strategy) -> Self {
        self.objects = strategy;
        self
    }

    /// The rule for a top-level key, in place of any earlier one.
    pub fn property(mut self, key: impl Into<String>, strategy: Strategy) -> Self {
        let key = key.into();
        self.property_lengths |= length_bit(&key);
        self.properties.insert(key, strategy);
        self
    }

    /// The rule for a nested key, named by the keys that lead to it. It takes effect only where
    /// the objects above it are merged. Array indices are left out, so `["tasks", "outputs"]` names
    /// `outputs` in each element that [`Strategy::MergeBy`] merges in `tasks`.
    ///
    /// ```
    /// # use cfg_merge::{Rules, Strategy};
    /// # use serde_json::json;
    /// let rules = Rules::heft().objects(Strategy::Merge).nested_property(["build", "libs"], Strategy::Replace);
    /// let (parent, child) = (json!({"build": {"libs": [1]}}), json!({"build": {"libs": [2]}}));
    /// assert_eq!(rules.merge_values(&parent, &child)?, child);
    /// # Ok::<(), cfg_merge::Diagnostic>(())
    /// ```
    pub fn nested_property(
        self,
        keys: impl IntoIterator<Item: Into<String>>,
        strategy: Strategy,
    ) -> Self {
        let keys: Vec<String> = keys.into_iter().map(Into::into).collect();
        self.choose_with(move |path| (path == keys).then(|| strategy.clone()))
    }

    /// Rules for any keys: `choose` gets the keys from the root down. A
    /// [`property`](Self::property) rule comes first. Among these and
    /// [`nested_property`](Self::nested_property) rules, the last one added wins.
    pub fn choose_with(
        mut self,
        choose: impl Fn(&[&str]) -> Option<Strategy> + Send + Sync + 'static,
    ) -> Self {
        self.paths.push(Arc::new(choose));
        self
    }

    /// Whether `"$key.inheritanceType"` chooses the strategy for `key`. If so, directives do not
    /// appear in a result, but see [`keep_unread_directives`](Self::keep_unread_directives).
    pub fn directives(mut self, enabled: bool) -> Self {
        self.directives = enabled;
        self
    }

    /// Whether a `null`, in an object that is being merged, deletes its key.
    pub fn null_deletes(mut self, enabled: bool) -> Self {
        self.null_deletes = enabled;
        self
    }

    /// Whether an object whose rule is `Merge` or `Combine` is merged into an empty object when
    /// it has none to inherit, so that `null` and `Ignore` act inside it. Otherwise it is taken
    /// whole.
    pub fn merge_into_empty(mut self, enabled: bool) -> Self {
        self.merge_into_empty = enabled;
        self
    }

    /// Whether a directive stays, as plain data, inside a value that is taken whole and so never
    /// read. Heft leaves these in its results and in what its custom functions inherit. By default
    /// they are removed.
    pub fn keep_unread_directives(mut self, enabled: bool) -> Self {
        self.keep_unread_directives = enabled;
        self
    }

    /// Whether the keys that both objects have are combined in the parent's order, as Heft does,
    /// and not in the child's. The result is the same: this decides only the order in which custom
    /// strategies are called and errors are found.
    pub fn combine_in_parent_order(mut self, enabled: bool) -> Self {
        self.parent_order = enabled;
        self
    }

    /// Whether a fold is sure to read no string, so that rewriting strings after it gives the same
    /// as before it. `union`, `mergeBy`, directives and functions may all read them.
    ///
    /// ```
    /// # use cfg_merge::{Rules, Strategy};
    /// assert!(Rules::new().arrays(Strategy::Append).reads_no_strings());
    /// assert!(!Rules::new().property("tags", Strategy::Union).reads_no_strings());
    /// ```
    pub fn reads_no_strings(&self) -> bool {
        use Strategy::{Append, Combine, Ignore, Merge, Replace};
        let mut all = [&self.arrays, &self.objects].into_iter().chain(self.properties.values());
        !self.directives
            && self.paths.is_empty()
            && all.all(|strategy| matches!(strategy, Append | Combine | Ignore | Merge | Replace))
    }

    /// Whether any key of the object at `path` could have a rule.
    pub(crate) fn may_apply_below(&self, path: &[&str]) -> bool {
        path.is_empty() || !self.paths.is_empty()
    }

    #[inline]
    pub(crate) fn rule_for(&self, path: &[&str]) -> Option<Strategy> {
        let property = match path {
            [key] if self.property_lengths & length_bit(key) != 0 => self.properties.get(*key),
            _ => None,
        };
        property.cloned().or_else(|| self.paths.iter().rev().find_map(|choose| choose(path)))
    }
}

fn length_bit(key: &str) -> u64 {
    1 << (key.len() % 64)
}

/// As [`Rules::new`].
impl Default for Rules {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rules")
            .field("arrays", &self.arrays)
            .field("objects", &self.objects)
            .field("directives", &self.directives)
            .field("null_deletes", &self.null_deletes)
            .field("properties", &self.properties)
            .finish_non_exhaustive()
    }
}
