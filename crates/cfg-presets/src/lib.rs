#![doc = include_str!("../README.md")]

#[cfg(feature = "prettier")]
mod editorconfig;
#[cfg(feature = "heft")]
mod heft;
#[cfg(feature = "prettier")]
mod prettier;
#[cfg(feature = "topoconfig")]
mod rule_pattern;
#[cfg(feature = "topoconfig")]
mod rule_table;
#[cfg(feature = "spec")]
mod spec;

pub use cfg_loader;
#[cfg(feature = "tsconfig")]
pub use cfg_tsconfig::tsconfig;
#[cfg(feature = "heft")]
pub use heft::heft;
#[cfg(feature = "prettier")]
pub use prettier::prettier;
#[cfg(feature = "topoconfig")]
pub use rule_table::{Rule, RuleTable};
#[cfg(feature = "spec")]
pub use spec::{spec, spec_file};
