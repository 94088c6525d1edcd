//! What an array is built from.

use std::fmt;
use std::pin::Pin;

use cfg_tree::{Diagnostic, Node};
use serde_json::Value;

use crate::array::ConfigArray;
use crate::entry::Entry;

pub(crate) type Returned<C> = Result<Entries<C>, Diagnostic>;
pub(crate) type Pending<C> = Pin<Box<dyn Future<Output = Returned<C>> + Send>>;
pub(crate) type Function<C, T> = Box<dyn FnOnce(&C) -> T + Send>;

/// The makings of an array: data, entries from code, and functions of a context `C`.
///
/// A [`Node`] or `serde_json` value (an array of entries, or one entry), one or several
/// [`Entry`]s, and a built [`ConfigArray`] all convert to it.
///
/// ```
/// use cfg_array::{ConfigArray, Entries, Entry};
/// use serde_json::json;
///
/// struct Run { ci: bool }
///
/// let entries = Entries::new()
///     .then(json!([{"files": ["**/*.js"], "level": "warn"}]))
///     .then_call(|run: &Run| {
///         Ok(Entry::new().with_value("level", if run.ci { "error" } else { "warn" }))
///     });
/// let array = ConfigArray::builder("/project").build_with(entries, &Run { ci: true })?;
/// assert_eq!(array.config("a.js")?.unwrap().to_value(), json!({"level": "error"}));
/// # Ok::<(), cfg_array::Diagnostic>(())
/// ```
#[must_use]
pub struct Entries<C = ()>(pub(crate) Vec<Item<C>>);

pub(crate) enum Item<C> {
    Data(Node),
    Entry(Box<Entry>),
    Function(Function<C, Returned<C>>),
    AsyncFunction(Function<C, Pending<C>>),
}

impl<C> Entries<C> {
    /// No entries.
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// These entries, then `more`.
    pub fn then(mut self, more: impl Into<Entries<C>>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// These entries, then those that `function` returns when the array is built.
    pub fn then_call<E: Into<Entries<C>>>(
        mut self,
        function: impl FnOnce(&C) -> Result<E, Diagnostic> + Send + 'static,
    ) -> Self {
        self.0.push(Item::Function(Box::new(|context| function(context).map(Into::into))));
        self
    }

    /// As [`then_call`](Self::then_call), for [`build_async`](crate::Builder::build_async). The
    /// future cannot borrow the context, so `function` copies out what it needs.
    pub fn then_await<E, F>(mut self, function: impl FnOnce(&C) -> F + Send + 'static) -> Self
    where
        E: Into<Entries<C>>,
        F: Future<Output = Result<E, Diagnostic>> + Send + 'static,
    {
        self.0.push(Item::AsyncFunction(Box::new(|context| {
            let future = function(context);
            Box::pin(async { future.await.map(Into::into) })
        })));
        self
    }
}

impl<C> Default for Entries<C> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C> fmt::Debug for Entries<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = self.0.iter().map(|item| -> &dyn fmt::Debug {
            match item {
                Item::Data(node) => node,
                Item::Entry(entry) => entry,
                Item::Function(_) | Item::AsyncFunction(_) => &"<function>",
            }
        });
        f.debug_list().entries(items).finish()
    }
}

impl<C> From<Node> for Entries<C> {
    fn from(node: Node) -> Self {
        Self(vec![Item::Data(node)])
    }
}

impl<C> From<&Node> for Entries<C> {
    fn from(node: &Node) -> Self {
        node.clone().into()
    }
}

impl<C> From<Value> for Entries<C> {
    fn from(value: Value) -> Self {
        Node::from(value).into()
    }
}

impl<C> From<&Value> for Entries<C> {
    fn from(value: &Value) -> Self {
        Node::from(value).into()
    }
}

impl<C> From<Entry> for Entries<C> {
    fn from(entry: Entry) -> Self {
        Self(vec![Item::Entry(Box::new(entry))])
    }
}

impl<C> From<Vec<Entry>> for Entries<C> {
    fn from(entries: Vec<Entry>) -> Self {
        entries.into_iter().collect()
    }
}

impl<C, const N: usize> From<[Entry; N]> for Entries<C> {
    fn from(entries: [Entry; N]) -> Self {
        entries.into_iter().collect()
    }
}

/// An entry with a `basePath` keeps its folder. The others follow the new array's base.
impl<C> From<&ConfigArray> for Entries<C> {
    fn from(array: &ConfigArray) -> Self {
        array.entries().iter().cloned().collect()
    }
}

impl<C, E: Into<Entries<C>>> FromIterator<E> for Entries<C> {
    fn from_iter<I: IntoIterator<Item = E>>(parts: I) -> Self {
        parts.into_iter().fold(Self::new(), Self::then)
    }
}
