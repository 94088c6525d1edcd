//! `show`.

use std::path::{Path, PathBuf};

use cfg_loader::{Node, printable};
use cfg_tsconfig::CompilerOptions;

use crate::batch::{self, Outcome};
use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::inputs::Inputs;
use crate::options::{BatchOptions, DialectArgs, Subject};
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct ShowArgs {
    /// Config files or project folders
    #[arg(value_name = "PATH", required_unless_present = "paths_from")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    subject: Subject,
    /// Go on past errors: report them all, and print all that can still be known
    #[arg(long)]
    partial: bool,
    /// Add the options of a tsconfig that the compiler works out from the others
    #[arg(long)]
    effective: bool,
    #[command(flatten)]
    dialect: DialectArgs,
    #[command(flatten)]
    batch: BatchOptions,
    /// Write for people, one plain config, or one JSON record for each input
    #[arg(long, default_value = "human")]
    format: ShowFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum ShowFormat {
    Human,
    Json,
    Jsonl,
}

pub(crate) fn run(args: &ShowArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let loaders = Loaders::new(&args.dialect, terminal.working_folder())?;
    let inputs = Inputs::read(&args.paths, args.batch.paths_from.as_deref())?;
    let paths = inputs.paths();
    if args.format == ShowFormat::Json && paths.len() != 1 {
        return Err(Failure::Usage("`--format json` prints one config; for many, use `jsonl`"));
    }
    if args.effective && !paths.iter().all(|path| loaders.is_tsconfig(path, args.subject)) {
        return Err(Failure::Usage(
            "`--effective` is for tsconfigs; for one with another name, pass `--preset tsconfig`",
        ));
    }
    let has_headings =
        args.format == ShowFormat::Human && (paths.len() > 1 || args.batch.paths_from.is_some());
    let work = |input: &Path| {
        let loaded = match args.partial {
            true => loaders.load_partial(input, args.subject),
            false => loaders.load(input, args.subject),
        };
        let (status, has_warnings) = (loaded.status, !loaded.warnings.is_empty());
        let tree = loaded.config.as_ref().map(|config| match args.effective {
            true => CompilerOptions::of(config).effective_config(),
            false => config.tree().clone(),
        });
        if args.format == ShowFormat::Jsonl {
            let output = loaded.record(input, tree.as_ref())?;
            return Ok(Outcome { status, has_warnings, output, diagnostics: Vec::new() });
        }
        let mut output = String::new();
        if let Some(tree) = &tree {
            if has_headings {
                output = format!("// {}\n", printable(&input.to_string_lossy()));
            }
            output += &pretty(tree);
        }
        Ok(Outcome { status, has_warnings, output, diagnostics: loaded.into_diagnostics() })
    };
    batch::run(&paths, &args.batch, terminal, work, batch::report_once())
}

fn pretty(tree: &Node) -> String {
    format!("{tree:#}").lines().map(|line| printable(line) + "\n").collect()
}
