//! Reads QSP games and lowers them to a typed IR.
//!
//! This crate is an internal part of qspc: only what `qsp-runtime` and `qsp-codegen` re-export is a stable interface.

mod detect;
mod dialect;
mod error_kind;
#[cfg(feature = "load")]
pub mod load;
pub mod source;

pub use detect::{Detection, detect};
pub use dialect::Dialect;
pub use error_kind::ErrorKind;
