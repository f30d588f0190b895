//! Counts the bytes of this thread's strings, tuples and dynamic code. A game owns the change in the count over its own
//! steps.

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

/// Bytes that count for as long as it lives.
pub struct Charge(isize);

impl Charge {
    pub fn new(bytes: usize) -> Self {
        note(bytes.cast_signed());
        Self(bytes.cast_signed())
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        note(-self.0);
    }
}
