//! `memcmp`, in place of the one that WebAssembly is given, which goes byte by byte. With it a line that is added to a
//! story of 1 MB takes the module a third less time.
//!
//! `unsafe` here is C's contract: each pointer has `length` bytes that can be read, and no more are.

#![allow(unsafe_code)]

#[unsafe(no_mangle)]
unsafe extern "C" fn memcmp(left: *const u8, right: *const u8, length: usize) -> i32 {
    const WORD: usize = size_of::<u64>();
    let word = |bytes: *const u8, at| unsafe { bytes.add(at).cast::<u64>().read_unaligned() };
    let byte = |bytes: *const u8, at| i32::from(unsafe { *bytes.add(at) });
    let mut at = 0;
    while length - at >= WORD && word(left, at) == word(right, at) {
        at += WORD;
    }
    (at..length).map(|at| byte(left, at) - byte(right, at)).find(|&order| order != 0).unwrap_or(0)
}
