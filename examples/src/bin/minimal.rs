//! The least that it takes to embed a game.

use qsp_macros::include_qsp;
use qsp_runtime::{Game, Program};

static CAVE: Program = include_qsp!("games/cave.qsps");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut game = Game::new(&CAVE);
    game.start()?;
    game.run_action(0)?;
    println!("{}", game.main_text());
    Ok(())
}
