//! Lowering and printing recurse as deeply as a game's code nests, which a default stack may not hold.

use std::num::NonZero;
use std::thread::{self, Scope, ScopedJoinHandle};

const STACK_SIZE: usize = 128 << 20;

fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get).min(8)
}

/// What the threads take when all are at work: each has a stack, and a heap of about half that.
pub fn address_space() -> usize {
    (1 + cores()) * (STACK_SIZE + STACK_SIZE / 2)
}

pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| join(spawn(scope, work)))
}

/// Maps the items on every core, and keeps their order.
pub fn map<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    thread::scope(|scope| {
        let shares = items.chunks(items.len().div_ceil(cores()).max(1));
        let threads: Vec<_> =
            shares.map(|share| spawn(scope, || share.iter().map(&work).collect::<Vec<_>>())).collect();
        threads.into_iter().flat_map(join).collect()
    })
}

fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> ScopedJoinHandle<'scope, T> {
    thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work).expect("the system can start a thread")
}

fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
