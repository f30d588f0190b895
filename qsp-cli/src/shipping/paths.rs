//! Keeps the folders of the builder's machine out of an executable.
//!
//! Rust puts the path of a source file into the message of each panic. A flag renames them, but not in what was compiled
//! without it: a qspc that cargo installed, or a standard library that was built on the spot.

use memchr::memmem;

/// Nothing but the path of a source file may start with `folder`.
pub fn blank_out(executable: &mut [u8], folder: &str) {
    let places: Vec<_> = memmem::find_iter(executable, folder).collect();
    places.into_iter().for_each(|at| executable[at..][..folder.len()].fill(b'.'));
}
