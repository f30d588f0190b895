//! Plays QSP games: in a browser, in a terminal, or from a walkthrough.
//!
//! A compiled game's `main` describes the game with a [`Launch`] and calls [`main`]. A program with a command line of
//! its own flattens [`PlayerArgs`] into it and calls [`run`].

#![warn(missing_docs)]

mod args;
#[doc(hidden)]
pub mod atomic;
#[cfg(feature = "browser")]
mod browser;
mod config;
mod failure;
mod files;
mod html;
mod launch;
mod media;
#[doc(hidden)]
pub mod parcel;
mod plain;
mod platform;
mod quota;
mod saves;
pub mod script;
mod session;
#[cfg(feature = "terminal")]
mod terminal;
mod text;
mod ui;
#[cfg(feature = "window")]
mod window;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Arg, ArgAction, Args, FromArgMatches};

pub use args::PlayerArgs;
#[doc(hidden)]
pub use config::GameConfig;
use failure::Failure;
pub use files::{Assets, GameFiles};
pub use launch::Launch;
pub use media::{holds_media, is_asset};
#[doc(hidden)]
pub use platform::cache_folder;
pub use ui::Ui;

const LICENSES: &str = "licenses";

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
    platform::join_console(&launch.title);
    let mut command = PlayerArgs::augment_args(clap::Command::new("game")).about(launch.title.clone()).long_about(None);
    if launch.licenses.is_some() {
        let flag = Arg::new(LICENSES).long(LICENSES).action(ArgAction::SetTrue);
        command = command.arg(flag.help("Print the licences of the code that this program is made of"));
    }
    match command.try_get_matches().and_then(|matches| Ok((PlayerArgs::from_arg_matches(&matches)?, matches))) {
        Ok((args, matches)) => match launch.licenses.filter(|_| matches.get_flag(LICENSES)) {
            // Whoever reads them may stop at any point.
            Some(licenses) => _ = io::stdout().write_all(licenses().as_bytes()),
            None => return run(launch, &args),
        },
        Err(error) if platform::is_started_from_icon() => {
            platform::tell(&error.to_string());
            return ExitCode::from(error.exit_code() as u8);
        }
        Err(error) => error.exit(),
    }
    ExitCode::SUCCESS
}

/// The whole of a shipped game's `main` when there is no game to play.
#[doc(hidden)]
pub fn unreadable(cause: String) -> ExitCode {
    platform::join_console("qspc");
    Failure::new(cause).report()
}
