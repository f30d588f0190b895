//! Reads QSP games and lowers them to a typed IR.
//!
//! This crate is an internal part of qspc: only what `qsp-runtime` and `qsp-codegen` re-export is a stable interface.

#[cfg(feature = "lint")]
pub mod check;
pub mod language;
pub mod read;
pub mod translate;

pub use language::dialect::Dialect;
pub use language::error_kind::ErrorKind;
pub use language::phrase::{Locale, Phrase};
pub use language::text;
pub use read::detect::{Detection, detect};
pub use read::fingerprint::Fingerprint;
#[cfg(feature = "bundle")]
pub use translate::bundle::Bundle;
pub use translate::ir;
pub use translate::names::{Loc, Names, Var};
