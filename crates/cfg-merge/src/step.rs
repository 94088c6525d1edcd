//! The steps of a fold that goes beyond layers.

use cfg_tree::{Key, Node};

/// One step on the way to a tool's whole configuration. [`Rules::apply`](crate::Rules::apply) takes
/// one, and [`Rules::replay`](crate::Rules::replay) explains a run of them.
///
/// ```
/// use cfg_merge::{FoldStep, Node, Rules};
/// use serde_json::json;
///
/// let steps = [
///     FoldStep::Layer(json!({"width": 90}).into()),
///     FoldStep::Defaults(json!({"width": 80, "tabs": false}).into()),
///     FoldStep::Set(vec!["width".into()], 120.into()),
/// ];
/// let history = Rules::new().replay(&steps);
/// assert_eq!(history.result().to_value(), json!({"width": 120, "tabs": false}));
/// assert_eq!(history.explain("/width").unwrap().overrides, [Node::from(90), Node::from(80)]);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum FoldStep {
    /// An object that is folded on top, under the rules.
    Layer(Node),
    /// An object that fills what is still unset, through objects at any depth. No strategy applies,
    /// so a default array is never appended to. In a history, a default is the oldest value.
    Defaults(Node),
    /// A value that is put, whole, where the keys lead. Objects are made on the way where there is
    /// nothing or `null`, and a numeric key indexes an array that is there.
    Set(Vec<Key>, Node),
    /// A new result, such as a hook's. A history records nothing of it.
    Rewrite(Node),
}
