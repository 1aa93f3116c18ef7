//! Doing the parts of a large round on several threads, where `std` has them.

use alloc::{boxed::Box, vec::Vec};

/// One part of a round.
pub(super) type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

/// The name of the threads that help with a round.
#[cfg(feature = "std")]
pub const THREAD_NAME: &str = "devs-cells";

#[cfg(feature = "std")]
std::thread_local! {
    static LIMIT: core::cell::Cell<Option<usize>> = const { core::cell::Cell::new(None) };
}

/// Sets how many threads the spaces that this thread runs may use, unless they have a limit of
/// their own. It is for a caller that does not know the model, and may run several at once.
#[cfg(feature = "std")]
pub fn limit_threads(most: Option<usize>) {
    LIMIT.set(most);
}

/// The limit, or else the number of threads that this process can run at once.
#[cfg(feature = "std")]
pub(super) fn available() -> usize {
    // Finding out means reading files.
    static AVAILABLE: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    LIMIT.get().unwrap_or_else(|| *AVAILABLE.get_or_init(cores))
}

#[cfg(not(feature = "std"))]
pub(super) fn available() -> usize {
    1
}

/// Does all the jobs, on up to `threads` threads. If any panic, the first of those panics goes on.
pub(super) fn run(jobs: Vec<Job<'_>>, threads: usize) {
    #[cfg(feature = "std")]
    if threads > 1 && jobs.len() > 1 {
        return run_on_threads(jobs, threads);
    }
    let _ = threads;
    jobs.into_iter().for_each(|job| job());
}

#[cfg(feature = "std")]
fn run_on_threads(jobs: Vec<Job<'_>>, threads: usize) {
    use std::{sync::Mutex, thread};

    use crate::machinery::base::{Panic, catch_panic};

    let helpers = threads.min(jobs.len()) - 1;
    let mut panics: Vec<Option<Panic>> = jobs.iter().map(|_| None).collect();
    let queue = Mutex::new(jobs.into_iter().zip(&mut panics));
    let take = || queue.lock().expect("no job runs under the lock").next();
    let work = || {
        while let Some((job, panic)) = take() {
            *panic = catch_panic(job).err();
        }
    };
    thread::scope(|scope| {
        for _ in 0..helpers {
            // If the system has no thread to give, the others do its share.
            let _ = thread::Builder::new().name(THREAD_NAME.into()).spawn_scoped(scope, work);
        }
        work();
    });
    if let Some(panic) = panics.into_iter().flatten().next() {
        panic.resume();
    }
}
