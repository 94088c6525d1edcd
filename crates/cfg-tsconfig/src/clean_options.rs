//! The options of parents that are known to have no mistakes.
//!
//! A parent with `${configDir}`, or one that each project reaches through its own link, is prepared
//! again for each project. Its options need be checked only once.

use std::sync::{PoisonError, RwLock};

use cfg_loader::Node;

/// A repository has few such parents, and a search of the list must stay quicker than a check.
const MOST: usize = 16;

#[derive(Default)]
pub(crate) struct CleanOptions(RwLock<Vec<Node>>);

impl CleanOptions {
    /// Whether these are the very options that were [added](Self::add), and not just equal ones.
    pub(crate) fn contains(&self, options: &Node) -> bool {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner);
        known.iter().any(|each| each.is_same(options))
    }

    /// The oldest make room, since they may be those of a file that has changed.
    pub(crate) fn add(&self, options: &Node) {
        let mut known = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if known.len() == MOST {
            known.remove(0);
        }
        known.push(options.clone());
    }
}
