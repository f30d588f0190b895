//! Plays QSP games: in a browser, in a terminal, or from a walkthrough.
//!
//! A compiled game's `main` describes the game with a [`Launch`] and calls [`main`]. A program with a command line of
//! its own flattens [`PlayerArgs`] into it and calls [`run`].

#![warn(missing_docs)]

mod args;
mod atomic;
#[cfg(feature = "browser")]
mod browser;
mod config;
mod failure;
mod files;
mod html;
mod launch;
mod media;
mod plain;
mod quota;
mod saves;
pub mod script;
mod session;
#[cfg(feature = "terminal")]
mod terminal;
mod text;
mod ui;

use std::process::ExitCode;

use clap::{Args, FromArgMatches};

pub use args::PlayerArgs;
use failure::Failure;
pub use files::{Assets, GameFiles};
pub use launch::Launch;
pub use media::{holds_media, is_asset};
pub use ui::Ui;

/// Plays a game as `args` ask. The status is 1 if a walkthrough met a game error, and 2 if play was not possible.
pub fn run(launch: Launch, args: &PlayerArgs) -> ExitCode {
    keep_freed_memory();
    let outcome = match &args.script {
        Some(walkthrough) => script::run(launch, walkthrough, args),
        None => args.ui.unwrap_or(launch.ui).play(launch, args).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(Failure::report)
}

/// glibc hands freed memory back to the system, unless it has seen a larger block freed. A game that empties and fills
/// an array on every move would wait for its pages each time.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(16 << 20)));
}

/// The whole of a compiled game's `main`: reads the player's flags from the command line, and plays.
pub fn main(launch: Launch) -> ExitCode {
    let command = PlayerArgs::augment_args(clap::Command::new("game")).about(launch.title.clone()).long_about(None);
    let args = PlayerArgs::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit());
    run(launch, &args)
}
