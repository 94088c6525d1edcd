//! The checkout as Cargo describes it, and Cargo commands in it.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::process::Run;

#[derive(Deserialize)]
pub(crate) struct Workspace {
    #[serde(rename = "workspace_root")]
    pub(crate) root: PathBuf,
    #[serde(rename = "target_directory")]
    pub(crate) target: PathBuf,
    pub(crate) packages: Vec<Package>,
}

#[derive(Deserialize)]
pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) version: String,
    /// The registries that it may go to, where `None` is any.
    publish: Option<Vec<String>>,
    dependencies: Vec<Dependency>,
}

#[derive(Deserialize)]
struct Dependency {
    name: String,
}

impl Workspace {
    pub(crate) fn find() -> Result<Self> {
        let metadata = cargo().args(["metadata", "--no-deps", "--format-version=1"]).read()?;
        Ok(serde_json::from_str(&metadata)?)
    }

    /// Cargo, run at the root.
    pub(crate) fn cargo(&self) -> Command {
        let mut command = cargo();
        command.current_dir(&self.root);
        command
    }

    /// Runs `cargo build` with arguments that select one binary, and returns that.
    pub(crate) fn build(&self, arguments: &[&str]) -> Result<PathBuf> {
        #[derive(Deserialize)]
        struct Message {
            executable: Option<PathBuf>,
        }

        let mut build = self.cargo();
        build.args(["build", "--message-format=json-render-diagnostics"]).args(arguments);
        let messages = build.arg("--target-dir").arg(&self.target).read()?;
        let executable = |line| serde_json::from_str::<Message>(line).ok()?.executable;
        messages.lines().rev().find_map(executable).context("Cargo built no binary")
    }

    /// A place under `target/` for what a task downloads or generates.
    pub(crate) fn scratch(&self, name: &str) -> PathBuf {
        self.target.join("xtask").join(name)
    }
}

impl Package {
    pub(crate) fn is_published(&self) -> bool {
        self.publish.as_ref().is_none_or(|registries| !registries.is_empty())
    }

    pub(crate) fn depends_on(&self, name: &str) -> bool {
        self.dependencies.iter().any(|dependency| dependency.name == name)
    }
}

pub(crate) fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}
