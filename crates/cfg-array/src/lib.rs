#![doc = include_str!("../README.md")]

mod array;
mod base;
mod builder;
mod cache;
mod entries;
mod entry;
mod glob;
mod index;
mod keys;
mod lookup;
mod overrides;
mod pattern;
mod selector;
mod unreachable;
mod why;

pub use array::ConfigArray;
pub use builder::Builder;
pub use cfg_merge::{Rules, Sides, Strategy};
pub use cfg_tree::{Code, Diagnostic, Key, Kind, Node, Object, Origin, Severity};
pub use entries::Entries;
pub use entry::Entry;
pub use keys::KeyRule;
pub use lookup::{Lookup, Status};
pub use overrides::Override;
pub use pattern::{Candidate, Pattern};
pub use why::{Cause, Effect};
