#![doc = include_str!("../README.md")]

mod catalog;
mod check;
mod survey;
mod unbuilt;
mod walk;

pub use catalog::{Catalog, Findings, Input, InputKind, Note, Preset};
pub use cfg_loader;
pub use check::Check;
pub use survey::{CheckedConfig, Survey, Unreadable};
