//! Generates Rust from QSP games.
//!
//! Most programs use it through `qsp_macros::include_qsp!`. For a large game a build script and [`Compiler`] are
//! better, since the game is then compiled only when it changes.

#![warn(missing_docs)]

mod compiler;
mod emit;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod generate;
mod handles;
mod identifiers;
mod layout;
mod passes;
mod stats;
mod threads;
mod tidy;

pub use compiler::{CompileError, Compiled, Compiler};
pub use qsp_front::Dialect;
use stats::Stats;
