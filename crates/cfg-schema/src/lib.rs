#![doc = include_str!("../README.md")]

mod branches;
mod cycles;
mod documents;
mod draft;
mod formats;
mod instance;
mod names;
mod schema;
mod violations;
mod wording;

pub use schema::Schema;
