use std::path::PathBuf;

use qsp_front::Locale;

use crate::Ui;

/// The flags of `qspc run` and of a compiled game.
#[derive(Clone, Debug, Default, clap::Args)]
#[non_exhaustive]
pub struct PlayerArgs {
    /// Where to play
    #[arg(long, value_enum, conflicts_with = "script")]
    pub ui: Option<Ui>,

    /// The language of the player and of errors: en or ru [default: the system's]
    #[doc(hidden)]
    #[arg(long, value_name = "LANG")]
    pub lang: Option<Locale>,

    /// Print the browser player's address without opening it
    #[arg(long, conflicts_with = "script")]
    pub no_open: bool,

    /// The browser player's port [default: any free one]
    #[arg(long, value_name = "N", conflicts_with = "script")]
    pub port: Option<u16>,

    /// Seed the random generator at every start [default: at random; 0 with --script]
    #[arg(long, value_name = "N")]
    pub seed: Option<u32>,

    /// Keep saves in this folder [default: the user's data folder; memory with --script]
    #[arg(long, value_name = "DIR")]
    pub saves: Option<PathBuf>,

    /// Play this walkthrough with no interface (`-` for standard input)
    #[arg(long, value_name = "FILE")]
    pub script: Option<PathBuf>,

    /// Print the walkthrough's records as JSON Lines
    #[arg(long, requires = "script")]
    pub json: bool,

    /// Print only the walkthrough's last record
    #[arg(long, requires = "script")]
    pub last: bool,

    /// End standard error with the seconds spent loading the game and running the walkthrough
    #[arg(long, requires = "script")]
    pub time: bool,

    /// End a step of the walkthrough with an error after this many loop turns, jumps and calls
    #[arg(long, value_name = "N", requires = "script")]
    pub step_budget: Option<u64>,

    /// Add the variables that changed to each record, for `qspc compare`
    #[doc(hidden)]
    #[arg(long, requires = "json", hide = true)]
    pub variables: bool,

    /// End standard output with where the time went, for `qspc profile`
    #[doc(hidden)]
    #[arg(long, requires = "json", hide = true)]
    pub profile: bool,
}
