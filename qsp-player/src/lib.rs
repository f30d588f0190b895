//! Plays QSP games: in a browser, in a terminal, or from a walkthrough.
//!
//! A compiled game's `main` describes the game with a [`Launch`] and calls [`main`]. A program with a command line of
//! its own flattens [`PlayerArgs`] into it and calls [`run`].

#![warn(missing_docs)]
#![cfg_attr(target_family = "wasm", allow(dead_code, reason = "a tab uses only a part of what the players share"))]

#[cfg(not(target_family = "wasm"))]
mod args;
#[doc(hidden)]
#[cfg(not(target_family = "wasm"))]
pub mod atomic;
#[cfg(feature = "browser")]
mod browser;
mod config;
mod failure;
mod files;
mod html;
mod launch;
mod media;
#[cfg(feature = "page")]
mod page;
#[doc(hidden)]
pub mod parcel;
#[cfg(not(target_family = "wasm"))]
mod plain;
mod platform;
#[cfg(not(target_family = "wasm"))]
mod program;
mod quota;
mod saves;
pub mod script;
mod session;
#[cfg(feature = "terminal")]
mod terminal;
mod text;
mod ui;
#[cfg(target_family = "wasm")]
mod web;
#[cfg(feature = "window")]
mod window;

#[doc(hidden)]
pub use config::GameConfig;
pub use files::{Assets, GameFiles};
pub use launch::Launch;
pub use media::{holds_media, is_asset, media_type};
pub use ui::Ui;
#[cfg(target_family = "wasm")]
pub use web::{interpret, main};
#[cfg(not(target_family = "wasm"))]
pub use {args::PlayerArgs, program::main, program::run};
#[doc(hidden)]
#[cfg(not(target_family = "wasm"))]
pub use {platform::cache_folder, program::unreadable};
