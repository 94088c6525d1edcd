//! `cargo xtask npm`: the npm package, from `crates/cfg-node`. Building it needs no Node.js.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, OS};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::process::Run;
use crate::workspace::Workspace;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Build without optimisation, for tests
    #[arg(long)]
    debug: bool,
}

pub(crate) fn run(workspace: &Workspace, options: &Options) -> Result<()> {
    println!("{}", build(workspace, options.debug)?.display());
    Ok(())
}

/// Builds the package for this platform, and returns its folder.
pub(crate) fn build(workspace: &Workspace, debug: bool) -> Result<PathBuf> {
    let source = workspace.root.join("crates/cfg-node");
    check_version(workspace, &source.join("js/package.json"))?;

    let (profile, output) = if debug { ("dev", "debug") } else { ("release", "release") };
    let mut build = workspace.cargo();
    build.args(["build", "--package=cfg-node", "--profile", profile]);
    build.arg("--target-dir").arg(&workspace.target).run()?;

    // Removed, not overwritten: a running Node.js may have the old library mapped.
    let folder = workspace.target.join("npm/cfg-loader");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    copy_folder(&source.join("js"), &folder)?;
    for name in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
        fs::copy(source.join(name), folder.join(name))?;
    }
    let library = workspace.target.join(output).join(format!("{DLL_PREFIX}cfg_node{DLL_SUFFIX}"));
    fs::copy(&library, folder.join(format!("cfg-loader.{}.node", platform())))
        .with_context(|| format!("copying {}", library.display()))?;
    Ok(folder)
}

fn check_version(workspace: &Workspace, manifest: &Path) -> Result<()> {
    let written: Value = serde_json::from_slice(&fs::read(manifest)?)?;
    let binding = workspace.packages.iter().find(|package| package.name == "cfg-node");
    let version = &binding.context("the workspace has no cfg-node")?.version;
    ensure!(written["version"] == *version, "{} must have version {version}", manifest.display());
    Ok(())
}

/// Node's `process.platform` and `process.arch`, by which the package finds its library.
fn platform() -> String {
    let system = match OS {
        "macos" => "darwin",
        "windows" => "win32",
        "illumos" | "solaris" => "sunos",
        same => same,
    };
    let processor = match ARCH {
        "aarch64" => "arm64",
        "loongarch64" => "loong64",
        "powerpc64" => "ppc64",
        "x86" => "ia32",
        "x86_64" => "x64",
        same => same,
    };
    format!("{system}-{processor}")
}

pub(crate) fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()))?;
        } else {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}
