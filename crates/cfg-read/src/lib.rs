#![doc = include_str!("../README.md")]

#[cfg(feature = "pnp")]
mod archive;
mod builder;
mod bytes;
mod cache;
mod case;
mod changes;
mod contents;
mod decode;
mod dependencies;
mod document;
mod entry;
mod file_system;
mod format;
mod invalidation;
mod limits;
mod listing;
mod look_ahead;
mod memo;
mod memory;
mod names;
mod native;
mod noting;
mod overlays;
mod reader;
mod snapshot;
mod version;
mod walk;

pub use builder::ReaderBuilder;
pub use changes::Changes;
pub use decode::decode_text;
pub use dependencies::Dependencies;
pub use document::Document;
pub use file_system::{FileKind, FileSystem};
pub use listing::{EntryKind, FolderEntry};
pub use memo::Memo;
pub use memory::MemoryFileSystem;
pub use native::NativeFileSystem;
pub use reader::Reader;
pub use snapshot::Snapshot;
