//! From nested arrays and functions to one list of entries.

use cfg_tree::{Code, Diagnostic, Node};

use crate::entries::{Entries, Function, Item, Pending, Returned};
use crate::entry::{Entry, blame, malformed};
use crate::extends;
use crate::settings::Settings;

/// Flattening in progress. It pauses at each async function, so that the sync and async builds
/// are one algorithm.
pub(crate) struct Flattener<'a, C> {
    settings: &'a Settings,
    /// What is left, last first, each with the number of arrays and functions around it.
    stack: Vec<(Item<C>, usize)>,
    /// That number for the item in hand.
    depth: usize,
    entries: Vec<Entry>,
    /// How many entries there have been, before any `extends` was expanded.
    written: usize,
}

impl<'a, C> Flattener<'a, C> {
    pub(crate) fn new(settings: &'a Settings, entries: Entries<C>) -> Self {
        let stack = entries.0.into_iter().rev().map(|item| (item, 0)).collect();
        Self { settings, stack, depth: 0, entries: Vec::new(), written: 0 }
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
                Item::Entry(entry) => self.push(*entry)?,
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
        self.push(if entry.origin().is_some() { entry } else { entry.at(origin) })
    }

    fn push(&mut self, entry: Entry) -> Result<(), Diagnostic> {
        if self.settings.expand_extends {
            let expanded =
                extends::expand(&entry, self.written, self.settings).map_err(|error| {
                    blame(self.entries.len(), entry.name(), &error).at(entry.origin())
                })?;
            self.entries.extend(expanded);
        } else {
            self.entries.push(entry);
        }
        self.written += 1;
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
