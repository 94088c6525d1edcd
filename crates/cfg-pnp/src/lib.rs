#![doc = include_str!("../README.md")]

mod find;
mod manifest;
mod script;

pub use find::{depends_on_earlier_lookups, find_package, has_read_manifest, real_path};
