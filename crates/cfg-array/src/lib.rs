#![doc = include_str!("../README.md")]

mod array;
mod base;
mod builder;
mod cache;
mod effect;
mod entries;
mod entry;
mod extends;
mod flatten;
mod glob;
mod index;
mod keys;
mod lookup;
mod near_miss;
mod once_map;
mod overrides;
mod pattern;
mod selector;
mod settings;
mod unreachable;
mod verdict;
mod why;

pub use array::ConfigArray;
pub use builder::Builder;
pub use cfg_merge::{History, Rules, Sides, Strategy};
pub use cfg_tree::{Code, Diagnostic, Key, Kind, Node, Object, Origin, Severity};
pub use effect::Effect;
pub use entries::Entries;
pub use entry::Entry;
pub use keys::KeyRule;
pub use lookup::{Lookup, Status};
pub use near_miss::NearMiss;
pub use overrides::Override;
pub use pattern::{Candidate, Pattern};
pub use why::Cause;
