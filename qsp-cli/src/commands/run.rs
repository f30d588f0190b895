use std::process::ExitCode;

use anyhow::Result;
use qsp_front::Fingerprint;
use qsp_player::{Launch, PlayerArgs};
use qsp_runtime::Game;

use crate::console;
use crate::game::{GameArgs, OpenGame};

/// Play a game at once, in the interpreter
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qspc run game.qsp
  qspc run game.qsp --dialect 5.7 --ui terminal
  qspc run src --script walkthrough.play --seed 1")]
pub struct Run {
    #[command(flatten)]
    game: GameArgs,

    #[command(flatten, next_help_heading = "Player")]
    player: PlayerArgs,
}

impl Run {
    pub fn run(self) -> Result<ExitCode> {
        let game = self.game.open()?;
        let assets = game.built_files();
        // A walkthrough has no use for the saves' folder.
        let origin = self.player.script.is_none().then(|| (game.file(), Fingerprint::of(&game.project.main)));
        let OpenGame { project, dialect } = game;
        project.warnings().iter().for_each(console::warning);

        let main = project.main;
        let mut launch = Launch::new(project.title, move || Game::from_source(main.clone(), dialect));
        if let Some((file, fingerprint)) = origin {
            launch = launch.origin(file, fingerprint.to_string());
        }
        Ok(qsp_player::run(launch.folder(project.folder).assets(assets), &self.player))
    }
}
