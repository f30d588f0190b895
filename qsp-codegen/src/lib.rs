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
mod passes;
mod stats;

pub use compiler::{CompileError, Compiled, Compiler};
pub use qsp_front::Dialect;
use stats::Stats;

/// Lowering and printing recurse as deeply as a game's code nests, which a default stack may not hold.
fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, work);
        thread.expect("the system can start a thread").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
