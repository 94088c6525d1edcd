//! The options that several commands share.

use std::path::PathBuf;

use clap::ValueEnum;

/// Which loader to use.
#[derive(Debug, clap::Args)]
pub(crate) struct DialectArgs {
    /// Load as this tool does [default: chosen by the file's name]
    #[arg(long, conflicts_with_all = ["spec", "rules"])]
    pub(crate) preset: Option<Preset>,
    /// Load as this file describes, in Heft's option names
    #[arg(long, value_name = "FILE", conflicts_with = "rules")]
    pub(crate) spec: Option<PathBuf>,
    /// Merge by this table of patterns and rules, as @topoconfig/extends does
    #[arg(long, value_name = "JSON")]
    pub(crate) rules: Option<String>,
    /// Validate the merged config by this JSON Schema
    #[arg(long, value_name = "FILE")]
    pub(crate) schema: Option<PathBuf>,
    /// Evaluate .js, .cjs and .mjs configs with node, which runs their code
    #[arg(long)]
    pub(crate) allow_js: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Preset {
    Heft,
    Tsconfig,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum RecordFormat {
    Human,
    Jsonl,
}
