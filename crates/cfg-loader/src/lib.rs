#![doc = include_str!("../README.md")]

#[cfg(feature = "async")]
mod asynchronous;
mod builder;
mod config;
mod error;
mod folds;
mod load;
mod loader;
mod project;
#[cfg(feature = "schema")]
mod schema;

#[cfg(feature = "async")]
pub use asynchronous::AsyncLoader;
pub use builder::LoaderBuilder;
#[cfg(feature = "array")]
pub use cfg_array as array;
pub use cfg_batch::Batch;
pub use cfg_extends::*;
pub use cfg_merge::*;
#[cfg(feature = "paths")]
pub use cfg_paths::{CustomPathMethod, PathMethod, PathRequest, PathRule};
pub use cfg_read::*;
pub use cfg_resolve::*;
#[cfg(feature = "rig")]
pub use cfg_rig::Rig;
pub use cfg_tree::*;
pub use config::Config;
pub use error::LoadError;
pub use loader::Loader;
pub use project::Project;
