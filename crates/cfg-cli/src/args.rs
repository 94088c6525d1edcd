//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Parser, Subcommand, ValueEnum};

use crate::matching::MatchArgs;

const EXAMPLES: &str = "\
Examples:
  cfgx show tsconfig.json
  cfgx explain tsconfig.json /compilerOptions/strict
  cfgx check --preset heft apps/* libraries/*
  cfgx show --rules '{\"overrides\": \"merge\"}' .prettierrc.yaml
  git -c core.quotePath=false ls-files | cfgx match lint.json --paths-from -

The exit status is 0 if every input loaded, 1 if any was missing or invalid, and 2 for wrong usage.";

/// Shows a config with all that it inherits, and tells why each setting has its value.
#[derive(Debug, Parser)]
#[command(name = "cfgx", version, after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print the merged config
    #[command(
        after_help = "Examples:\n  cfgx show tsconfig.json\n  cfgx show --spec tool.spec.json --format jsonl apps/*"
    )]
    Show(BatchArgs),
    /// Load and validate, and print only diagnostics and a summary
    #[command(
        after_help = "Examples:\n  cfgx check --preset heft --schema heft.schema.json apps/*\n  git -c core.quotePath=false ls-files '*tsconfig.json' | cfgx check --paths-from -"
    )]
    Check(BatchArgs),
    /// Tell where each value came from, and what it overrode
    #[command(
        after_help = "Examples:\n  cfgx explain apps/web\n  cfgx explain tsconfig.json /compilerOptions/strict"
    )]
    Explain(ExplainArgs),
    /// List the files behind a config, one a line
    #[command(after_help = "Example:\n  cfgx files tsconfig.json")]
    Files(FilesArgs),
    /// Give each path's status and config under a config array
    #[command(
        after_help = "Examples:\n  cfgx match lint.json src/main.ts dist/ --why\n  cfgx match --at /overrides tool.json README.md"
    )]
    Match(MatchArgs),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  cfgx completions bash > ~/.local/share/bash-completion/completions/cfgx"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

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

#[derive(Debug, clap::Args)]
pub(crate) struct BatchArgs {
    /// Config files or project folders
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    pub(crate) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) dialect: DialectArgs,
    /// Read more paths from this file, one a line, or with - from standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) paths_from: Option<PathBuf>,
    /// Write for people, or one JSON record for each input
    #[arg(long, default_value = "human")]
    pub(crate) format: RecordFormat,
    /// Load on this many threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum RecordFormat {
    Human,
    Jsonl,
}

#[derive(Debug, clap::Args)]
pub(crate) struct ExplainArgs {
    /// A config file or a project folder
    pub(crate) path: PathBuf,
    /// The JSON Pointer of one value, such as /compilerOptions/strict
    pub(crate) pointer: Option<String>,
    #[command(flatten)]
    pub(crate) dialect: DialectArgs,
    /// Write for people, or a JSON array with an entry for each value
    #[arg(long, default_value = "human")]
    pub(crate) format: ExplainFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum ExplainFormat {
    Human,
    Json,
}

#[derive(Debug, clap::Args)]
pub(crate) struct FilesArgs {
    /// A config file or a project folder
    pub(crate) path: PathBuf,
    #[command(flatten)]
    pub(crate) dialect: DialectArgs,
}
