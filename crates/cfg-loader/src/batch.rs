//! Batches. This wraps `cfg-batch`, since the check of the released API cannot follow a re-export.

use std::num::NonZeroUsize;

/// Runs work on many inputs and hands over each result, in input order, as soon as it can. With
/// the `parallel` feature the work runs on rayon; a single input or job starts no threads.
///
/// Use it in place of [`Loader::load_projects`](crate::Loader::load_projects) to stream results,
/// or to keep only a part of each.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Batch(cfg_batch::Batch);

impl Batch {
    /// Uses the current rayon pool, which by default has a thread for each core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Works on this many threads, the calling one included, from a pool of the batch's own.
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self(self.0.jobs(jobs))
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
        self.0.try_for_each(inputs, work, take)
    }

    /// The result of `work` for each input, in order.
    pub fn collect<I: Sync, R: Send>(&self, inputs: &[I], work: impl Fn(&I) -> R + Sync) -> Vec<R> {
        self.0.collect(inputs, work)
    }
}
