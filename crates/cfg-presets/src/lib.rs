#![doc = include_str!("../README.md")]

#[cfg(feature = "prettier")]
mod editorconfig;
#[cfg(feature = "heft")]
mod heft;
#[cfg(feature = "heft")]
mod heft_typescript;
#[cfg(feature = "prettier")]
mod prettier;
#[cfg(feature = "topoconfig")]
mod rule_pattern;
#[cfg(feature = "topoconfig")]
mod rule_table;
#[cfg(feature = "heft")]
mod rush_project;
#[cfg(feature = "spec")]
mod spec;

pub use cfg_loader;
#[cfg(feature = "heft")]
pub use heft::heft;
#[cfg(feature = "heft")]
pub use heft_typescript::heft_typescript;
#[cfg(feature = "prettier")]
pub use prettier::prettier;
#[cfg(feature = "topoconfig")]
pub use rule_table::{Rule, RuleTable};
#[cfg(feature = "heft")]
pub use rush_project::rush_project;
#[cfg(feature = "spec")]
pub use spec::{spec, spec_file};

/// A loader of `tsconfig.json` and `jsconfig.json`: see [`cfg_tsconfig::tsconfig`]. That crate
/// answers all else about a tsconfig.
// No `pub use`, since the check of the released API cannot follow one to another crate.
#[cfg(feature = "tsconfig")]
pub fn tsconfig() -> cfg_loader::LoaderBuilder {
    cfg_tsconfig::tsconfig()
}
