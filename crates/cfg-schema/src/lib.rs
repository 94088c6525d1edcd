#![doc = include_str!("../README.md")]

mod branches;
mod cycles;
mod documents;
mod instance;
mod schema;
mod violations;

pub use schema::Schema;
