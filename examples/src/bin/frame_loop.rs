//! A game behind a frame loop, which never waits for it.

use std::time::Duration;

use qsp_macros::include_qsp;
use qsp_runtime::handle::{Answer, Command, Dialog, Event, Handle};
use qsp_runtime::{Game, Program};

static GATE: Program = include_qsp!("games/gate.qsps");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let game = Handle::spawn(|| Game::new(&GATE))?;
    game.send(Command::Start);
    game.send(Command::RunAction(0));

    let mut steps_left = 2;
    while steps_left > 0 {
        while let Some(event) = game.poll() {
            match event {
                Event::Asked { id, dialog: Dialog::Input(prompt), .. } => {
                    println!("? {prompt}");
                    game.answer(id, Answer::Text("Ann".into()));
                }
                Event::Finished { result, screen, .. } => {
                    result?;
                    println!("{}", screen.main_text.lines().last().unwrap_or_default());
                    steps_left -= 1;
                }
                Event::Crashed => return Err("the game's thread panicked".into()),
                _ => {}
            }
        }
        // Draw a frame.
        std::thread::sleep(Duration::from_millis(16));
    }
    Ok(())
}
