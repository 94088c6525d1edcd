//! What a fold writes down when a history is wanted.

use cfg_tree::{Node, Origin};

use crate::Strategy;

/// What chose a strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// A `"$key.inheritanceType"` directive, written here.
    Directive(Option<Origin>),
    /// A rule for the property or path.
    Rule,
    /// The default for the values' types.
    Default,
}

/// One thing that a fold did with one value of a layer.
#[derive(Clone, Debug)]
pub(crate) struct Event {
    /// Where in the result, as its arrays were numbered at the time.
    pub(crate) pointer: String,
    /// The layer's value.
    pub(crate) child: Node,
    pub(crate) action: Action,
    /// The strategy, if one had to be chosen.
    pub(crate) choice: Option<(Strategy, Reason)>,
    /// The index of the [`Action::Combine`] that this event is a part of.
    pub(crate) within: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    /// The value went where there was none.
    Add,
    /// Two objects or two arrays became one. Each member or element has an event of its own.
    /// `removed` has the indices of the inherited elements that `union` took out, in order.
    Combine { removed: Vec<usize> },
    /// `union` left the element out, since an equal one is at the pointer.
    Repeat,
    /// The value took the place of `old`.
    Replace { old: Node },
    /// A custom strategy made `new` of the value and `old`.
    Custom { old: Node, new: Node },
    /// The value, a `null`, removed `old`.
    Delete { old: Node },
    /// The value is a default, and was not needed.
    UnusedDefault,
}
