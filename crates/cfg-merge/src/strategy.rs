//! The ways in which two values combine.

use std::fmt;
use std::sync::Arc;

use cfg_tree::{Diagnostic, Node};

/// How a child's value combines with its parent's. It displays as its name in lower case.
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
}

impl Strategy {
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
        Self::Custom(CustomStrategy(Arc::new(combine)))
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
        })
    }
}

type Combiner = dyn Fn(Sides<'_>) -> Result<Node, Diagnostic> + Send + Sync;

/// The closure in [`Strategy::Custom`].
#[derive(Clone)]
pub struct CustomStrategy(Arc<Combiner>);

impl CustomStrategy {
    pub(crate) fn call(&self, parent: &Node, child: &Node) -> Result<Node, Diagnostic> {
        let result = (self.0)(Sides { parent, child }).map_err(|error| error.at(child.origin()))?;
        Ok(match (result.origin(), child.origin()) {
            (None, Some(origin)) => result.at(origin.clone()),
            _ => result,
        })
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
        crate::fold::clash("this key's rule", needed, self.parent, self.child)
    }
}
