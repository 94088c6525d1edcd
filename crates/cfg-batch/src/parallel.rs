//! The scheduler.
//!
//! The inputs are cut into blocks, which threads claim in order from one counter, so blocks finish
//! nearly in order. Workers send theirs to the calling thread, which holds any that came early.
//! While it waits for the next block it claims one itself, so it never depends on a job that a
//! busy pool has yet to start.
//!
//! Say a worker claims block 0, and the caller block 1. The caller finishes first, holds 1, and
//! claims 2. When that is done, 0 has arrived, and it hands over 0, 1 and 2.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

/// Enough that no thread is left with a long last block.
const BLOCKS_PER_THREAD: usize = 16;
/// Enough that handing a block over costs little beside its work.
const LARGEST_BLOCK: usize = 64;

/// A block's position, and its results.
type Finished<R> = (usize, Vec<R>);

pub(crate) fn try_for_each<I: Sync, R: Send, E>(
    jobs: Option<NonZeroUsize>,
    inputs: &[I],
    work: impl Fn(&I) -> R + Sync,
    take: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let threads = jobs.map_or_else(rayon::current_num_threads, NonZeroUsize::get).min(inputs.len());
    let size = (inputs.len() / threads / BLOCKS_PER_THREAD).clamp(1, LARGEST_BLOCK);
    let blocks = &Blocks { all: inputs.chunks(size).collect(), claimed: AtomicUsize::new(0), work };
    let (sender, receiver) = mpsc::channel();
    match jobs.map(|_| rayon::ThreadPoolBuilder::new().num_threads(threads - 1).build()) {
        None => rayon::in_place_scope(|scope| {
            blocks.spawn_workers(scope, threads - 1, sender);
            blocks.hand_over(&receiver, take)
        }),
        Some(Ok(pool)) => pool.in_place_scope(|scope| {
            blocks.spawn_workers(scope, threads - 1, sender);
            blocks.hand_over(&receiver, take)
        }),
        // No threads could be started.
        Some(Err(_)) => blocks.hand_over(&receiver, take),
    }
}

struct Blocks<'a, I, W> {
    all: Vec<&'a [I]>,
    claimed: AtomicUsize,
    work: W,
}

impl<I: Sync, R: Send, W: Fn(&I) -> R + Sync> Blocks<'_, I, W> {
    fn work_on_next(&self) -> Option<Finished<R>> {
        let position = self.claimed.fetch_add(1, Ordering::Relaxed);
        Some((position, self.all.get(position)?.iter().map(&self.work).collect()))
    }

    fn spawn_workers<'s>(
        &'s self,
        scope: &rayon::Scope<'s>,
        workers: usize,
        sender: mpsc::Sender<Finished<R>>,
    ) where
        R: 's,
    {
        for sender in std::iter::repeat_n(sender, workers) {
            scope.spawn(move |_| {
                while self.work_on_next().is_some_and(|block| sender.send(block).is_ok()) {}
            });
        }
    }

    fn hand_over<E>(
        &self,
        receiver: &mpsc::Receiver<Finished<R>>,
        mut take: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut early = BTreeMap::new();
        for wanted in 0..self.all.len() {
            let results: Vec<R> = loop {
                if let Some(results) = early.remove(&wanted) {
                    break results;
                }
                let block = (receiver.try_recv().ok())
                    .or_else(|| self.work_on_next())
                    .or_else(|| receiver.recv().ok());
                // With none, a worker has panicked, and the scope passes that on.
                let Some((position, results)) = block else { return Ok(()) };
                early.insert(position, results);
            };
            if let Err(error) = results.into_iter().try_for_each(&mut take) {
                self.claimed.store(self.all.len(), Ordering::Relaxed);
                return Err(error);
            }
        }
        Ok(())
    }
}
