#![doc = include_str!("../README.md")]

mod anchors;
mod disk;
mod error;
mod exports;
mod lexical;
mod manifest;
mod package;
mod resolver;
mod search;

pub use anchors::{Anchors, Reliance};
pub use disk::{Disk, NativeDisk};
pub use error::ResolveError;
pub use lexical::{join, relative};
pub use manifest::Manifest;
pub use package::{find_package, real_package_folder};
pub use resolver::{Exports, Resolver};
