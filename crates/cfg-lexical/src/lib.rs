#![doc = include_str!("../README.md")]

mod host;
mod style;

pub use host::{join, relative};
pub use style::{PathStyle, is_normal};
