#![doc = include_str!("../README.md")]

mod find;
mod names;
mod rig;

pub use find::{Found, find_config};
pub use rig::Rig;
