#![doc = include_str!("../README.md")]

mod absolute;
mod base;
mod catalog;
mod choices;
mod declaration;
mod extension;
mod finder;
mod imports;
mod mistakes;
mod options;
mod owner;
mod pattern;
mod preset;
mod project;
mod recent;
mod selection;
mod setting;
mod solution;
mod sources;
mod spelling;
mod table;
mod tsconfigs;
mod verdict;
mod walk;
mod wildcard;

pub use cfg_loader;
pub use choices::{Jsx, Module, ModuleDetection, ModuleResolution, Target};
pub use finder::OwnerFinder;
pub use options::CompilerOptions;
pub use owner::{Attempt, Ownership};
pub use preset::{tsconfig, tsconfig_for_version};
pub use project::Tsconfig;
pub use setting::{Cause, Setting};
pub use sources::Sources;
pub use tsconfigs::Tsconfigs;
pub use verdict::Verdict;
