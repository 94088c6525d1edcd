#![doc = include_str!("../README.md")]

mod find;
mod manifest;
mod script;

pub use find::{find_package, has_used_context, real_path};
