//! The settings of a fold, and the ways to run one.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use cfg_tree::{Diagnostic, Node};
use serde_json::Value;

use crate::data::Data;
use crate::fold::Fold;
use crate::{History, Strategy};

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
    properties: BTreeMap<String, Strategy>,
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
            properties: BTreeMap::new(),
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
        self.properties.insert(key.into(), strategy);
        self
    }

    /// The rule for a nested key, named by the keys that lead to it. It takes effect only where
    /// the objects above it are merged.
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

    /// Whether `"$key.inheritanceType"` chooses the strategy for `key`. If so, directives never
    /// appear in a result.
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

    /// Folds two trees.
    ///
    /// # Errors
    ///
    /// As [`fold`](Self::fold).
    pub fn merge(&self, parent: &Node, child: &Node) -> Result<Node, Diagnostic> {
        self.fold([parent, child])
    }

    /// Folds two plain values.
    ///
    /// # Errors
    ///
    /// As [`fold`](Self::fold). The error names a JSON Pointer, since there are no files.
    pub fn merge_values(&self, parent: &Value, child: &Value) -> Result<Value, Diagnostic> {
        self.fold_values([parent, child])
    }

    /// Folds layers, the first into an empty object.
    ///
    /// # Errors
    ///
    /// `not-object` for a layer that is none, `directive` for a bad directive, `merge-type` for a
    /// strategy that does not fit the values, or a custom strategy's error.
    pub fn fold<'a>(&self, layers: impl IntoIterator<Item = &'a Node>) -> Result<Node, Diagnostic> {
        Fold::new(self, None).layers(Node::empty_object(), layers)
    }

    /// Folds plain values, the first into an empty object.
    ///
    /// # Errors
    ///
    /// As [`fold`](Self::fold).
    pub fn fold_values<'a>(
        &self,
        layers: impl IntoIterator<Item = &'a Value>,
    ) -> Result<Value, Diagnostic> {
        Fold::new(self, None).layers(Value::empty_object(), layers)
    }

    /// Continues a fold: adds `layer` to an earlier result, which is reused where no clone of it
    /// is held.
    ///
    /// # Errors
    ///
    /// As [`fold`](Self::fold).
    pub fn fold_onto(&self, folded: Node, layer: &Node) -> Result<Node, Diagnostic> {
        Fold::new(self, None).layers(folded, [layer])
    }

    /// Folds layers, and records what each did.
    ///
    /// # Errors
    ///
    /// As [`fold`](Self::fold).
    pub fn history<'a>(
        &self,
        layers: impl IntoIterator<Item = &'a Node>,
    ) -> Result<History, Diagnostic> {
        let mut events = Vec::new();
        let result = Fold::new(self, Some(&mut events)).layers(Node::empty_object(), layers)?;
        Ok(History::new(result, events))
    }

    pub(crate) fn rule_for(&self, path: &[&str]) -> Option<Strategy> {
        let property = if let [key] = path { self.properties.get(*key) } else { None };
        property.cloned().or_else(|| self.paths.iter().rev().find_map(|choose| choose(path)))
    }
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
