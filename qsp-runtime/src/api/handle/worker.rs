//! The game's side of a handle.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use super::{Answer, Command, Dialog, Event, Mailbox, Output};
use crate::player::PlayerGame;
use crate::{Error, Game, GameFileUse, Host, MenuItem, Screen};

pub fn serve(mailbox: &Arc<Mailbox>, make_game: impl FnOnce() -> Game, host: Box<dyn Host + Send>) {
    // Nothing that the panic may have broken is used again: the game is dropped with it.
    let served = panic::catch_unwind(AssertUnwindSafe(|| {
        let mut game = make_game();
        game.set_host(Relay { mailbox: Arc::clone(mailbox), rest: host });
        while let Some(command) = mailbox.next_command(game.interrupter()) {
            let result = perform(&mut game, command);
            mailbox.post(Event::Finished { result, screen: game.screen().snapshot() });
            game.forget_interrupt();
        }
    }));
    if served.is_err() {
        mailbox.close();
        mailbox.post(Event::Crashed);
    }
}

fn perform(game: &mut Game, command: Command) -> Result<Output, Error> {
    match command {
        Command::Start => game.start()?,
        Command::SelectAction(index) => game.select_action(index)?,
        Command::RunAction(index) => game.run_action(index)?,
        Command::SelectObject(index) => game.select_object(index)?,
        Command::SetInputLine(text) => game.set_input_line(&text),
        Command::TypeLine(text) => game.type_line(&text)?,
        Command::Tick => game.tick()?,
        Command::Exec(code) => game.exec(&code)?,
        Command::Eval(expression) => return game.eval(&expression).map(Output::Value),
        Command::Save => return game.save().map(Output::Save),
        Command::Load(save) => game.load(&save)?,
        Command::LoadForeign(save) => game.load_foreign(&save)?,
    }
    Ok(Output::Nothing)
}

/// Turns the calls that need the player into events, and passes on the rest.
struct Relay {
    mailbox: Arc<Mailbox>,
    rest: Box<dyn Host + Send>,
}

impl Host for Relay {
    fn message(&mut self, text: &str, screen: Screen<'_>) {
        self.mailbox.ask(Dialog::Message(text.to_owned()), screen.snapshot());
    }

    fn input(&mut self, prompt: &str, screen: Screen<'_>) -> Option<String> {
        match self.mailbox.ask(Dialog::Input(prompt.to_owned()), screen.snapshot()) {
            Answer::Text(text) => Some(text),
            _ => None,
        }
    }

    fn menu(&mut self, items: &[MenuItem], screen: Screen<'_>) -> Option<usize> {
        match self.mailbox.ask(Dialog::Menu(items.to_vec()), screen.snapshot()) {
            Answer::Item(index) if index < items.len() => Some(index),
            _ => None,
        }
    }

    fn wait(&mut self, milliseconds: i32, screen: Screen<'_>) {
        match u64::try_from(milliseconds) {
            Ok(length @ 1..) => drop(self.mailbox.ask(Dialog::Pause(Duration::from_millis(length)), screen.snapshot())),
            _ => self.refresh(screen),
        }
    }

    fn refresh(&mut self, screen: Screen<'_>) {
        self.mailbox.post(Event::Refreshed(screen.snapshot()));
    }

    fn elapsed(&mut self) -> Option<Duration> {
        self.rest.elapsed()
    }

    fn play(&mut self, path: &str, volume: u8) {
        self.rest.play(path, volume);
    }

    fn stop(&mut self, path: Option<&str>) {
        self.rest.stop(path);
    }

    fn is_playing(&mut self, path: &str) -> bool {
        self.rest.is_playing(path)
    }

    fn exec(&mut self, command: &str) {
        self.rest.exec(command);
    }

    fn version(&mut self, topic: &str) -> Option<String> {
        self.rest.version(topic)
    }

    fn read_game(&mut self, path: &str, purpose: GameFileUse) -> Option<Vec<u8>> {
        self.rest.read_game(path, purpose)
    }

    fn write_save(&mut self, name: Option<&str>, save: &[u8]) {
        self.rest.write_save(name, save);
    }

    fn read_save(&mut self, name: Option<&str>) -> Option<Vec<u8>> {
        self.rest.read_save(name)
    }
}
