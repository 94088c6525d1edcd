//! The npm package beside @rushstack/heft-config-file. One script times both, from JavaScript.

use std::num::NonZeroUsize;

use anyhow::Result;

use super::measure::{Measure, medians};
use super::table::{Line, count};
use super::workload::Workload;
use super::{Bench, agreement, monorepo};
use crate::npm_package;
use crate::process::Run;

const REFERENCE: &str = "@rushstack/heft-config-file";

/// The work of the row `heft` in three ways, and then lighter work: with a callback that costs
/// next to nothing, and with none.
pub(super) fn projects(bench: &Bench, size: usize) -> Result<Vec<Line>> {
    let (size, rounds) = (bench.scaled(size), bench.options.rounds);
    let peer = bench.npm("references")?.label(REFERENCE)?;
    let line = |how: &str, times| {
        Line::speed(&format!("{} projects from Node.js, {how}", count(size)), &peer, times, 8.0)
    };
    let (each, heft) = (("each", "package"), ("each", "callback"));
    let [called, batched, with_callback, theirs] =
        compare(bench, size, rounds, [each, ("batch", "package"), heft, heft])?;
    let cheap = compare(bench, size, rounds, [("each", "cheap"); 2])?;
    let plain = compare(bench, size, rounds, [("each", "relative"); 2])?;
    Ok(vec![
        line("a call each, with `resolvePackage` for Heft's resolver", [called, theirs]),
        line("the same in one batch", [batched, theirs]),
        line("Heft's resolver on both sides", [with_callback, theirs]),
        line("a resolver that only joins strings on both sides", cheap),
        line("only relative paths on both sides", plain),
    ])
}

/// What a tool that loads one config waits for.
pub(super) fn startup(bench: &Bench) -> Result<Line> {
    let rounds = bench.options.rounds.saturating_mul(const { NonZeroUsize::new(4).unwrap() });
    let times = compare(bench, 1, rounds, [("first", "relative"); 2])?;
    let peer = bench.npm("references")?.label(REFERENCE)?;
    Ok(Line::speed("`require` and one load, from Node.js", &peer, times, 3.0))
}

/// The seconds of each run, which is the script's CALLS and PATHS. The last run is the reference's,
/// and the others must give its answers.
fn compare<const N: usize>(
    bench: &Bench,
    size: usize,
    rounds: NonZeroUsize,
    runs: [(&str, &str); N],
) -> Result<[f64; N]> {
    let (inputs, packages) = (Workload::projects(bench, size)?, bench.npm("references")?);
    let package = npm_package::build(bench.workspace, bench.options.debug)?;
    let script = |run: usize, output, list| {
        let library = if run + 1 == N { REFERENCE.as_ref() } else { package.as_os_str() };
        let (calls, paths) = runs[run];
        let mut node = packages.script("config-file-api.mjs");
        node.arg(library).args([output, calls, paths, list, monorepo::SCHEMA]);
        node.current_dir(&inputs.folder);
        node
    };
    let sample = inputs.sample()?.list;
    let theirs = script(N - 1, "answer", sample).read()?;
    for run in 0..N - 1 {
        agreement::check(&script(run, "answer", sample).read()?, &theirs, agreement::whole)?;
    }
    medians(rounds, std::array::from_fn(|run| Measure::Printed(script(run, "time", inputs.list))))
}
