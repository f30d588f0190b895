//! What differs between a desktop and a browser's tab. Each has a clock, a store for saves, and a name.

#[cfg(not(target_family = "wasm"))]
mod desktop;
#[cfg(target_family = "wasm")]
mod tab;

#[cfg(not(target_family = "wasm"))]
pub use desktop::*;
#[cfg(target_family = "wasm")]
pub use tab::*;
