//! Rust that a game calls: a closure as a location, and a host for its sound.

use qsp_macros::include_qsp;
use qsp_runtime::{Error, Game, Host, Program, Value};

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
    game.register("roll", |args| match *args {
        // Loaded dice: each shows its highest face.
        [Value::Number(dice), Value::Number(faces)] => Ok(Some(dice.saturating_mul(faces).into())),
        _ => Err("expected the number of dice and of faces".into()),
    })?;
    game.start()?;
    print!("{}", game.main_text());
    Ok(())
}
