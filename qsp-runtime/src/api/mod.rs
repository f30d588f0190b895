//! What an embedder sees. Nothing here knows how QSP code runs.

pub mod functions;
pub mod game;
pub mod handle;
pub mod names;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod player;
mod profile;
pub mod program;
#[cfg_attr(target_family = "wasm", path = "wasm_stack.rs")]
mod stack;
pub(crate) mod variable_log;
mod variables;
