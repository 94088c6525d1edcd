#![doc = include_str!("../README.md")]

mod comparison;
mod evaluation;
mod javascript;
mod method;
mod parse;
mod query;
mod route;
mod rule;
mod selector;
mod spelling;

pub use method::{CustomPathMethod, PathMethod, PathRequest};
pub use rule::PathRule;
