//! From files to locations of plain text, and the dialect that they are in.

pub(crate) mod detect;
pub mod files;
pub(crate) mod fingerprint;
#[cfg(feature = "load")]
pub mod load;
pub mod size;
pub mod source;
