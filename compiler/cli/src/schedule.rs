//! Runs a graph of jobs on threads whose stacks are deep enough for the compiler's passes.

use gic_os::memory::{address_limit, limit_allocator_reserve};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope, ScopedJoinHandle};

/// Address space only: a thread pays for the pages that it touches.
const STACK_BYTES: usize = if cfg!(target_pointer_width = "64") { 1 << 30 } else { 1 << 26 };
/// Where the address space is limited, the stacks together take at most one part of it in so many.
const STACKS_SHARE: usize = 4;
/// Likewise for one stack, and for what the allocator sets aside for threads.
const THREAD_SHARE: usize = 16;

/// Call it before any thread starts.
pub fn fit_address_space() {
    address_limit().into_iter().for_each(|limit| limit_allocator_reserve(limit / THREAD_SHARE));
}

fn stack_bytes() -> usize {
    address_limit().map_or(STACK_BYTES, |limit| STACK_BYTES.min(limit / THREAD_SHARE))
}

fn most_threads() -> usize {
    address_limit().map_or(usize::MAX, |limit| limit / STACKS_SHARE / stack_bytes().max(1))
}

/// Starts a thread with the deepest stack that the system grants, if it grants a thread at all.
pub fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: &'scope (impl Fn() -> T + Sync),
) -> Option<ScopedJoinHandle<'scope, T>> {
    let sizes = [1, 8, 64].map(|divisor| stack_bytes() / divisor);
    sizes.into_iter().find_map(|size| thread::Builder::new().stack_size(size).spawn_scoped(scope, work).ok())
}

/// A panic ends the process, so no thread sees what another left half done.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Queue {
    /// Lower numbers go first, which finishes a module before starting many others.
    ready: BinaryHeap<Reverse<usize>>,
    waiting_on: Vec<usize>,
    unstarted: usize,
}

/// Runs each job after those that it waits for, on this thread and at most `threads - 1` others.
pub fn run(threads: usize, waits_for: &[Vec<usize>], job: &(dyn Fn(usize) + Sync)) {
    let mut followers = vec![Vec::new(); waits_for.len()];
    for (follower, leaders) in waits_for.iter().enumerate() {
        leaders.iter().for_each(|&leader| followers[leader].push(follower));
    }
    let queue = Mutex::new(Queue {
        ready: (0..waits_for.len()).filter(|&job| waits_for[job].is_empty()).map(Reverse).collect(),
        waiting_on: waits_for.iter().map(Vec::len).collect(),
        unstarted: waits_for.len(),
    });
    let changed = Condvar::new();
    let work = || {
        let mut state = lock(&queue);
        while state.unstarted > 0 {
            let Some(Reverse(next)) = state.ready.pop() else {
                state = changed.wait(state).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            state.unstarted -= 1;
            drop(state);
            job(next);
            state = lock(&queue);
            for &follower in &followers[next] {
                state.waiting_on[follower] -= 1;
                if state.waiting_on[follower] == 0 {
                    state.ready.push(Reverse(follower));
                }
            }
            changed.notify_all();
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads.min(waits_for.len()).min(most_threads()) {
            spawn(scope, &work);
        }
        work();
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Barrier;

    #[test]
    fn each_job_runs_once_after_those_that_it_waits_for() {
        let divisors = |job: usize| (1..job).filter(|&other| job.is_multiple_of(other)).collect();
        let waits_for: Vec<Vec<usize>> = (0..300).map(divisors).collect();
        let done = Mutex::new(Vec::new());
        run(8, &waits_for, &|job| lock(&done).push(job));
        let done = done.into_inner().unwrap();
        assert_eq!(done.len(), 300);
        for (at, &job) in done.iter().enumerate() {
            assert!(!done[..at].contains(&job));
            assert!(waits_for[job].iter().all(|leader| done[..at].contains(leader)));
        }
    }

    #[test]
    fn independent_jobs_run_at_once() {
        let (together, threads) = (Barrier::new(3), Mutex::new(std::collections::HashSet::new()));
        run(3, &[vec![], vec![0], vec![0], vec![0]], &|job| {
            if job > 0 {
                together.wait();
                lock(&threads).insert(thread::current().id());
            }
        });
        assert_eq!(lock(&threads).len(), 3);
    }
}
