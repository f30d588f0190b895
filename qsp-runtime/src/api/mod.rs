//! What an embedder sees. Nothing here knows how QSP code runs.

#[allow(missing_docs)]
pub mod backstage;
#[allow(missing_docs)]
pub mod bookmarks;
pub mod error;
pub mod functions;
pub mod game;
pub mod handle;
pub mod host;
pub mod limits;
pub mod names;
mod profile;
pub mod program;
pub mod screen;
#[cfg_attr(target_family = "wasm", path = "wasm_stack.rs")]
mod stack;
pub mod value;
pub(crate) mod variable_log;
mod variables;
