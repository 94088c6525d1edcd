#![doc = include_str!("../README.md")]

mod disk;
mod layer;
mod lookups;
mod open;
mod parent;
mod prefix_cache;
mod report;
mod settings;
mod walk;

pub use disk::SnapshotDisk;
pub use layer::Layer;
pub use parent::{Parent, ParentRequest};
pub use prefix_cache::{PrefixCache, PrefixCursor};
pub use report::Report;
pub use settings::{Extends, Repeats};
pub use walk::Entry;
