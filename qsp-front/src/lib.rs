//! Reads QSP games and lowers them to a typed IR.
//!
//! This crate is an internal part of qspc: only what `qsp-runtime` and `qsp-codegen` re-export is a stable interface.

pub mod builtins;
#[cfg(feature = "bundle")]
pub mod bundle;
mod detect;
pub mod dialect;
mod error_kind;
pub mod files;
mod fingerprint;
#[cfg(feature = "bundle")]
mod html;
pub mod ir;
#[cfg(feature = "lint")]
pub mod lint;
#[cfg(feature = "load")]
pub mod load;
pub mod lower;
pub mod names;
pub mod regex_syntax;
pub mod size;
pub mod source;
pub mod syntax;
pub mod template;
pub mod text;

#[cfg(feature = "bundle")]
pub use bundle::Bundle;
pub use detect::{Detection, detect};
pub use dialect::Dialect;
pub use error_kind::ErrorKind;
pub use fingerprint::Fingerprint;
pub use names::{Loc, Names, Var};
