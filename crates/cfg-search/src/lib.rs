#![doc = include_str!("../README.md")]

mod place;
mod search;

pub use place::SearchPlace;
pub use search::Search;
