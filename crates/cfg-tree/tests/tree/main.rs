//! The tree, through its public API.

mod diagnostics;
mod find;
mod located;
mod nodes;
mod objects;
mod parse;
mod places;
#[cfg(feature = "render")]
mod render;
mod typed;
mod unknown_keys;
