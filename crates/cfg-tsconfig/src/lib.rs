#![doc = include_str!("../README.md")]

mod preset;

pub use cfg_loader;
pub use preset::tsconfig;
