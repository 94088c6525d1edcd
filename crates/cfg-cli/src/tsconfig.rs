//! The commands and flags that are TypeScript's.

pub(crate) mod implied;
pub(crate) mod owner;
pub(crate) mod sources;
