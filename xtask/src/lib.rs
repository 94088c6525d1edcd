//! The fixture cases, shared by `cargo xtask fixtures`, which writes their expected results, and
//! by the test of `cfgx`, which checks them. `docs/contributing.md` describes the format.

mod case;
#[cfg(doctest)]
mod manual;

pub use case::{Answers, Case, Folder, Invocation, Json, Output, Reference, link};
