//! What the peers' programs share.

use std::hint;
use std::time::{Duration, Instant};

/// The mean time of `work`, and of dropping its result, over a quarter of a second.
pub fn seconds_per_call<T>(work: impl Fn() -> T) -> f64 {
    let (started, mut calls) = (Instant::now(), 0);
    while started.elapsed() < Duration::from_millis(250) {
        hint::black_box(work());
        calls += 1;
    }
    started.elapsed().as_secs_f64() / f64::from(calls)
}
