//! Rust that a game calls: a closure as a location, and a host for its sound.

use qsp_macros::include_qsp;
use qsp_runtime::{Error, Game, Host, Program};

static DICE: Program = include_qsp!("games/dice.qsps");

struct Speaker;

impl Host for Speaker {
    fn play(&mut self, path: &str, volume: u8) {
        println!("playing {path} at {volume}%");
    }
}

fn main() -> Result<(), Error> {
    let mut game = Game::new(&DICE);
    game.set_host(Speaker);
    // Loaded dice: each shows its highest face.
    game.register_fn("roll", |dice: i32, faces: i32| dice.saturating_mul(faces))?;
    game.start()?;
    print!("{}", game.main_text());
    Ok(())
}
