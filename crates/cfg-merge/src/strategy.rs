//! The ways in which two values combine.

use std::fmt;
use std::sync::Arc;

use cfg_tree::{Code, Diagnostic, Node};

use crate::data::Data;

/// How a child's value combines with its parent's. It displays as its name in a loader spec, such
/// as `append` or `mergeBy`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Strategy {
    /// The parent's elements, then the child's, duplicates and all. Both must be arrays.
    Append,
    /// Key by key, under the same rules. Both must be objects.
    Merge,
    /// The child's value, whole.
    Replace,
    /// Whichever fits: `Append` for two arrays, `Merge` for two objects, else `Replace`.
    Combine,
    /// Neither value. As a key's rule, it drops the key even if only one layer has it.
    Ignore,
    /// A closure: see [`Strategy::custom`].
    Custom(CustomStrategy),
    /// As `Append`, but only the first of equal elements is kept, on either side. Key order does
    /// not count, and `1` equals `1.0`. An array that only one layer has is taken whole.
    Union,
    /// Arrays of objects, paired by this key: see [`Strategy::merge_by`].
    MergeBy(Arc<str>),
}

impl Strategy {
    /// Merges each of the child's objects into the first inherited one whose `key` is equal, under
    /// the same rules. The rest are appended: those with no partner, those whose `key` is missing
    /// or `null`, and what is no object. Both values must be arrays.
    ///
    /// ```
    /// use cfg_merge::{Rules, Strategy};
    /// use serde_json::json;
    ///
    /// let rules = Rules::heft().property("tasks", Strategy::merge_by("id"));
    /// let parent = json!({"tasks": [{"id": "build", "out": ["lib"]}, {"id": "test"}]});
    /// let child = json!({"tasks": [{"id": "lint"}, {"id": "build", "out": ["dist"]}]});
    /// assert_eq!(
    ///     rules.merge_values(&parent, &child)?["tasks"],
    ///     json!([{"id": "build", "out": ["lib", "dist"]}, {"id": "test"}, {"id": "lint"}]),
    /// );
    /// # Ok::<(), cfg_merge::Diagnostic>(())
    /// ```
    pub fn merge_by(key: impl Into<String>) -> Self {
        Self::MergeBy(key.into().into())
    }

    /// A strategy of your own, called when both sides have the key.
    ///
    /// Nodes that it passes through keep their origins. A result with no origin is placed at the
    /// child's value, as is an error with no place. Where `null` deletes, returning it deletes
    /// the key.
    ///
    /// ```
    /// use cfg_merge::{Node, Rules, Strategy};
    /// use serde_json::json;
    ///
    /// let child_first = Strategy::custom(|sides| {
    ///     let (parent, child) = sides.arrays()?;
    ///     Ok(child.iter().chain(parent).collect::<Node>())
    /// });
    /// let rules = Rules::heft().property("search", child_first);
    /// let merged = rules.merge_values(&json!({"search": [1]}), &json!({"search": [2]}))?;
    /// assert_eq!(merged, json!({"search": [2, 1]}));
    /// # Ok::<(), cfg_merge::Diagnostic>(())
    /// ```
    pub fn custom(
        combine: impl Fn(Sides<'_>) -> Result<Node, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        let combine = move |sides: Sides<'_>, null_deletes: bool| {
            let result = combine(sides)?;
            Ok(if null_deletes && result.is_null() { None } else { Some(result) })
        };
        Self::Custom(CustomStrategy(Arc::new(combine)))
    }

    /// As [`custom`](Self::custom), but `None` deletes the key and `null` is always a value.
    ///
    /// ```
    /// use cfg_merge::{Node, Rules, Strategy};
    /// use serde_json::json;
    ///
    /// let cancel = Strategy::custom_optional(|sides| {
    ///     Ok(if sides.parent == sides.child { None } else { Some(Node::null()) })
    /// });
    /// let rules = Rules::heft().property("a", cancel.clone()).property("b", cancel);
    /// let merged = rules.merge_values(&json!({"a": 1, "b": 1}), &json!({"a": 1, "b": 2}))?;
    /// assert_eq!(merged, json!({"b": null}));
    /// # Ok::<(), cfg_merge::Diagnostic>(())
    /// ```
    pub fn custom_optional(
        combine: impl Fn(Sides<'_>) -> Result<Option<Node>, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        Self::Custom(CustomStrategy(Arc::new(move |sides, _| combine(sides))))
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Strategy::Append => "append",
            Strategy::Merge => "merge",
            Strategy::Replace => "replace",
            Strategy::Combine => "combine",
            Strategy::Ignore => "ignore",
            Strategy::Custom(_) => "custom",
            Strategy::Union => "union",
            Strategy::MergeBy(_) => "mergeBy",
        })
    }
}

/// It is told whether `null` deletes, and gives `None` to delete the key.
type Combiner = dyn Fn(Sides<'_>, bool) -> Result<Option<Node>, Diagnostic> + Send + Sync;

/// The closure in [`Strategy::Custom`].
#[derive(Clone)]
pub struct CustomStrategy(Arc<Combiner>);

impl CustomStrategy {
    pub(crate) fn call(
        &self,
        parent: &Node,
        child: &Node,
        null_deletes: bool,
    ) -> Result<Option<Node>, Diagnostic> {
        let result = (self.0)(Sides { parent, child }, null_deletes)
            .map_err(|error| error.at(child.origin()))?;
        Ok(result.map(|result| match (result.origin(), child.origin()) {
            (None, Some(origin)) => result.at(origin.clone()),
            _ => result,
        }))
    }
}

impl fmt::Debug for CustomStrategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CustomStrategy").finish_non_exhaustive()
    }
}

/// The two values that a custom strategy combines.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sides<'a> {
    /// What the earlier layers gave.
    pub parent: &'a Node,
    /// What this layer wrote.
    pub child: &'a Node,
}

impl<'a> Sides<'a> {
    /// The parent's elements and the child's.
    ///
    /// # Errors
    ///
    /// A `merge-type` error that shows both sides, unless both are arrays.
    pub fn arrays(self) -> Result<(&'a [Node], &'a [Node]), Diagnostic> {
        self.parent.as_array().zip(self.child.as_array()).ok_or_else(|| self.clash("arrays"))
    }

    /// The parent's members and the child's.
    ///
    /// # Errors
    ///
    /// A `merge-type` error that shows both sides, unless both are objects.
    pub fn objects(self) -> Result<(&'a cfg_tree::Object, &'a cfg_tree::Object), Diagnostic> {
        self.parent.as_object().zip(self.child.as_object()).ok_or_else(|| self.clash("objects"))
    }

    fn clash(self, needed: &str) -> Diagnostic {
        clash("this key's rule", needed, self.parent, self.child)
    }
}

/// The error for values of the wrong types. It shows both.
pub(crate) fn clash<D: Data>(subject: &str, needed: &str, parent: &D, child: &D) -> Diagnostic {
    let (inherited, written) = (parent.kind(), child.kind());
    let message = format!(
        "{subject} needs two {needed}, but this is {written} and the inherited value is {inherited}"
    );
    Diagnostic::error(Code::MergeType, message)
        .at(child.origin())
        .with_label(parent.origin(), "the inherited value")
}
