#![doc = include_str!("../README.md")]
#![allow(dead_code)]

mod absolute;
mod choices;
mod declaration;
mod extension;
mod imports;
mod mistakes;
mod options;
mod pattern;
mod preset;
mod selection;
mod setting;
mod spelling;
mod table;
mod verdict;
mod walk;
mod wildcard;

pub use cfg_loader;
pub use choices::{Jsx, Module, ModuleDetection, ModuleResolution, Target};
pub use options::CompilerOptions;
pub use preset::{tsconfig, tsconfig_for_version};
pub use setting::{Cause, Setting};
pub use verdict::Verdict;
