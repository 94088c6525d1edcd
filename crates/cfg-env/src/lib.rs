#![doc = include_str!("../README.md")]

mod assignment;
mod environment;
mod expand;

pub use assignment::Assignment;
pub use environment::Environment;
