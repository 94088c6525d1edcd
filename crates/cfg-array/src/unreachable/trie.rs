//! The global `ignores` as a trie over folder names.
//!
//! `gen/a`, `gen/b` and `**/tmp` make the branches `gen` → `a`, `gen` → `b` and `**` → `tmp`, below
//! the names of their base folder. A [`Walk`] holds the nodes that its path is sure to reach. After
//! `gen` those are `gen` and `**`; it never looks at the other patterns that start at the base.

use foldhash::HashMap;

use super::name_map::NameMap;
use crate::base::PathStyle;
use crate::index::{ANY_NAME, Index, NameId, Step};

/// A pattern's place in the one list of all global `ignores`.
pub(super) type Position = usize;
type NodeId = usize;

const ROOT: NodeId = 0;

/// What is known of one folder of a path.
#[derive(Clone, Copy)]
pub(super) enum Folder<'a> {
    Named(&'a str),
    /// Any folder that this pattern matches.
    Wildcard(NameId),
    /// Any number of folders, perhaps none.
    Globstar,
}

pub(super) struct Trie<'a> {
    index: &'a Index,
    style: PathStyle,
    nodes: Vec<TrieNode<'a>>,
}

#[derive(Default)]
struct TrieNode<'a> {
    /// By the next name of a base folder, as [`Trie::base_key`] spells it.
    bases: HashMap<String, NodeId>,
    names: NameMap<'a, NodeId>,
    globstar: Option<NodeId>,
    is_globstar: bool,
    /// The patterns that end here and are not negated, in order.
    ignoring: Vec<Position>,
    last_negation: Option<Position>,
}

impl<'a> Trie<'a> {
    pub(super) fn new(index: &'a Index, style: PathStyle) -> Self {
        Self { index, style, nodes: vec![TrieNode::default()] }
    }

    /// Adds one alternative of a pattern. Patterns must come in their list's order.
    pub(super) fn insert(
        &mut self,
        base: &[String],
        steps: &[Step],
        position: Position,
        negated: bool,
    ) {
        let mut at = ROOT;
        for name in base {
            let (key, new) = (self.base_key(name), self.nodes.len());
            at = *self.nodes[at].bases.entry(key).or_insert(new);
            self.ensure(at);
        }
        for step in steps {
            let new = self.nodes.len();
            let node = &mut self.nodes[at];
            at = match *step {
                Step::Name(id) => {
                    let child = node.names.get(id).unwrap_or(new);
                    node.names.insert(self.index, id, child);
                    child
                }
                _ => *node.globstar.get_or_insert(new),
            };
            self.ensure(at).is_globstar = matches!(step, Step::Globstar);
        }
        if negated {
            self.nodes[at].last_negation = Some(position);
        } else {
            self.nodes[at].ignoring.push(position);
        }
    }

    /// A walk that starts above the file system's root.
    pub(super) fn walk(&self) -> Walk<'_> {
        Walk { trie: self, reached: vec![ROOT], matching: Vec::new() }
    }

    fn ensure(&mut self, id: NodeId) -> &mut TrieNode<'a> {
        if id == self.nodes.len() {
            self.nodes.push(TrieNode::default());
        }
        &mut self.nodes[id]
    }

    /// On Windows, the names of base folders compare without case.
    fn base_key(&self, name: &str) -> String {
        if self.style == PathStyle::Windows { name.to_lowercase() } else { name.to_owned() }
    }

    /// Adds the globstar after each node, since that may match nothing.
    fn add_globstars(&self, ids: &mut Vec<NodeId>) {
        let globstars: Vec<_> = ids.iter().filter_map(|&id| self.nodes[id].globstar).collect();
        ids.extend(globstars);
        ids.sort_unstable();
        ids.dedup();
    }
}

pub(super) struct Walk<'a> {
    trie: &'a Trie<'a>,
    reached: Vec<NodeId>,
    /// Those of them whose patterns match the folder in hand. No pattern matches its own base.
    matching: Vec<NodeId>,
}

impl Walk<'_> {
    pub(super) fn enter(&mut self, folder: Folder<'_>) {
        let trie = self.trie;
        let (mut bases, mut matching) = (Vec::new(), Vec::new());
        for &id in &self.reached {
            let node = &trie.nodes[id];
            if node.is_globstar {
                matching.push(id);
            }
            match folder {
                Folder::Named(name) => {
                    bases.extend(node.bases.get(&trie.base_key(name)));
                    matching.extend(node.names.matching(trie.index, name));
                }
                Folder::Wildcard(own) => {
                    matching
                        .extend([own, ANY_NAME].into_iter().filter_map(|id| node.names.get(id)));
                }
                // Only a globstar is sure to match any number of folders.
                Folder::Globstar => {}
            }
        }
        trie.add_globstars(&mut bases);
        trie.add_globstars(&mut matching);
        self.reached = [bases.as_slice(), &matching].concat();
        self.matching = matching;
    }

    /// The last negated pattern that is sure to match the folder in hand.
    pub(super) fn last_negation(&self) -> Option<Position> {
        self.matching.iter().filter_map(|&id| self.trie.nodes[id].last_negation).max()
    }

    /// The first pattern that is sure to ignore the folder in hand, of those after `negation`.
    pub(super) fn first_ignoring_after(&self, negation: Option<Position>) -> Option<Position> {
        let first = |&id: &NodeId| {
            let positions = &self.trie.nodes[id].ignoring;
            positions.get(positions.partition_point(|&each| Some(each) < negation)).copied()
        };
        self.matching.iter().filter_map(first).min()
    }
}
