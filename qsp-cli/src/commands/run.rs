use std::process::ExitCode;

use anyhow::Result;
use qsp_front::source;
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
        let OpenGame { project, dialect } = self.game.open()?;
        project.warnings().iter().for_each(console::warning);

        // What a project file builds or copies is not in the folder, so it is handed over as if packed.
        let modules = project.modules.iter().map(|(path, game)| (path, source::pack(game)));
        let copies = project.copies.iter().filter_map(|(path, file)| Some((path, std::fs::read(file).ok()?)));
        let assets = copies.chain(modules).map(|(path, bytes)| (&*path.clone().leak(), &*bytes.leak()));
        let assets = assets.collect::<Vec<_>>().leak();

        let main = project.main;
        let launch = Launch::new(project.title, move || Game::from_source(main.clone(), dialect));
        Ok(qsp_player::run(launch.folder(project.folder).assets(assets), &self.player))
    }
}
