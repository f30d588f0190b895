//! What passes between a session and the player that shows it.

use std::fmt;

use qsp_runtime::MenuItem;

use crate::saves::Slot;

/// Something that the person at the keyboard wants.
#[derive(Clone, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Request {
    Hover(Item),
    Act(Item),
    SelectObject(Item),
    Exec(String),
    EditLine(String),
    EnterLine(String),
    /// Asks first if the slot is full.
    Save(Slot),
    QuickSave,
    Load(Slot),
    Import(Vec<u8>),
    Restart,
    /// Stops code that does not end.
    Stop,
}

/// An action or object as it was on the screen. If the timer has put another in its place, the request is dropped.
#[derive(Clone, Debug, PartialEq, Eq, serde::Deserialize)]
pub struct Item {
    pub index: usize,
    pub name: String,
}

/// A question that holds up play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Prompt {
    Message(String),
    Input(String),
    Menu(Vec<MenuItem>),
    /// The game is in a `wait`, which any reply ends.
    Pause,
    /// Continue from the autosave? Otherwise a new game starts.
    Resume,
    /// Load a save that another game or version wrote?
    LoadForeign,
    /// Replace the save in this slot?
    Overwrite(Slot),
    /// `savegame` with no name.
    SaveWhere,
    /// `opengame` with no name.
    LoadWhich,
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Reply {
    Cancel,
    Confirm,
    Text(String),
    Item(usize),
    Slot(Slot),
}

/// News that needs no reply.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(tag = "kind", content = "detail", rename_all = "camelCase")]
pub enum Notice {
    Saved,
    Loaded,
    SavingDisabled,
    EmptySlot,
    SaveFailed(String),
    LoadFailed(String),
    MissingFile(String),
    GameError(String),
    BadConfig(String),
    /// With the folder that they are in.
    SavesLeft(String),
    /// With the file's path.
    #[cfg(feature = "window")]
    Exported(String),
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Saved => f.write_str("Saved."),
            Self::Loaded => f.write_str("Loaded."),
            Self::SavingDisabled => f.write_str("The game does not allow saving now."),
            Self::EmptySlot => f.write_str("That slot is empty."),
            Self::SaveFailed(cause) => write!(f, "Could not save: {cause}"),
            Self::LoadFailed(cause) => write!(f, "Could not load: {cause}"),
            Self::MissingFile(path) => write!(f, "The game needs a file that is not there: {path}"),
            Self::GameError(error) => write!(f, "Error in the game: {error}"),
            Self::SavesLeft(folder) => write!(f, "Saves that seem to be another game's were left in {folder}"),
            #[cfg(feature = "window")]
            Self::Exported(file) => write!(f, "Exported to {file}"),
            Self::BadConfig(cause) => write!(f, "game.cfg is ignored: {cause}"),
        }
    }
}

/// Where a pane should scroll when its text has changed.
#[cfg(any(feature = "page", feature = "terminal"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Scroll {
    Top,
    Bottom,
}

#[cfg(any(feature = "page", feature = "terminal"))]
impl Scroll {
    /// For the main pane and the extra description. Added text is followed; new text is read from its start.
    pub fn between(old: &qsp_runtime::Snapshot, new: &qsp_runtime::Snapshot) -> [Option<Self>; 2] {
        let scroll = |before: &str, after: &str, same_page: bool| {
            let follows = same_page && !new.style.no_scroll && !before.is_empty() && after.starts_with(before);
            (before != after).then_some(if follows { Self::Bottom } else { Self::Top })
        };
        [
            scroll(&old.main_text, &new.main_text, old.visits == new.visits),
            scroll(&old.stats_text, &new.stats_text, true),
        ]
    }
}
