#![doc = include_str!("../README.md")]

mod method;
mod rule;
mod selector;
mod spelling;

pub use method::{CustomPathMethod, PathMethod, PathRequest};
pub use rule::PathRule;
