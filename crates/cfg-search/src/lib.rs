#![doc = include_str!("../README.md")]

mod finder;
mod found;
mod place;
mod search;

pub use finder::{Finder, Location, Start};
pub use found::Found;
pub use place::SearchPlace;
pub use search::Search;
