#![doc = include_str!("../README.md")]

#[cfg(feature = "async")]
mod asynchronous;
mod batch;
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
pub use batch::Batch;
pub use builder::LoaderBuilder;
#[cfg(feature = "array")]
pub use cfg_array as array;
pub use cfg_extends::{Extends, Layer, Parent, ParentRequest, Repeats};
pub use cfg_merge::{
    CustomStrategy, Decision, Explanation, History, Reason, Rules, Sides, Strategy,
};
#[cfg(feature = "paths")]
pub use cfg_paths::{CustomPathMethod, PathMethod, PathRequest, PathRule};
pub use cfg_read::{
    Changes, Dependencies, Document, FileKind, FileSystem, MemoryFileSystem, NativeFileSystem,
    Reader, ReaderBuilder, Snapshot,
};
pub use cfg_resolve::{
    Anchors, Disk, Exports, Manifest, NativeDisk, Reliance, ResolveError, Resolver, join, relative,
};
#[cfg(feature = "rig")]
pub use cfg_rig::Rig;
#[cfg(feature = "render")]
pub use cfg_tree::Renderer;
pub use cfg_tree::{
    Code, Diagnostic, Key, Kind, Label, Members, Node, Object, Origin, Severity, Source, Step,
    nearest, printable,
};
pub use config::Config;
pub use error::LoadError;
pub use loader::Loader;
pub use project::Project;
