#![doc = include_str!("../README.md")]

mod branches;
mod cycles;
mod documents;
mod draft;
mod faults;
mod formats;
mod instance;
mod keywords;
mod names;
mod patterns;
#[cfg(feature = "read")]
mod read;
mod references;
mod schema;
mod violations;
mod wording;

pub use schema::Schema;
