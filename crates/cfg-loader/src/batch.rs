//! Many loads at once, with their results in order.

use std::convert::Infallible;
use std::num::NonZeroUsize;

/// Runs work on many inputs and hands over each result, in input order, as soon as it can. With
/// the `parallel` feature the work runs on rayon; a single input or job starts no threads.
///
/// Use it in place of [`Loader::load_projects`](crate::Loader::load_projects) to stream results,
/// or to keep only a part of each.
///
/// ```
/// let loader = cfg_loader::Loader::builder().build()?;
/// let mut missing = 0;
/// cfg_loader::Batch::new().try_for_each(
///     &["no/a.json", "no/b.json"],
///     |file| loader.load_file(file).is_err_and(|error| error.is_missing()),
///     |is_missing| Ok::<_, std::io::Error>(missing += usize::from(is_missing)),
/// )?;
/// assert_eq!(missing, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
            return parallel::try_for_each(self.jobs, inputs, work, take);
        }
        inputs.iter().map(work).try_for_each(take)
    }

    pub(crate) fn collect<I: Sync, R: Send>(
        &self,
        inputs: &[I],
        work: impl Fn(&I) -> R + Sync,
    ) -> Vec<R> {
        let mut results = Vec::with_capacity(inputs.len());
        let Ok(()) = self.try_for_each(inputs, work, |result| {
            results.push(result);
            Ok::<_, Infallible>(())
        });
        results
    }
}

#[cfg(feature = "parallel")]
mod parallel {
    use std::collections::BTreeMap;
    use std::num::NonZeroUsize;
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::sync::mpsc;

    /// Threads claim blocks of inputs in order, so results are ready nearly in order. The calling
    /// thread works too, and so never waits for a job that a busy pool has yet to start.
    pub(super) fn try_for_each<I: Sync, R: Send, E>(
        jobs: Option<NonZeroUsize>,
        inputs: &[I],
        work: impl Fn(&I) -> R + Sync,
        mut take: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        let threads =
            jobs.map_or_else(rayon::current_num_threads, NonZeroUsize::get).min(inputs.len());
        let blocks: Vec<&[I]> = inputs.chunks((inputs.len() / threads / 16).clamp(1, 64)).collect();
        let claimed = AtomicUsize::new(0);
        let next_block = || {
            let index = claimed.fetch_add(1, Ordering::Relaxed);
            Some((index, blocks.get(index)?.iter().map(&work).collect::<Vec<R>>()))
        };
        let pool = jobs.map(|_| rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build());
        let (sender, receiver) = mpsc::channel();
        let stop = |_: &E| claimed.store(blocks.len(), Ordering::Relaxed);
        let mut hand_over = || {
            let mut early = BTreeMap::new();
            for index in 0..blocks.len() {
                while !early.contains_key(&index) {
                    let block = receiver
                        .try_recv()
                        .ok()
                        .or_else(next_block)
                        .or_else(|| receiver.recv().ok());
                    // With none, a worker has panicked, and the scope passes that on.
                    let Some((index, results)) = block else { return Ok(()) };
                    early.insert(index, results);
                }
                early
                    .remove(&index)
                    .into_iter()
                    .flatten()
                    .try_for_each(&mut take)
                    .inspect_err(stop)?;
            }
            Ok(())
        };
        let next_block = &next_block;
        match pool {
            None => rayon::in_place_scope(|scope| {
                spawn(scope, threads - 1, sender, next_block);
                hand_over()
            }),
            Some(Ok(pool)) => pool.in_place_scope(|scope| {
                spawn(scope, threads - 1, sender, next_block);
                hand_over()
            }),
            // No threads could be started.
            Some(Err(_)) => hand_over(),
        }
    }

    fn spawn<'a, T: Send + 'a>(
        scope: &rayon::Scope<'a>,
        workers: usize,
        sender: mpsc::Sender<T>,
        next_block: &'a (impl Fn() -> Option<T> + Sync),
    ) {
        for sender in std::iter::repeat_n(sender, workers) {
            scope.spawn(
                move |_| while next_block().is_some_and(|block| sender.send(block).is_ok()) {},
            );
        }
    }
}
