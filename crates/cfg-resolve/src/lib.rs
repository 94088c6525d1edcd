#![doc = include_str!("../README.md")]

mod anchors;
mod disk;
mod error;
mod exports;
mod field;
mod files;
mod lexical;
mod manifest;
mod obstacles;
mod package;
mod range;
mod resolver;
mod search;
mod settings;
mod types_versions;

pub use anchors::{Anchors, Reliance};
pub use disk::{Disk, NativeDisk};
pub use error::ResolveError;
pub use lexical::{join, relative};
pub use manifest::Manifest;
pub use package::{find_package, real_package_folder};
pub use resolver::Resolver;
pub use settings::Exports;
