use std::process::ExitCode;

use anyhow::Result;

use crate::convert::{Edition, OutputArgs};
use crate::game::GameArgs;

/// Write a game as a .qsp binary, as text, as a project, or as an archive for the catalogue
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qspc convert cave -o cave.qsp        A binary that every player opens, and its libraries
  qspc convert cave -o cave.zip        The binaries with their pictures and sounds
  qspc convert cave.qsp -o cave.qsps   One text
  qspc convert cave.qsp -o cave        A project, with a file for each location")]
pub struct Convert {
    #[command(flatten)]
    game: GameArgs,

    #[command(flatten)]
    output: OutputArgs,
}

impl Convert {
    pub fn run(self) -> Result<ExitCode> {
        let mut game = self.game.open()?;
        let edition = Edition::of(&mut game)?;
        game.warn();
        edition.write(&game, &self.output).map(|_| ExitCode::SUCCESS)
    }
}
