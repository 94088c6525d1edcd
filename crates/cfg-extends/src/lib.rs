#![doc = include_str!("../README.md")]

mod disk;
mod layer;
mod lookups;
mod open;
mod parent;
mod settings;
mod walk;

pub use disk::SnapshotDisk;
pub use layer::Layer;
pub use parent::{Parent, ParentRequest};
pub use settings::{Extends, Repeats};
pub use walk::Entry;
