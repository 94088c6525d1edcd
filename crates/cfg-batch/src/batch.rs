//! A batch's settings, and the ways to run one.

use std::convert::Infallible;
use std::num::NonZeroUsize;

/// Runs work on many inputs and hands over each result, in input order, as soon as it can. With
/// the `parallel` feature the work runs on rayon; a single input or job starts no threads.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Batch {
    jobs: Option<NonZeroUsize>,
}

impl Batch {
    /// Uses the current rayon pool, which by default has a thread for each core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Works on this many threads, the calling one included, from a pool of the batch's own.
    pub fn jobs(mut self, jobs: NonZeroUsize) -> Self {
        self.jobs = Some(jobs);
        self
    }

    /// Runs `work` on each input, and `take` on each result in order, on the calling thread.
    ///
    /// # Errors
    ///
    /// The first error of `take`, after which no more work is begun.
    pub fn try_for_each<I: Sync, R: Send, E>(
        &self,
        inputs: &[I],
        work: impl Fn(&I) -> R + Sync,
        take: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        #[cfg(feature = "parallel")]
        if inputs.len() > 1 && self.jobs != Some(NonZeroUsize::MIN) {
            return crate::parallel::try_for_each(self.jobs, inputs, work, take);
        }
        inputs.iter().map(work).try_for_each(take)
    }

    /// The result of `work` for each input, in order.
    pub fn collect<I: Sync, R: Send>(&self, inputs: &[I], work: impl Fn(&I) -> R + Sync) -> Vec<R> {
        let mut results = Vec::with_capacity(inputs.len());
        let Ok(()) = self.try_for_each(inputs, work, |result| {
            results.push(result);
            Ok::<_, Infallible>(())
        });
        results
    }
}
