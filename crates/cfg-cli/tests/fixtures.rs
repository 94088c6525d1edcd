//! Runs `cfgx` on every case under `fixtures/cases`. `cargo xtask fixtures` regenerates what it
//! is compared with, and `CASE=heft/rig` in the environment picks cases by a part of their name.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, panic};

use anyhow::{Context, Result, anyhow, ensure};
use xtask::Case;

const CFGX: &str = env!("CARGO_BIN_EXE_cfgx");

#[test]
fn results_are_as_expected() -> Result<()> {
    for_each_case(|case| {
        let expected =
            case.expected().context("no expected results: run `cargo xtask fixtures`")?;
        let (folder, reference) = (case.unpack()?, case.answers.binding());
        let runs = case.invocations.iter();
        let actual = runs.map(|run| run.results(Path::new(CFGX), &folder, reference));
        let actual = actual.collect::<Result<String>>()?;
        ensure!(actual == expected, "expected:\n{expected}\nbut cfgx gave:\n{actual}");
        Ok(())
    })
}

#[test]
fn output_for_people_is_as_in_the_snapshots() -> Result<()> {
    for_each_case(|case| {
        let transcript = transcript(case)?;
        if transcript.is_empty() {
            return refuse_stale(&case.path.with_extension("snap"));
        }
        let name = case.path.file_stem().context("no name")?.to_string_lossy();
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path(case.path.parent().context("no folder")?);
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        // insta prints the difference and panics. The other cases should still be heard.
        let compare = || settings.bind(|| insta::assert_snapshot!(&*name, transcript));
        panic::catch_unwind(panic::AssertUnwindSafe(compare))
            .map_err(|_| anyhow!("the snapshot differs"))
    })
}

#[test]
fn every_snapshot_has_a_case() -> Result<()> {
    let snapshots = Case::snapshots(&cases_folder())?;
    let mut orphans = snapshots.iter().filter(|path| !path.with_extension("case").exists());
    orphans.try_for_each(|path| refuse_stale(path))
}

/// What a person sees, less the configs and statuses that the expected results already hold.
fn transcript(case: &Case) -> Result<String> {
    let folder = case.unpack()?;
    let mut parts = Vec::new();
    for run in &case.invocations {
        let output = folder.run(Command::new(CFGX).args(run.arguments()))?;
        ensure!(output.status <= 2, "`{run}` crashed:\n{}", output.stderr);
        let repeats = case.answers.binding().is_some()
            || matches!(run.arguments()[0].as_str(), "show" | "files");
        let seen = if repeats { output.stderr } else { output.stderr + &output.stdout };
        if !seen.is_empty() {
            parts.push(format!("{run}\n{}", folder.portable(&seen).replace("cfgx.exe", "cfgx")));
        }
    }
    Ok(parts.join("\n"))
}

fn refuse_stale(snapshot: &Path) -> Result<()> {
    if snapshot.exists() {
        let updating = env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always");
        ensure!(updating, "nothing prints what {} holds", snapshot.display());
        fs::remove_file(snapshot)?;
    }
    Ok(())
}

fn for_each_case(check: impl Fn(&Case) -> Result<()>) -> Result<()> {
    let filter = env::var("CASE").unwrap_or_default();
    let mut cases = Case::read_all(&cases_folder())?;
    cases.retain(|case| case.name.contains(&filter));
    ensure!(!cases.is_empty(), "no case's name contains `{filter}`");
    let failure = |case| check(case).err().map(|error| format!("--- {}: {error:#}", case.name));
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    let (failed, all) = (failures.len(), cases.len());
    ensure!(failed == 0, "{failed} of {all} cases failed\n\n{}", failures.join("\n"));
    Ok(())
}

fn cases_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/cases")
}
