#![doc = include_str!("../README.md")]

mod builder;
mod complete;
mod folded;
mod layers;
mod pipeline;
mod prefix_cache;
mod relocation;
mod settings;

pub use builder::PipelineBuilder;
pub use complete::{DeclaredKeys, Extras};
pub use folded::Folded;
pub use pipeline::Pipeline;
pub use relocation::Folders;
