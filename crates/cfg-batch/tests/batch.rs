//! Order, early ends, panics and busy pools.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use cfg_batch::Batch;

fn on(jobs: usize) -> Batch {
    NonZeroUsize::new(jobs).into_iter().fold(Batch::new(), Batch::jobs)
}

#[test]
fn results_come_in_input_order() {
    for jobs in [0, 1, 2, 7] {
        for length in [0, 1, 2, 33, 5000] {
            let inputs: Vec<usize> = (0..length).collect();
            let uneven = |&input: &usize| {
                if input % 97 == 0 {
                    thread::yield_now();
                }
                input
            };
            assert_eq!(on(jobs).collect(&inputs, uneven), inputs, "{jobs} jobs");
        }
    }
}

#[test]
fn the_first_error_ends_the_batch() {
    for jobs in [1, 3] {
        let (inputs, mut taken) = (Vec::from_iter(0..1000), Vec::new());
        let take = |result| {
            taken.push(result);
            if result < 2 { Ok(()) } else { Err(result) }
        };
        assert_eq!(on(jobs).try_for_each(&inputs, |&input| input, take), Err(2));
        assert_eq!(taken, [0, 1, 2]);
    }
}

#[test]
fn one_job_works_on_the_calling_thread_and_only_on_demand() {
    let (caller, begun) = (thread::current().id(), AtomicUsize::new(0));
    let work = |_: &u8| (begun.fetch_add(1, Ordering::Relaxed), thread::current().id());
    assert_eq!(on(1).try_for_each(&[0; 100], work, Err), Err((0, caller)));
    assert_eq!(begun.into_inner(), 1);
}

#[test]
#[should_panic = "the work failed"]
fn a_panic_reaches_the_caller() {
    on(3).collect(&Vec::from_iter(0..500), |&input| assert_ne!(input, 250, "the work failed"));
}

#[test]
fn a_batch_within_a_batch_finishes() {
    let inputs = Vec::from_iter(0..40);
    let sums = on(0).collect(&inputs, |_| on(0).collect(&inputs, |&each| each).iter().sum::<i32>());
    assert_eq!(sums, [780; 40]);
}
