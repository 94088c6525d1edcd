//! `cargo xtask bench`: `cfgx` beside its peers on generated inputs, as a Markdown table.

mod agreement;
mod keystroke;
mod measure;
mod monorepo;
mod node;
mod repository;
mod rows;
mod solutions;
mod table;
mod workload;

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::npm::Packages;
use crate::workspace::Workspace;
use rows::Row;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The rows to measure [default: all]
    rows: Vec<Row>,
    /// Measure this binary, and build no cfgx
    #[arg(long, value_name = "PATH")]
    cfgx: Option<PathBuf>,
    /// Build without optimisation, to try the benchmarks themselves
    #[arg(long)]
    debug: bool,
    /// Multiply the numbers of projects, paths, keys and elements
    #[arg(long, default_value = "1", value_name = "FACTOR")]
    scale: f64,
    /// How many times the contenders take turns
    #[arg(long, default_value = "5")]
    rounds: NonZeroUsize,
    /// Generate the inputs in this new or empty folder, and keep them for profiling
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
}

pub(crate) fn run(workspace: &Workspace, options: &Options) -> Result<()> {
    ensure!(options.scale > 0.0, "`--scale` must be above 0");
    let temporary = tempfile::Builder::new().prefix("cfgx-bench-").tempdir()?;
    let folder = std::path::absolute(options.keep.as_deref().unwrap_or(temporary.path()))?;
    fs::create_dir_all(&folder)?;
    ensure!(fs::read_dir(&folder)?.next().is_none(), "{} is not empty", folder.display());

    let bench = Bench { workspace, options, folder: &folder };
    let all = <Row as clap::ValueEnum>::value_variants();
    let mut lines = Vec::new();
    let rows = if options.rows.is_empty() { all } else { &options.rows };
    let outcome = rows.iter().try_for_each(|row| {
        lines.extend(row.measure(&bench).with_context(|| format!("in row {row:?}"))?);
        Ok(())
    });
    // The rows before a failure may have taken minutes.
    if !lines.is_empty() {
        let (rounds, cores) = (options.rounds, std::thread::available_parallelism()?);
        println!("{}\nMedians of {rounds} rounds, on {cores} cores.", table::render(&lines));
    }
    outcome
}

/// What every row needs. Programs are built or installed only for the rows that run them.
struct Bench<'a> {
    workspace: &'a Workspace,
    options: &'a Options,
    folder: &'a Path,
}

impl Bench<'_> {
    fn cfgx(&self) -> Result<PathBuf> {
        match &self.options.cfgx {
            Some(path) => Ok(std::path::absolute(path)?),
            None => self.workspace.build(&["--quiet", "--package=cfg-cli", self.profile()]),
        }
    }

    /// One of the programs in `xtask/peers`.
    fn peer(&self, name: &str) -> Result<PathBuf> {
        let manifest = "--manifest-path=xtask/peers/Cargo.toml";
        let selection = ["--quiet", manifest, "--bin", name, "--features", name, self.profile()];
        self.workspace.build(&selection)
    }

    fn npm(&self, name: &str) -> Result<Packages> {
        Packages::install(self.workspace, name)
    }

    fn profile(&self) -> &'static str {
        if self.options.debug { "--profile=dev" } else { "--profile=release" }
    }

    fn scaled(&self, count: usize) -> usize {
        (count as f64 * self.options.scale).ceil() as usize
    }

    /// The folder for a kind and size of input, which `generate` fills on first use.
    fn inputs(
        &self,
        kind: &str,
        size: usize,
        generate: impl FnOnce(&Path, usize) -> Result<()>,
    ) -> Result<PathBuf> {
        let folder = self.folder.join(format!("{kind}-{size}"));
        if !folder.exists() {
            fs::create_dir(&folder)?;
            generate(&folder, size).with_context(|| format!("generating {}", folder.display()))?;
        }
        Ok(folder)
    }
}
