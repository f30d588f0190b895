//! Comparing memory, which the standard library does a byte at a time here.
//!
//! # Why it is sound
//!
//! The callers are compilers, which promise that both ranges can be read. Nothing here compares slices, so it does not
//! call itself.

#![allow(unsafe_code)]

use std::slice;

#[unsafe(no_mangle)]
unsafe extern "C" fn memcmp(a: *const u8, b: *const u8, length: usize) -> i32 {
    // SAFETY: see above.
    let (mut a, mut b) = unsafe { (slice::from_raw_parts(a, length), slice::from_raw_parts(b, length)) };
    while let (Some((&own, own_rest)), Some((&other, other_rest))) = (a.split_first_chunk(), b.split_first_chunk())
        && u64::from_ne_bytes(own) == u64::from_ne_bytes(other)
    {
        (a, b) = (own_rest, other_rest);
    }
    while let ([own, own_rest @ ..], [other, other_rest @ ..]) = (a, b) {
        if *own != *other {
            return i32::from(*own) - i32::from(*other);
        }
        (a, b) = (own_rest, other_rest);
    }
    0
}
