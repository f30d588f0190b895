//! `qspc`, the command line of the QSP compiler.

mod assets;
mod cache;
mod cargo;
mod commands;
mod compare;
mod console;
mod disk;
mod game;
mod profile;
mod report;
mod shipping;
mod workspace;

/// The crates that a compiled game is built on, as the build script packed them.
mod carried {
    include!(concat!(env!("OUT_DIR"), "/carried.rs"));
}

use std::process::ExitCode;

use clap::Parser;

/// Compiles QSP games to native executables
#[derive(Parser)]
#[command(name = "qspc", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const EXAMPLES: &str = "\
Examples:
  qspc new cave                Start a game in the folder cave
  qspc run cave                Play it at once, with no Rust toolchain
  qspc check cave              Find its mistakes
  qspc compare cave            Explore it, compiled and interpreted
  qspc profile cave            See where its time goes
  qspc build cave -o cave.exe  Make one executable of it

Exit status: 0; 1 if the game has errors; 2 if the command could not be carried out.";

/// Lowering and checking recurse as deeply as a game's code nests, which the main thread's stack may not hold.
const STACK_SIZE: usize = 256 << 20;

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let outcome = match std::thread::Builder::new().stack_size(STACK_SIZE).spawn(|| command.run()) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Err(error.into()),
    };
    outcome.unwrap_or_else(|error| {
        console::error(format_args!("{error:#}"));
        ExitCode::from(2)
    })
}
