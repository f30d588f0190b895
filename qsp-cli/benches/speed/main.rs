//! Measures every figure of `docs/performance.md`: `cargo bench -p qsp-cli -- --help`.

mod autosave;
mod building;
mod engines;
mod in_rust;
#[cfg(unix)]
mod parking;
mod playing;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

use crate::engines::Bench;

#[derive(Parser)]
struct Cli {
    /// Also time this engine, which must take a game, --script, --seed, --json, --last and --time
    #[arg(long, value_name = "COMMAND", global = true)]
    with: Option<String>,

    /// Measure this qspc instead of the one that is built now
    #[arg(long, value_name = "PATH", global = true, default_value = env!("CARGO_BIN_EXE_qspc"))]
    qspc: PathBuf,

    #[arg(long, global = true, default_value = "5.9")]
    dialect: String,

    /// Cargo adds this
    #[arg(long, global = true, hide = true)]
    bench: bool,

    #[command(subcommand)]
    suite: Option<Suite>,
}

#[derive(clap::Subcommand)]
enum Suite {
    /// Twelve small programs, or some of them; the default
    Kernels { names: Vec<String> },
    /// Random walks through games, each of which is given by an absolute path
    Games {
        games: Vec<PathBuf>,
        #[arg(long, default_value_t = 5000)]
        steps: usize,
    },
    /// A game that does much on every click; needs Node.js
    Sandbox {
        #[arg(long, default_value_t = 60)]
        modules: u32,
    },
    /// The sandbox's peak memory after more and more clicks; needs Node.js and GNU time
    Memory,
    /// What undo and the autosave add to a move of the sandbox, and the memory of a long play; needs the same
    Autosave {
        #[arg(long, default_value_t = 100_000)]
        moves: usize,
    },
    /// What restoring a game, moving and storing it again cost an embedder; needs Node.js
    #[cfg(unix)]
    Parking,
    /// How times grow from one size to ten times that
    Growth,
    /// Building a game of about 100 lines for each location; needs Node.js and GNU time
    Scale { locations: u32 },
    /// Building a small game with an empty cache
    FirstBuild,
}

fn main() -> Result<()> {
    let Cli { with, qspc, dialect, suite, .. } = Cli::parse();
    let bench = Bench::new(qspc, dialect, with.as_deref())?;
    match suite.unwrap_or(Suite::Kernels { names: Vec::new() }) {
        Suite::Kernels { names } => playing::kernels(&bench, &names),
        Suite::Games { games, steps } => playing::games(&bench, &games, steps),
        Suite::Sandbox { modules } => playing::sandbox(&bench, modules),
        Suite::Memory => playing::memory(&bench),
        Suite::Autosave { moves } => autosave::measure(&bench, moves),
        #[cfg(unix)]
        Suite::Parking => parking::measure(),
        Suite::Growth => playing::growth(&bench),
        Suite::Scale { locations } => building::scale(&bench, locations),
        Suite::FirstBuild => building::first_build(&bench),
    }
}
