#![doc = include_str!("../README.md")]

#[cfg(feature = "async")]
mod asynchronous;
mod batch;
mod builder;
mod config;
mod error;
mod for_source;
mod load;
mod loader;
mod partial;
mod partial_loader;
mod project;
mod settings;
mod sources;

#[cfg(feature = "async")]
pub use asynchronous::AsyncLoader;
pub use batch::Batch;
pub use builder::LoaderBuilder;
#[cfg(feature = "array")]
pub use cfg_array as array;
pub use cfg_env::{Assignment, Environment};
pub use cfg_extends::{Extends, Layer, Parent, ParentRequest, Repeats, SnapshotDisk};
pub use cfg_fold::Folders;
pub use cfg_merge::{
    CustomStrategy, Decision, Explanation, History, Reason, Rules, Sides, Strategy,
};
#[cfg(feature = "paths")]
pub use cfg_paths::{CustomPathMethod, PathMethod, PathRequest, PathRule};
pub use cfg_read::{
    Changes, Dependencies, Document, EntryKind, FileKind, FileSystem, FolderEntry, Memo,
    MemoryFileSystem, NativeFileSystem, Reader, ReaderBuilder, Snapshot, decode_text,
};
pub use cfg_resolve::{
    Anchors, Disk, Exports, Manifest, NativeDisk, Reliance, ResolveError, Resolver, find_package,
    join, relative,
};
#[cfg(feature = "rig")]
pub use cfg_rig::Rig;
pub use cfg_search::SearchPlace;
#[cfg(feature = "render")]
pub use cfg_tree::Renderer;
pub use cfg_tree::{
    Code, ColumnUnit, Diagnostic, Encoding, Key, Kind, Label, Located, Members, Node, Object,
    Occurrence, Origin, Position, Replacement, Report, Severity, Source, Step, nearest, printable,
};
pub use config::Config;
pub use error::LoadError;
pub use loader::Loader;
pub use partial::Partial;
pub use partial_loader::PartialLoader;
pub use project::Project;
