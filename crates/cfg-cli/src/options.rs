//! The options that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use cfg_check::Preset;
use cfg_loader::Assignment;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

/// Which loader to use.
#[derive(Debug, clap::Args)]
pub(crate) struct DialectArgs {
    /// Load as this tool does [default: chosen by the file's name]
    #[arg(long, value_parser = preset_parser(), conflicts_with_all = ["spec", "rules"])]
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
    /// Set one value over all that is loaded, as in server.port=81; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub(crate) assignments: Vec<Assignment>,
    /// Evaluate .js, .cjs and .mjs configs with node, which runs their code
    #[arg(long)]
    pub(crate) allow_js: bool,
    #[command(flatten)]
    pub(crate) extensions: Extensions,
}

/// The kinds of file that a tsconfig takes beside the compiler's own.
#[derive(Debug, clap::Args)]
pub(crate) struct Extensions {
    /// Let a tsconfig's patterns take files with this ending too, such as .vue; may be repeated
    #[arg(long = "extension", value_name = "ENDING")]
    pub(crate) endings: Vec<String>,
}

fn preset_parser() -> impl TypedValueParser<Value = Preset> {
    PossibleValuesParser::new(Preset::ALL.iter().map(|preset| preset.name())).try_map(|name| {
        Preset::ALL.iter().copied().find(|preset| preset.name() == name).ok_or("no such preset")
    })
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum RecordFormat {
    Human,
    Jsonl,
}

/// What a command that takes many paths has beside them.
#[derive(Debug, clap::Args)]
pub(crate) struct BatchOptions {
    /// Read more paths from this file, one a line, or with - from standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) paths_from: Option<PathBuf>,
    /// Work on this many threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
}

/// What a PATH stands for.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct Subject {
    /// Take PATH as a source file, which need not exist, and use the config that applies to it
    #[arg(long = "for", id = "for_file")]
    pub(crate) is_source: bool,
}
