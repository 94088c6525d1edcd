//! Pinned npm packages, installed under `target/` beside a copy of the scripts that import them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::process::Run;
use crate::workspace::Workspace;

pub(crate) struct Packages {
    folder: PathBuf,
}

impl Packages {
    /// Copies `xtask/js/<name>`, and installs its package.json unless that was done before.
    pub(crate) fn install(workspace: &Workspace, name: &str) -> Result<Self> {
        let folder = workspace.scratch(name);
        fs::create_dir_all(&folder)?;
        for file in fs::read_dir(workspace.root.join("xtask/js").join(name))? {
            let file = file?;
            fs::copy(file.path(), folder.join(file.file_name()))?;
        }
        let wanted = fs::read(folder.join("package.json"))?;
        let stamp = folder.join("node_modules/.installed");
        if !fs::read(&stamp).is_ok_and(|installed| installed == wanted) {
            eprintln!("installing npm packages in {}", folder.display());
            Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" })
                .args(["install", "--ignore-scripts", "--legacy-peer-deps", "--no-package-lock"])
                .args(["--no-audit", "--no-fund", "--loglevel=error"])
                .current_dir(&folder)
                .stdout(std::io::stderr())
                .run()
                .context("this task needs Node.js 20 or later, and npm")?;
            fs::write(stamp, wanted)?;
        }
        Ok(Self { folder })
    }

    /// Node.js, running one of the scripts.
    pub(crate) fn script(&self, name: &str) -> Command {
        let mut command = Command::new("node");
        command.arg(self.folder.join(name));
        command
    }

    /// A package's name and installed version.
    pub(crate) fn label(&self, package: &str) -> Result<String> {
        let manifest = self.folder.join("node_modules").join(package).join("package.json");
        Ok(format!("{package} {}", version(&manifest)?))
    }
}

fn version(manifest: &Path) -> Result<String> {
    let read = || -> Option<String> {
        let manifest: Value = serde_json::from_slice(&fs::read(manifest).ok()?).ok()?;
        Some(manifest["version"].as_str()?.to_owned())
    };
    read().with_context(|| format!("no version in {}", manifest.display()))
}
