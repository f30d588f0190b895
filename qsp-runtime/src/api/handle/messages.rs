use std::time::Duration;

use crate::{Error, MenuItem, Snapshot, Value};

/// Something for the game to do: the [`Game`](crate::Game) method of the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Starts, or starts again.
    Start,
    /// Selects the action with this index, as hovering over it does.
    SelectAction(usize),
    /// Selects and runs the action with this index.
    RunAction(usize),
    /// Selects the object with this index.
    SelectObject(usize),
    /// Edits the input line without running anything.
    SetInputLine(String),
    /// Sets the input line and runs `$usercom`.
    TypeLine(String),
    /// Runs `$counter`.
    Tick,
    /// Runs code, as an `exec:` link does.
    Exec(String),
    /// Evaluates an expression, for an [`Output::Value`].
    Eval(String),
    /// Saves, for an [`Output::Save`].
    Save,
    /// Loads a save.
    Load(Vec<u8>),
    /// Loads a save, whichever game or version wrote it.
    LoadForeign(Vec<u8>),
}

/// News from the game.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The game wants its screen shown in the middle of a command. Of several in a row, only the last is kept.
    Refreshed(Snapshot),
    /// The game waits for [`Handle::answer`](super::Handle::answer).
    #[non_exhaustive]
    Asked {
        /// What to answer with.
        id: DialogId,
        /// What to show.
        dialog: Dialog,
        /// What is behind the dialog.
        screen: Snapshot,
    },
    /// A command has ended. Play can go on after an error.
    #[non_exhaustive]
    Finished {
        /// What it gave.
        result: Result<Output, Error>,
        /// What it left on the screen.
        screen: Snapshot,
    },
    /// The game's thread panicked, in a host or while making the game. No event follows.
    Crashed,
}

/// What a command gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// Most commands only change the game.
    Nothing,
    /// From [`Command::Eval`].
    Value(Value),
    /// From [`Command::Save`].
    Save(Vec<u8>),
}

/// Why the game is waiting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialog {
    /// `msg`, with its text. Any answer closes it.
    Message(String),
    /// `input`, with its prompt. Takes [`Answer::Text`].
    Input(String),
    /// `menu`. Takes [`Answer::Item`].
    Menu(Vec<MenuItem>),
    /// `wait`. It closes by itself after this long; any answer ends it early.
    Pause(Duration),
}

/// Tells one dialog from the next, so that a late answer is not taken for another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DialogId(pub(super) u64);

/// What the player said. An answer of the wrong kind for its dialog dismisses it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// Closes a message, cancels an input or a menu, or cuts a pause short.
    Dismiss,
    /// A line for an input.
    Text(String),
    /// The index of a menu's item.
    Item(usize),
}
