//! A value that JavaScript has a copy of, and can ask about.

use std::path::PathBuf;

use cfg_loader::{Config, Explanation, Node, Source, Step, Strategy};
use napi::bindgen_prelude::External;
use napi_derive::napi;

use crate::watching::text;
use crate::{explanation, failure};

/// Each layer's text, with the path by which the load reached it. Origins have the real path, but
/// Heft's API gives this one.
pub(crate) type Reached = Vec<(Source, PathBuf)>;

/// Makes a config's history, which calls its custom strategies again.
pub(crate) type Replay = Box<dyn Fn(&Config) + Send>;

/// JavaScript holds it as an [`External`], which takes a fraction of the time of a class's instance
/// to make. The functions take the keys that lead from the root to an array or an object.
pub struct Tree {
    node: Node,
    kind: Kind,
}

enum Kind {
    /// An argument of a callback.
    Argument(Reached),
    /// The result of a load.
    Result(Config, Option<Replay>),
}

impl Tree {
    pub(crate) fn argument(node: &Node, reached: Reached) -> External<Self> {
        External::new(Self { node: node.clone(), kind: Kind::Argument(reached) })
    }

    pub(crate) fn result(config: Config, replay: Option<Replay>) -> External<Self> {
        External::new(Self { node: config.tree().clone(), kind: Kind::Result(config, replay) })
    }

    pub(crate) fn config(&self) -> Option<&Config> {
        match &self.kind {
            Kind::Result(config, _) => Some(config),
            Kind::Argument(_) => None,
        }
    }

    fn config_with_history(&self) -> Option<&Config> {
        if let Kind::Result(config, Some(replay)) = &self.kind {
            replay(config);
        }
        self.config()
    }

    fn history_of(&self, pointer: &str) -> Option<Explanation> {
        self.config_with_history()?.explain(pointer)
    }

    fn reached(&self) -> Reached {
        match &self.kind {
            Kind::Argument(reached) => reached.clone(),
            Kind::Result(config, _) => (config.layers().iter())
                .filter_map(|layer| Some((source(layer.written())?.clone(), layer.file().into())))
                .collect(),
        }
    }
}

#[napi(catch_unwind)]
pub fn json(tree: &External<Tree>) -> String {
    tree.node.to_string()
}

/// The file that wrote a container. An appended array has none.
#[napi(catch_unwind)]
pub fn source_file(tree: &External<Tree>, keys: Vec<String>) -> Option<String> {
    let pointer = pointer(&keys);
    let node = tree.node.pointer(&pointer)?;
    if node.as_array().is_some()
        && let Some(history) = tree.history_of(&pointer)
        && matches!(own_strategy(&history), Some(Strategy::Append))
    {
        return None;
    }
    let (source, reached) = (source(node)?, tree.reached());
    let layer = reached.iter().find(|(each, _)| each == source);
    Some(text(layer.map_or(source.file(), |(_, file)| file)))
}

/// A member as it was written. As in Heft, one that two layers made together has no such value,
/// and one that its object's last layer deleted has the inherited one.
#[napi(catch_unwind)]
pub fn original(tree: &External<Tree>, keys: Vec<String>) -> Option<External<Tree>> {
    let (holder, pointer) = (pointer(keys.split_last()?.1), pointer(&keys));
    let is_custom = matches!(tree.kind, Kind::Result(_, Some(_))) && !holder.contains('/');
    let value = match tree.node.pointer(&pointer) {
        Some(scalar) if !is_container(scalar) && !is_custom => scalar.clone(),
        Some(value) => match tree.history_of(&pointer).as_ref().and_then(own_strategy) {
            None | Some(Strategy::Replace) => value.clone(),
            Some(_) => return None,
        },
        None => {
            let deletion = tree.history_of(&pointer)?;
            if source(&deletion.value) != source(tree.node.pointer(&holder)?) {
                return None;
            }
            deletion.overrides.first()?.clone()
        }
    };
    Some(Tree::argument(value.original().unwrap_or(&value), tree.reached()))
}

/// Whether a path rule has changed the value ittree.
#[napi(catch_unwind)]
pub fn is_rewritten(tree: &External<Tree>, keys: Vec<String>) -> bool {
    tree.node.pointer(&pointer(&keys)).and_then(Node::original).is_some()
}

/// The file that was asked for.
#[napi(catch_unwind)]
pub fn entry_file(tree: &External<Tree>) -> Option<String> {
    Some(text(tree.config()?.entry().file()))
}

#[napi(catch_unwind)]
pub fn schema_uri(tree: &External<Tree>) -> Option<String> {
    tree.config()?.schema_uri().map(Into::into)
}

#[napi(catch_unwind)]
pub fn explain(tree: &External<Tree>, pointer: Option<String>) -> Option<String> {
    Some(explanation::explain(tree.config_with_history()?, pointer.as_deref()))
}

#[napi(catch_unwind)]
pub fn warnings(tree: &External<Tree>) -> String {
    failure::records(tree.config().map_or(&[], Config::warnings))
}

/// The newest strategy that was applied to the value itself, and not to a container above it.
fn own_strategy(explanation: &Explanation) -> Option<&Strategy> {
    let newest = explanation.decisions.first()?;
    // A container that was deleted and set again no longer stands where it was combined.
    let is_outdated = matches!(newest.strategy, Strategy::Append | Strategy::Merge)
        && newest.origin.as_ref() != explanation.value.origin();
    if newest.pointer != explanation.pointer || is_outdated { None } else { Some(&newest.strategy) }
}

pub(crate) fn pointer(keys: &[String]) -> String {
    Step::pointer(keys.iter().map(|key| Step::Key(key)))
}

pub(crate) fn source(node: &Node) -> Option<&Source> {
    node.origin().map(|origin| origin.source())
}

fn is_container(node: &Node) -> bool {
    node.as_array().is_some() || node.as_object().is_some()
}
