#![doc = include_str!("../README.md")]

mod builder;
mod cache;
mod decode;
mod dependencies;
mod document;
mod file_system;
mod format;
mod limits;
mod listing;
mod memory;
mod reader;
mod snapshot;

pub use builder::ReaderBuilder;
pub use decode::decode_text;
pub use dependencies::{Changes, Dependencies};
pub use document::Document;
pub use file_system::{FileKind, FileSystem, NativeFileSystem};
pub use listing::{EntryKind, FolderEntry};
pub use memory::MemoryFileSystem;
pub use reader::Reader;
pub use snapshot::Snapshot;
