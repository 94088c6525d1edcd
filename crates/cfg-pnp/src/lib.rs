#![doc = include_str!("../README.md")]

mod find;
mod manifest;
mod script;

pub use find::{find_package, has_met_manifest, has_used_context, real_path};
