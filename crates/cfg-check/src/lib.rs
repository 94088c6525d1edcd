#![doc = include_str!("../README.md")]

mod check;
mod survey;
mod unbuilt;
mod walk;

pub use cfg_presets;
pub use check::Check;
pub use survey::{Checked, Survey};
