use std::fmt;
use std::str::FromStr;

use qsp_front::Phrase;
use serde::{Deserialize, Serialize};

/// The latest among them.
const AUTOSAVES: u8 = 6;

/// A place for a save that the player makes. It is written `auto`, `auto2` and so on, `quick`, or as its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Slot {
    /// From 1, which is the latest.
    Auto(u8),
    Quick,
    Numbered(u8),
}

impl Slot {
    pub const AUTO: Self = Self::Auto(1);
    pub const USUAL_NUMBERED: u8 = 9;
    pub const MOST_NUMBERED: u8 = 99;

    pub fn all() -> impl Iterator<Item = Self> {
        Self::autosaves().chain([Self::Quick]).chain((1..=Self::MOST_NUMBERED).map(Self::Numbered))
    }

    pub fn autosaves() -> impl Iterator<Item = Self> {
        (1..=AUTOSAVES).map(Self::Auto)
    }

    pub fn is_auto(self) -> bool {
        matches!(self, Self::Auto(_))
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::AUTO => f.pad("auto"),
            Self::Auto(age) => f.pad(&format!("auto{age}")),
            Self::Quick => f.pad("quick"),
            Self::Numbered(number) => f.pad(&number.to_string()),
        }
    }
}

pub const NO_SUCH_SLOT: Phrase = Phrase::new("there is no such slot", "такой ячейки нет");

impl FromStr for Slot {
    type Err = Phrase;

    fn from_str(name: &str) -> Result<Self, Phrase> {
        Self::all().find(|slot| slot.to_string() == name).ok_or(NO_SUCH_SLOT)
    }
}

impl TryFrom<String> for Slot {
    type Error = Phrase;

    fn try_from(name: String) -> Result<Self, Phrase> {
        name.parse()
    }
}

impl From<Slot> for String {
    fn from(slot: Slot) -> Self {
        slot.to_string()
    }
}
