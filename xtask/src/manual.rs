//! Compiles and runs the Rust examples of the README and the manual, as doctests.

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/architecture.md")]
mod architecture {}

#[doc = include_str!("../../docs/writing-configs.md")]
mod writing_configs {}

#[doc = include_str!("../../docs/heft.md")]
mod heft {}

#[doc = include_str!("../../docs/tsconfig.md")]
mod tsconfig {}

#[doc = include_str!("../../docs/rule-tables.md")]
mod rule_tables {}

#[doc = include_str!("../../docs/config-arrays.md")]
mod config_arrays {}

#[doc = include_str!("../../docs/command.md")]
mod command {}

#[doc = include_str!("../../docs/library.md")]
mod library {}

#[doc = include_str!("../../docs/errors.md")]
mod errors {}

#[doc = include_str!("../../docs/from-heft-config-file.md")]
mod from_heft_config_file {}

#[doc = include_str!("../../docs/performance.md")]
mod performance {}

#[doc = include_str!("../../docs/contributing.md")]
mod contributing {}

#[doc = include_str!("../../docs/from-other-loaders.md")]
mod from_other_loaders {}

#[doc = include_str!("../../docs/packages.md")]
mod packages {}

#[doc = include_str!("../../docs/schemas.md")]
mod schemas {}

#[doc = include_str!("../../docs/typed-values.md")]
mod typed_values {}

#[doc = include_str!("../../docs/whole-configuration.md")]
mod whole_configuration {}

#[doc = include_str!("../../docs/changelog.md")]
mod changelog {}

#[doc = include_str!("../../docs/checking.md")]
mod checking {}

#[doc = include_str!("../../docs/editing.md")]
mod editing {}

#[doc = include_str!("../../docs/editors.md")]
mod editors {}

#[doc = include_str!("../../docs/tsconfig-merging.md")]
mod tsconfig_merging {}

#[doc = include_str!("../../docs/porting-to-rust.md")]
mod porting_to_rust {}

#[doc = include_str!("../../docs/specs.md")]
mod specs {}
