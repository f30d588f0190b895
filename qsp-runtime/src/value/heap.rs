//! Counts the bytes of this thread's strings and tuples. A game owns the change in the count over its own steps.

use std::cell::Cell;

thread_local! {
    static LIVE: Cell<isize> = const { Cell::new(0) };
}

#[inline]
pub fn live() -> isize {
    LIVE.get()
}

#[inline]
pub fn note(bytes: isize) {
    LIVE.set(LIVE.get().wrapping_add(bytes));
}
