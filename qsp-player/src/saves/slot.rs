use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

const NUMBERED: u8 = 9;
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

    pub fn all() -> impl Iterator<Item = Self> {
        Self::autosaves().chain([Self::Quick]).chain((1..=NUMBERED).map(Self::Numbered))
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

impl FromStr for Slot {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let slot = Self::all().find(|slot| slot.to_string() == name);
        slot.ok_or_else(|| format!("the slots are 1 to {NUMBERED}, quick, auto, and auto2 to auto{AUTOSAVES}"))
    }
}

impl TryFrom<String> for Slot {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

impl From<Slot> for String {
    fn from(slot: Slot) -> Self {
        slot.to_string()
    }
}
