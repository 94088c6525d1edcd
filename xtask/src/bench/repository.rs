//! `cfgx check` with no path, beside a program that only lists the same files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::measure::Measure::{Printed, WholeProcess};
use super::measure::medians;
use super::table::{Line, count};
use super::{Bench, monorepo};
use crate::process::Run;

const PROJECTS: usize = 5_000;
const FILES_PER_PROJECT: usize = 50;
const FOLDERS: [&str; 6] = ["src", "src/api", "src/model", "src/ui", "src/ui/forms", "test"];
const RIPGREP: &str = "15.1.0";

pub(super) fn measure(bench: &Bench) -> Result<Vec<Line>> {
    let size = bench.scaled(PROJECTS);
    let template = bench.workspace.root.join("xtask/monorepo");
    let root = bench.inputs("repository", size, |root, size| generate(&template, root, size))?;
    let in_root = |program: &Path, arguments: &[&str]| {
        let mut command = Command::new(program);
        command.current_dir(&root).args(arguments).env_remove("RIPGREP_CONFIG_PATH");
        command
    };
    let (cfgx, rg) = (bench.cfgx()?, ripgrep(bench)?);
    check_records(&in_root(&cfgx, &["check", "--format=jsonl"]).read()?, size)?;
    let files = in_root(&rg, &["--files"]).read()?.lines().count();
    let version = in_root(&rg, &["--version"]).read()?;

    let mut launcher = in_root(&bench.peer("peak-memory")?, &[]);
    launcher.arg(&cfgx).arg("check");
    let measures = [
        WholeProcess(in_root(&cfgx, &["check"])),
        WholeProcess(in_root(&rg, &["--files"])),
        Printed(launcher),
    ];
    let [ours, theirs, bytes] = medians(bench.options.rounds, measures)?;
    let work = format!("`cfgx check` of {} projects among {} files", count(size), count(files));
    let version: Vec<_> = version.split_whitespace().take(2).collect();
    let peer = format!("{}, `rg --files`", version.join(" "));
    Ok(vec![
        Line::speed(&work, &peer, [ours, theirs], 0.5),
        Line::peak_memory(&format!("peak memory of {work}"), bytes, 100.0),
    ])
}

/// The monorepo of the other rows, with Heft installed at its top, and sources in each project.
fn generate(template: &Path, root: &Path, projects: usize) -> Result<()> {
    monorepo::generate(template, root, projects)?;
    fs::create_dir(root.join(".git"))?;
    fs::write(root.join(".gitignore"), "node_modules/\nlib/\ntemp/\n*.log\n*.tsbuildinfo\n")?;
    let heft = root.join("node_modules/@rushstack/heft");
    let schemas = heft.join("lib-commonjs/schemas");
    fs::create_dir_all(&schemas)?;
    fs::write(heft.join("package.json"), r#"{"name": "@rushstack/heft", "version": "1.0.0"}"#)?;
    fs::copy(root.join(monorepo::SCHEMA), schemas.join("heft.schema.json"))?;
    for project in fs::read_to_string(root.join(monorepo::PROJECTS))?.lines() {
        let project = root.join(project);
        for folder in FOLDERS {
            fs::create_dir_all(project.join(folder))?;
        }
        // The rest are package.json, tsconfig.json and config/rig.json.
        for index in 0..FILES_PER_PROJECT - 3 {
            let folder = project.join(FOLDERS[index % FOLDERS.len()]);
            fs::write(folder.join(format!("module-{index}.ts")), "")?;
        }
    }
    Ok(())
}

/// A check that skipped work would be fast for nothing.
fn check_records(records: &str, projects: usize) -> Result<()> {
    let records = records.lines().map(serde_json::from_str).collect::<Result<Vec<Value>, _>>()?;
    for preset in ["heft", "tsconfig"] {
        let in_full = records.iter().filter(|record| {
            let is_project = record["input"].as_str().is_some_and(|it| it.contains("project-"));
            is_project && record["preset"] == preset && record.get("notes").is_none()
        });
        let checked = in_full.count();
        ensure!(checked == projects, "{checked} of {projects} `{preset}` configs were checked");
    }
    Ok(())
}

/// The one on the `PATH`, or else one that Cargo builds.
fn ripgrep(bench: &Bench) -> Result<PathBuf> {
    if Command::new("rg").arg("--version").output().is_ok() {
        return Ok("rg".into());
    }
    let folder = bench.workspace.scratch("ripgrep");
    let mut install = bench.workspace.cargo();
    install.args(["install", "--quiet", "--locked", "ripgrep", "--version", RIPGREP, "--root"]);
    install.arg(&folder).run()?;
    Ok(folder.join("bin/rg"))
}
