#![doc = include_str!("../README.md")]

mod host;
mod style;

pub use host::{join, relative, split_last};
pub use style::{PathStyle, is_normal};
