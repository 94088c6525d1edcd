//! `cargo xtask fixtures`: regenerates the cases' expected results, then the insta snapshots.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use xtask::{Answers, Case, Folder, Invocation, Json, Reference};

use crate::npm::Packages;
use crate::process::Run;
use crate::workspace::Workspace;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Change nothing, and fail if anything would change
    #[arg(long)]
    check: bool,
    /// Regenerate only the expected results of cases whose name contains this, such as `heft/rig`
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
}

pub(crate) fn run(workspace: &Workspace, options: &Options) -> Result<()> {
    let mut cases = Case::read_all(&workspace.root.join("fixtures/cases"))?;
    cases.retain(|case| case.name.contains(&options.filter));
    ensure!(!cases.is_empty(), "no case's name contains `{}`", options.filter);
    let references = Packages::install(workspace, "references")?;
    let cfgx = workspace.build(&["--package=cfg-cli"])?;

    let mut changed = 0;
    for case in &cases {
        let text = regenerate(case, &references, &cfgx).with_context(|| case.name.clone())?;
        if text == fs::read_to_string(&case.path)? {
            continue;
        }
        changed += 1;
        if options.check {
            eprintln!("out of date: {}", case.name);
        } else {
            eprintln!("updated: {}", case.name);
            fs::write(&case.path, text)?;
        }
    }
    ensure!(
        !options.check || changed == 0,
        "{changed} of {} cases would change: run `cargo xtask fixtures`",
        cases.len()
    );
    snapshots(workspace, options.check)?;
    eprintln!("{} cases and the snapshots are up to date", cases.len());
    Ok(())
}

fn regenerate(case: &Case, references: &Packages, cfgx: &Path) -> Result<String> {
    let folder = case.unpack()?;
    let section = |title: String, results: &dyn Fn(&Invocation) -> Result<String>| {
        case.invocations.iter().map(results).collect::<Result<String>>().map(|body| (title, body))
    };
    let ours = || section("expected, from cfgx".into(), &|run| run.results(cfgx, &folder, None));
    let sections = match case.answers {
        Answers::Ours => vec![ours()?],
        Answers::Reference(reference) => {
            let title = format!("expected, from {}", references.label(reference.package)?);
            vec![section(title, &|run| ask(references, reference, run, &folder))?]
        }
        Answers::OursUnlike(reference) => {
            let title = format!("for comparison, from {}", references.label(reference.package)?);
            let theirs = section(title, &|run| {
                let theirs = ask(references, reference, run, &folder)?;
                let ours = run.results(cfgx, &folder, Some(reference))?;
                let agree = theirs.lines().filter(|line| !line.starts_with('#')).eq(ours.lines());
                ensure!(!agree, "`{run}` is said to differ from {}, and does not", reference.name);
                Ok(theirs)
            })?;
            vec![ours()?, theirs]
        }
    };
    Ok(case.with_sections(&sections))
}

/// The reference's results for a `cfgx` command, with the reason for each error as a comment.
fn ask(scripts: &Packages, reference: Reference, run: &Invocation, at: &Folder) -> Result<String> {
    let output = at.run(scripts.script("answer.mjs").arg(reference.name).args(run.arguments()))?;
    ensure!(output.status == 0, "{} cannot answer `{run}`:\n{}", reference.name, output.stderr);
    let (mut lines, mut status) = (Vec::new(), 0);
    for record in at.records(&output.stdout)? {
        if let Some(reason) = record.get("reason").and_then(Json::as_str) {
            lines.push(format!("# {}", reason.lines().next().unwrap_or_default().trim_end()));
        }
        if matches!(record.get("status").and_then(Json::as_str), Some("error" | "missing")) {
            status = 1;
        }
        // An error with no input is about the whole command, for which `cfgx` prints no record.
        if record.get("input").is_some() {
            lines.push(reference.comparable(&record).to_string());
        }
    }
    Ok(run.text(lines, status))
}

/// Runs the tests of every package that has snapshots. The output that the manual shows is one.
fn snapshots(workspace: &Workspace, check: bool) -> Result<()> {
    let mut test = workspace.cargo();
    test.args(["test", "--quiet", "--tests", "--all-features", "--no-fail-fast"]);
    for package in workspace.packages.iter().filter(|package| package.depends_on("insta")) {
        test.args(["--package", &package.name]);
    }
    test.env("INSTA_UPDATE", if check { "no" } else { "always" }).env_remove("INSTA_FORCE_PASS");
    if check {
        test.env_remove("UPDATE_MANUAL");
    } else {
        test.env("UPDATE_MANUAL", "1");
    }
    test.run().context("the tests that hold snapshots failed")
}
