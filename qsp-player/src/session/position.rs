//! Any moment of play that the player has seen, an open dialog included.

use qsp_front::Phrase;
use serde::{Deserialize, Serialize};

use crate::host::{Checkpoint, Frame};
use crate::walkthrough::{Entry, Walkthrough};

#[derive(Clone)]
pub struct Position {
    /// The last one before it.
    pub checkpoint: Checkpoint,
    pub detail: Detail,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Detail {
    /// For the list of saves.
    pub location: String,
    /// The paths of the sounds that are still playing.
    pub audible: Vec<String>,
    /// None between steps.
    pub progress: Option<Progress>,
}

/// How far the step after the checkpoint has come.
#[derive(Clone, Serialize, Deserialize)]
pub struct Progress {
    /// Its lines in a walkthrough. They may go on past the frame.
    pub journal: String,
    pub frame: Frame,
}

impl Position {
    pub fn to_file(&self) -> Vec<u8> {
        self.checkpoint.to_file(&self.detail)
    }

    pub fn from_file(file: &[u8]) -> Result<Self, Phrase> {
        Checkpoint::from_file(file).map(|(checkpoint, detail)| Self { checkpoint, detail })
    }
}

/// The one step that these lines of a walkthrough hold.
pub fn step_of(lines: &str) -> Option<Entry> {
    let [_, entry] = lines.parse::<Walkthrough>().ok()?.entries.try_into().ok()?;
    Some(entry)
}
