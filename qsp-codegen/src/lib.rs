//! Generates Rust from QSP games.
//!
//! Most programs use it through `qsp_macros::include_qsp!`. For a large game a build script and [`Compiler`] are
//! better, since the game is then compiled only when it changes.

#![warn(missing_docs)]

mod analysis;
mod lower;
mod passes;
mod print;
mod verify;

mod compiler;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod generate;
mod ir;
#[allow(missing_docs)]
mod pipeline;
mod stats;
mod threads;
#[allow(missing_docs)]
mod thresholds;

pub use compiler::{CompileError, Compiled, Compiler};
pub use qsp_front::Dialect;
