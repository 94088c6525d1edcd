//! What an array is built from, and how that is flattened.

use std::fmt;
use std::pin::Pin;

use cfg_tree::{Code, Diagnostic, Node};
use serde_json::Value;

use crate::builder::Settings;
use crate::entry::{blame, malformed};
use crate::{ConfigArray, Entry};

type Returned<C> = Result<Entries<C>, Diagnostic>;
type Pending<C> = Pin<Box<dyn Future<Output = Returned<C>> + Send>>;
type Function<C, T> = Box<dyn FnOnce(&C) -> T + Send>;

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
pub struct Entries<C = ()>(Vec<Item<C>>);

enum Item<C> {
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

/// Flattening in progress. It pauses at each async function, so that the sync and async builds
/// are one algorithm.
pub(crate) struct Flattener<'a, C> {
    settings: &'a Settings,
    /// What is left, last first, each with the number of arrays and functions around it.
    stack: Vec<(Item<C>, usize)>,
    /// That number for the item in hand.
    depth: usize,
    entries: Vec<Entry>,
}

impl<'a, C> Flattener<'a, C> {
    pub(crate) fn new(settings: &'a Settings, entries: Entries<C>) -> Self {
        let stack = entries.0.into_iter().rev().map(|item| (item, 0)).collect();
        Self { settings, stack, depth: 0, entries: Vec::new() }
    }

    pub(crate) fn finish(mut self, context: &C) -> Result<Vec<Entry>, Diagnostic> {
        match self.run(context)? {
            None => Ok(self.entries),
            Some(_) => Err(self.blame(
                malformed("an async function cannot be called here").with_help("use `build_async`"),
            )),
        }
    }

    pub(crate) async fn finish_async(mut self, context: &C) -> Result<Vec<Entry>, Diagnostic> {
        while let Some(function) = self.run(context)? {
            let returned = function(context).await;
            self.resume(returned)?;
        }
        Ok(self.entries)
    }

    /// Goes on to the end, or to an async function.
    fn run(&mut self, context: &C) -> Result<Option<Function<C, Pending<C>>>, Diagnostic> {
        while let Some((item, depth)) = self.stack.pop() {
            self.depth = depth;
            match item {
                Item::Entry(entry) => self.entries.push(*entry),
                Item::Data(node) => self.take_data(node)?,
                _ if !self.settings.functions => {
                    return Err(self.blame(malformed("a function is not allowed here")));
                }
                Item::Function(function) => self.resume(function(context))?,
                Item::AsyncFunction(function) => return Ok(Some(function)),
            }
        }
        Ok(None)
    }

    fn take_data(&mut self, node: Node) -> Result<(), Diagnostic> {
        if let Some(elements) = node.as_array() {
            let is_nested = self.depth > 0;
            let items = elements.iter().cloned().map(Item::Data);
            return self.descend(items, is_nested).map_err(|error| error.at(node.origin()));
        }
        let origin = node.origin().cloned();
        let node = self.settings.prepare.call(node).map_err(|error| self.blame(error));
        let entry = node.and_then(|node| Entry::read(&node, self.entries.len()));
        let entry = entry.map_err(|error| error.at(origin.as_ref()))?;
        self.entries.push(if entry.origin().is_some() { entry } else { entry.at(origin) });
        Ok(())
    }

    fn resume(&mut self, returned: Returned<C>) -> Result<(), Diagnostic> {
        let Entries(items) = returned.map_err(|error| self.blame(error))?;
        let is_nested = items.len() > 1;
        self.descend(items.into_iter(), is_nested)
    }

    fn descend(
        &mut self,
        items: impl DoubleEndedIterator<Item = Item<C>>,
        is_nested: bool,
    ) -> Result<(), Diagnostic> {
        if is_nested && !self.settings.nested_arrays {
            return Err(self.blame(malformed("a nested array is not allowed here")));
        }
        let limit = self.settings.max_depth;
        if self.depth >= limit {
            let message = format!("entries are nested past the limit of {limit} levels");
            return Err(self.blame(Diagnostic::error(Code::Limit, message)));
        }
        self.stack.extend(items.rev().map(|item| (item, self.depth + 1)));
        Ok(())
    }

    fn blame(&self, error: Diagnostic) -> Diagnostic {
        blame(self.entries.len(), None, &error)
    }
}
