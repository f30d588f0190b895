//! What differs between a person's play and a scripted one.

use qsp_runtime::{MenuItem, Screen};

use crate::saves::Note;

/// The player, a clock, a speaker and a place for saves. The defaults are a world with nobody in it.
#[allow(unused_variables)]
pub trait World {
    /// Shows the screen, and waits if there is a dialog. The answer is what an `answer` line would hold.
    fn show(&mut self, dialog: Option<Dialog<'_>>, screen: Screen<'_>) -> Option<String> {
        None
    }

    /// Code has been running for a while.
    fn breathe(&mut self) {}

    /// The milliseconds since this was last asked.
    fn elapsed(&mut self) -> u32 {
        0
    }

    /// Answers whether the sound can be heard. `exists` looks for its file.
    fn play(&mut self, path: &str, volume: u8, exists: &dyn Fn() -> bool) -> bool {
        true
    }

    /// None is every sound.
    fn stop(&mut self, path: Option<&str>) {}

    fn exec(&mut self, command: &str) {}

    /// The answers to `$qspver('player')` and `$qspver('platform')`.
    fn names(&self) -> [&'static str; 2] {
        ["", ""]
    }

    /// With no name, the player chooses where.
    fn write_save(&mut self, name: Option<&str>, save: &[u8], note: Option<&Note>) {}

    fn read_save(&mut self, name: Option<&str>) -> Option<(Vec<u8>, Option<Note>)> {
        None
    }

    fn missing(&mut self, what: Missing, path: &str) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    Library,
    Game,
    Save,
}

#[derive(Clone, Copy, Debug)]
pub enum Dialog<'a> {
    Message(&'a str),
    Input(&'a str),
    Menu(&'a [MenuItem]),
    /// With its milliseconds.
    Wait(i32),
}

impl Dialog<'_> {
    pub fn takes_answer(self) -> bool {
        matches!(self, Self::Input(_) | Self::Menu(_))
    }
}

/// The index that an answer chooses in a menu.
pub fn chosen_item(answer: Option<&str>, items: &[MenuItem]) -> Option<usize> {
    answer?.trim().parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < items.len())
}
