#![doc = include_str!("../README.md")]

mod copy;
mod edit;
mod editor;
mod error;
mod goal;
mod plan;
mod proof;
mod route;
mod supplier;
mod target;
mod text;
mod write;

pub use cfg_loader;
pub use edit::Edit;
pub use editor::{Editor, parse_value};
pub use error::EditError;
