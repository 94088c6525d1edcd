//! The command line.

use clap::{Parser, Subcommand};

use crate::check::CheckArgs;
use crate::edit::{EditArgs, SetArgs};
use crate::explain::ExplainArgs;
use crate::files::FilesArgs;
use crate::lsp::LspArgs;
use crate::matching::MatchArgs;
use crate::show::ShowArgs;
use crate::tsconfig::sources::SourcesArgs;
use crate::which::WhichArgs;

const EXAMPLES: &str = "\
Examples:
  cfgx check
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
    /// Exit with 1 if there is any warning
    #[arg(long, global = true)]
    pub(crate) deny_warnings: bool,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print the merged config
    #[command(
        after_help = "Examples:\n  cfgx show tsconfig.json\n  cfgx show --spec tool.spec.json --format jsonl apps/*"
    )]
    Show(ShowArgs),
    /// Report the faults of every config in a repository, or of those named
    #[command(
        after_help = "Examples:\n  cfgx check\n  cfgx check --recursive apps libraries --format github\n  cfgx check --preset heft --schema heft.schema.json apps/*\n  git -c core.quotePath=false ls-files '*tsconfig.json' | cfgx check --paths-from -"
    )]
    Check(CheckArgs),
    /// Tell where each value came from, and what it overrode
    #[command(
        after_help = "Examples:\n  cfgx explain apps/web\n  cfgx explain tsconfig.json /compilerOptions/strict"
    )]
    Explain(ExplainArgs),
    /// List the files behind a config, one a line
    #[command(after_help = "Example:\n  cfgx files tsconfig.json")]
    Files(FilesArgs),
    /// List the source files that each tsconfig takes, in the compiler's order
    #[command(after_help = "Example:\n  cfgx sources tsconfig.app.json")]
    Sources(SourcesArgs),
    /// Name the config that applies to each source file
    #[command(
        after_help = "Examples:\n  cfgx which --why src/main.ts\n  cfgx which --spec tool.spec.json src/*.js"
    )]
    Which(WhichArgs),
    /// Give each path's status and config under a config array
    #[command(
        after_help = "Examples:\n  cfgx match lint.json src/main.ts dist/ --why\n  cfgx match --at /overrides tool.json README.md"
    )]
    Match(MatchArgs),
    /// Change one merged value, and keep the rest of the config and of its file as they are
    #[command(
        after_help = "Examples:\n  cfgx set tsconfig.json compilerOptions.strict true\n  cfgx set --dry-run --at-origin app.yaml /plugins/- lint"
    )]
    Set(SetArgs),
    /// Remove one merged value, even if it is inherited
    #[command(after_help = "Example:\n  cfgx unset tsconfig.json compilerOptions.outDir")]
    Unset(EditArgs),
    /// Serve an editor: diagnostics, provenance on hover, definitions and quick fixes
    #[command(after_help = "Examples:\n  cfgx lsp\n  cfgx lsp --spec tool.spec.json")]
    Lsp(LspArgs),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  cfgx completions bash > ~/.local/share/bash-completion/completions/cfgx"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
