#![doc = include_str!("../README.md")]

mod assignment;
mod environment;
mod expand;

pub use assignment::{Assignment, placed};
pub use environment::Environment;
