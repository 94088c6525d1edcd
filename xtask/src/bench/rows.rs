//! What is measured, beside what, and to which target.
//!
//! `cfgx` is timed as a whole process. A peer that is a library is timed on its loop alone.

use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::measure::Measure::{Printed, WholeProcess};
use super::measure::{Measure, medians};
use super::table::{Line, count};
use super::workload::{ARRAY_ENTRIES, Workload};
use super::{Bench, agreement, node};
use crate::process::Run;

const PROJECTS: usize = 5_000;
const PATHS: usize = 100_000;
const SOURCE_FILES: usize = 50_000;
const KEYS: usize = 1_000;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(super) enum Row {
    /// Rigged projects, validated, beside @rushstack/heft-config-file
    Heft,
    /// tsconfigs, beside get-tsconfig
    Tsconfig,
    /// tsconfigs on one thread, beside oxc_resolver
    Oxc,
    /// The files of tsconfigs, beside the compiler's API
    Sources,
    /// The tsconfig of each source file, beside tsconfck
    Which,
    /// Prettier's options for each source file, beside its `resolveConfig`
    Prettier,
    /// `cfgx check` of a whole repository, beside `rg --files`
    Repository,
    /// Paths against a config array, beside @eslint/config-array
    Array,
    /// One tsconfig, beside TypeScript 7's native `tsc --showConfig`
    Startup,
    /// Rigged projects from Node.js: the npm package beside @rushstack/heft-config-file
    Node,
    /// `require` and one load, beside the same
    NodeStartup,
    /// A keystroke in `cfgx lsp`, in the parent of 50 open configs, beside a cold load of them
    Keystroke,
    /// Merging two values, beside Figment
    Merge,
    /// Defaults, a file and variables into a struct, beside Figment
    Layers,
    /// Time and memory for ten times the projects, source files, paths, keys and array elements
    Scaling,
    /// Peak memory of checking the rigged projects
    Memory,
}

impl Row {
    pub(super) fn measure(self, bench: &Bench) -> Result<Vec<Line>> {
        Ok(match self {
            Self::Heft => vec![heft(bench)?],
            Self::Tsconfig => vec![tsconfig(bench)?],
            Self::Oxc => vec![oxc(bench)?],
            Self::Sources => {
                vec![source_files(bench, "`sources` among", Workload::sources, "typescript", 8.0)?]
            }
            Self::Which => {
                vec![source_files(bench, "`which` of", Workload::owners, "tsconfck", 25.0)?]
            }
            Self::Prettier => vec![source_files(
                bench,
                "Prettier's options for",
                Workload::prettier,
                "prettier",
                20.0,
            )?],
            Self::Repository => super::repository::measure(bench)?,
            Self::Array => vec![array(bench)?],
            Self::Startup => vec![startup(bench)?],
            Self::Node => node::projects(bench, PROJECTS)?,
            Self::NodeStartup => vec![node::startup(bench)?],
            Self::Keystroke => super::keystroke::lines(bench)?,
            Self::Merge => vec![merge(bench)?],
            Self::Layers => vec![layers(bench)?],
            Self::Scaling => vec![
                growth(bench, "projects", 2_000, Workload::projects)?,
                growth(bench, "files, `sources`", 10_000, Workload::sources)?,
                growth(bench, "files, `which`", 10_000, Workload::owners)?,
                growth(bench, "paths", 100_000, Workload::paths)?,
                growth(bench, "keys", 20_000, Workload::keys)?,
                growth(bench, "array elements", 50_000, Workload::elements)?,
            ],
            Self::Memory => vec![memory(bench)?],
        })
    }
}

fn heft(bench: &Bench) -> Result<Line> {
    let size = bench.scaled(PROJECTS);
    let times = beside_script(bench, &Workload::projects(bench, size)?, "heft", agreement::whole)?;
    let peer = bench.npm("references")?.label("@rushstack/heft-config-file")?;
    Ok(Line::speed(&format!("{} rigged projects, validated", count(size)), &peer, times, 40.0))
}

fn tsconfig(bench: &Bench) -> Result<Line> {
    let size = bench.scaled(PROJECTS);
    let work = Workload::tsconfigs(bench, size)?;
    let meaning = |record: &Value| agreement::tsconfig(&work.folder, record);
    let times = beside_script(bench, &work, "get-tsconfig", meaning)?;
    let peer = bench.npm("references")?.label("get-tsconfig")?;
    Ok(Line::speed(&format!("{} tsconfigs", count(size)), &peer, times, 9.0))
}

fn oxc(bench: &Bench) -> Result<Line> {
    let size = bench.scaled(PROJECTS);
    let (work, program) = (Workload::tsconfigs(bench, size)?, bench.peer("resolve-tsconfig")?);
    let sample = work.sample()?;
    let theirs = command(&program, &work.folder, &["show", sample.list]).read()?;
    let meaning = |record: &Value| agreement::tsconfig(&work.folder, record);
    agreement::check(&records(bench, &sample)?, &theirs, meaning)?;

    let mut ours = cfgx(bench, &work)?;
    ours.arg("--jobs=1");
    let theirs = command(&program, &work.folder, &["time", work.list]);
    let times = medians(bench.options.rounds, [WholeProcess(ours), Printed(theirs)])?;
    let title = format!("{} tsconfigs, on one thread", count(size));
    Ok(Line::speed(&title, "oxc_resolver 11, `resolve_tsconfig`", times, 1.5))
}

/// Work on source files, beside the npm package that has a script of its name.
fn source_files(
    bench: &Bench,
    what: &str,
    workload: fn(&Bench, usize) -> Result<Workload>,
    package: &str,
    target: f64,
) -> Result<Line> {
    let size = bench.scaled(SOURCE_FILES);
    let times = beside_script(bench, &workload(bench, size)?, package, agreement::whole)?;
    let peer = bench.npm("references")?.label(package)?;
    Ok(Line::speed(&format!("{what} {} files", count(size)), &peer, times, target))
}

fn array(bench: &Bench) -> Result<Line> {
    let size = bench.scaled(PATHS);
    let work = Workload::paths(bench, size)?;
    let times = beside_script(bench, &work, "config-array", agreement::whole)?;
    let peer = bench.npm("references")?.label("@eslint/config-array")?;
    let title = format!("{} paths against {ARRAY_ENTRIES} entries", count(size));
    Ok(Line::speed(&title, &peer, times, 30.0))
}

fn startup(bench: &Bench) -> Result<Line> {
    let (work, packages) = (Workload::tsconfigs(bench, 1)?, bench.npm("typescript-native")?);
    let list = fs::read_to_string(work.folder.join(work.list))?;
    let input = list.trim_end();
    // The compiler refuses a project that has no source file.
    let sources = work.folder.join(input).with_file_name("src");
    fs::create_dir_all(&sources)?;
    fs::write(sources.join("index.ts"), "export {};\n")?;

    let tsc = packages.script("locate.mjs").read()?;
    let mut theirs = command(tsc.trim_end().as_ref(), &work.folder, &["--showConfig", "-p", input]);
    let config: Value = serde_json::from_str(&theirs.read()?)?;
    let record = json!({"input": input, "config": config}).to_string();
    let meaning = |record: &Value| agreement::tsconfig(&work.folder, record);
    agreement::check(&records(bench, &work.sample()?)?, &record, meaning)?;

    // One run is so short that it takes many to steady the median.
    let rounds = bench.options.rounds.saturating_mul(const { NonZeroUsize::new(20).unwrap() });
    let ours = command(&bench.cfgx()?, &work.folder, &["show", input]);
    let times = medians(rounds, [WholeProcess(ours), WholeProcess(theirs)])?;
    let peer = format!("{}, `tsc --showConfig`", packages.label("typescript")?);
    Ok(Line::speed("one tsconfig, whole process", &peer, times, 3.0))
}

fn merge(bench: &Bench) -> Result<Line> {
    let size = bench.scaled(KEYS);
    let (work, program) = (Workload::keys(bench, size)?, bench.peer("merge-values")?);
    let side = |who| Printed(command(&program, &work.folder, &[who, "parent.json", "child.json"]));
    let times = medians(bench.options.rounds, ["cfg-merge", "figment"].map(side))?;
    let title = format!("merging two {}-key values in `cfg-merge`", count(size));
    Ok(Line::speed(&title, "figment 0.10, `admerge`", times, 1.0))
}

fn layers(bench: &Bench) -> Result<Line> {
    let folder = bench.inputs("layers", 1, |folder, _| {
        let server = json!({"host": "localhost", "port": 80});
        let config =
            json!({"name": "app", "width": 80, "plugins": ["a", "b", "c"], "server": server});
        Ok(fs::write(folder.join("acme.json"), format!("{config:#}\n"))?)
    })?;
    let program = bench.peer("load-layers")?;
    let side = |who| {
        let mut command = command(&program, &folder, &[who, "acme.json"]);
        command.envs([("ACME_WIDTH", "100"), ("ACME_SERVER__PORT", "8080")]);
        Printed(command)
    };
    let times = medians(bench.options.rounds, ["cfg-loader", "figment"].map(side))?;
    Ok(Line::speed("defaults, a file and variables into a struct", "figment 0.10", times, 1.0))
}

fn growth(
    bench: &Bench,
    what: &str,
    tenth: usize,
    workload: fn(&Bench, usize) -> Result<Workload>,
) -> Result<Line> {
    let tenth = bench.scaled(tenth);
    let (large, small) = (workload(bench, tenth * 10)?, workload(bench, tenth)?);
    let measures = [
        WholeProcess(cfgx(bench, &large)?),
        peak_memory(bench, &large)?,
        WholeProcess(cfgx(bench, &small)?),
        peak_memory(bench, &small)?,
    ];
    let figures = medians(bench.options.rounds, measures)?;
    let beside = format!("ourselves, on {}", count(tenth));
    Ok(Line::growth(&format!("{} {what}", count(tenth * 10)), &beside, figures, 12.0))
}

fn memory(bench: &Bench) -> Result<Line> {
    let size = bench.scaled(PROJECTS);
    let work = Workload::projects(bench, size)?;
    let [bytes] = medians(bench.options.rounds, [peak_memory(bench, &work)?])?;
    let title = format!("peak memory of `cfgx check` on {} projects", count(size));
    Ok(Line::peak_memory(&title, bytes, 64.0))
}

/// Our seconds, and those of the script of this name in `xtask/js/references`.
fn beside_script(
    bench: &Bench,
    work: &Workload,
    name: &str,
    meaning: impl Fn(&Value) -> Result<Value>,
) -> Result<[f64; 2]> {
    let packages = bench.npm("references")?;
    let script = |driver| {
        let mut node = packages.script(driver);
        node.arg(name);
        node
    };
    let sample = work.sample()?;
    let theirs = sample.command(script("answer.mjs")).read()?;
    agreement::check(&records(bench, &sample)?, &theirs, meaning)?;
    let measures = [WholeProcess(cfgx(bench, work)?), Printed(work.command(script("time.mjs")))];
    medians(bench.options.rounds, measures)
}

fn cfgx(bench: &Bench, work: &Workload) -> Result<Command> {
    Ok(work.command(Command::new(bench.cfgx()?)))
}

fn records(bench: &Bench, work: &Workload) -> Result<String> {
    let output = cfgx(bench, work)?.arg("--format=jsonl").output()?;
    let records = String::from_utf8(output.stdout)?;
    let failure = records.lines().find(|record| record.contains(r#""errors""#));
    let reason = failure.map_or(String::from_utf8_lossy(&output.stderr), Into::into);
    ensure!(output.status.success(), "cfgx ended with {}: {reason}", output.status);
    Ok(records)
}

fn peak_memory(bench: &Bench, work: &Workload) -> Result<Measure> {
    let mut launcher = Command::new(bench.peer("peak-memory")?);
    launcher.arg(bench.cfgx()?);
    Ok(Printed(work.command(launcher)))
}

fn command(program: &Path, folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).args(arguments);
    command
}
