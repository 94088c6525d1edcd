#![doc = include_str!("../README.md")]

mod batch;
#[cfg(feature = "parallel")]
mod parallel;

pub use batch::Batch;
