//! The npm package beside @rushstack/heft-config-file. One script times both, from JavaScript,
//! through the reference's API.

use std::ffi::OsStr;
use std::num::NonZeroUsize;

use anyhow::Result;

use super::measure::{Measure, medians};
use super::table::{Line, count};
use super::workload::Workload;
use super::{Bench, agreement, monorepo};
use crate::npm_package;
use crate::process::Run;

const REFERENCE: &str = "@rushstack/heft-config-file";

/// Many projects, one call for each.
pub(super) fn projects(bench: &Bench, size: usize) -> Result<Line> {
    let size = bench.scaled(size);
    let title = format!("{} rigged projects, validated, from Node.js", count(size));
    let (peer, times) = compare(bench, size, "each", bench.options.rounds)?;
    Ok(Line::speed(&title, &peer, times, 8.0))
}

/// What a tool that loads one config waits for.
pub(super) fn startup(bench: &Bench) -> Result<Line> {
    let rounds = bench.options.rounds.saturating_mul(const { NonZeroUsize::new(4).unwrap() });
    let (peer, times) = compare(bench, 1, "first", rounds)?;
    Ok(Line::speed("`require` and one load, from Node.js", &peer, times, 3.0))
}

/// The reference's label, then our seconds and its own.
fn compare(
    bench: &Bench,
    size: usize,
    work: &str,
    rounds: NonZeroUsize,
) -> Result<(String, [f64; 2])> {
    let (inputs, packages) = (Workload::projects(bench, size)?, bench.npm("references")?);
    let package = npm_package::build(bench.workspace, bench.options.debug)?;
    let libraries = [package.as_os_str(), OsStr::new(REFERENCE)];
    let script = |library, output, list| {
        let mut node = packages.script("config-file-api.mjs");
        node.current_dir(&inputs.folder).arg(library).args([output, work, list, monorepo::SCHEMA]);
        node
    };
    let sample = inputs.sample()?.list;
    let [ours, theirs] = libraries.map(|library| script(library, "answer", sample).read());
    agreement::check(&ours?, &theirs?, agreement::whole)?;
    let measures = libraries.map(|library| Measure::Printed(script(library, "time", inputs.list)));
    Ok((packages.label(REFERENCE)?, medians(rounds, measures)?))
}
