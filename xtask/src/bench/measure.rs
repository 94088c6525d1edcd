//! Taking figures from commands.

use std::num::NonZeroUsize;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};

use crate::process::Run;

pub(super) enum Measure {
    /// The seconds from a process's start to its end, with its output thrown away.
    WholeProcess(Command),
    /// The number that a process prints.
    Printed(Command),
}

impl Measure {
    fn command(&self) -> &Command {
        let (Self::WholeProcess(command) | Self::Printed(command)) = self;
        command
    }

    fn take(&mut self) -> Result<f64> {
        match self {
            Self::WholeProcess(command) => {
                command.stdout(Stdio::null()).stderr(Stdio::null());
                let started = Instant::now();
                command.run()?;
                Ok(started.elapsed().as_secs_f64())
            }
            Self::Printed(command) => {
                let printed = command.read()?;
                printed.trim().parse().with_context(|| format!("{command:?} printed {printed:?}"))
            }
        }
    }
}

/// Each measure's median. They take turns, so that a drift in the machine's speed hits all alike,
/// after one round that only warms the system's caches.
pub(super) fn medians<const N: usize>(
    rounds: NonZeroUsize,
    mut measures: [Measure; N],
) -> Result<[f64; N]> {
    for measure in &mut measures {
        eprintln!("measuring {:?}", measure.command());
        measure.take()?;
    }
    let mut samples = [const { Vec::new() }; N];
    for _ in 0..rounds.get() {
        for (measure, samples) in measures.iter_mut().zip(&mut samples) {
            samples.push(measure.take()?);
        }
    }
    Ok(samples.map(median))
}

pub(super) fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() - 1) / 2].midpoint(samples[samples.len() / 2])
}

#[cfg(test)]
mod tests {
    #[test]
    fn median_of_odd_and_even_counts() {
        assert_eq!(super::median(vec![9.0, 1.0, 2.0]), 2.0);
        assert_eq!(super::median(vec![9.0, 1.0, 2.0, 4.0]), 3.0);
    }
}
