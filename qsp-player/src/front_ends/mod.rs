//! The ways to play. `browser`, `window` and `web` show the one `page`; on a desktop, `program` chooses among them all.

#[cfg(feature = "browser")]
mod browser;
#[cfg(feature = "page")]
mod page;
#[cfg(not(target_family = "wasm"))]
mod plain;
#[cfg(not(target_family = "wasm"))]
pub mod program;
#[cfg(all(test, feature = "browser"))]
mod protocol;
pub mod script;
#[cfg(any(feature = "page", feature = "terminal"))]
mod scroll;
#[cfg(feature = "terminal")]
mod terminal;
#[cfg(target_family = "wasm")]
pub mod web;
#[cfg(feature = "window")]
mod window;
