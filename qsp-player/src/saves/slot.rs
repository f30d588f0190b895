use std::fmt;
use std::str::FromStr;

use qsp_front::Phrase;
use serde::{Deserialize, Serialize};

/// A save that the player can choose. It is written as its number, `quick`, `auto`, `auto2`, `line17` or `other1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "string"))]
#[serde(into = "String", try_from = "String")]
pub enum Slot {
    Numbered(u8),
    Quick,
    /// An autosave by its age, from 1. That changes as play goes on.
    Auto(u8),
    /// An autosave by its line of play.
    Line(u64),
    /// One that no game claims, from 1.
    Other(u16),
}

impl Slot {
    pub const USUAL_NUMBERED: u8 = 9;
    pub const MOST_NUMBERED: u8 = 99;

    /// Those that the player saves to.
    pub fn own() -> impl Iterator<Item = Self> {
        [Self::Quick].into_iter().chain((1..=Self::MOST_NUMBERED).map(Self::Numbered))
    }

    pub fn is_own(self) -> bool {
        matches!(self, Self::Numbered(_) | Self::Quick)
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match *self {
            Self::Numbered(number) => number.to_string(),
            Self::Quick => "quick".to_owned(),
            Self::Auto(1) => "auto".to_owned(),
            Self::Auto(age) => format!("auto{age}"),
            Self::Line(line) => format!("line{line}"),
            Self::Other(number) => format!("other{number}"),
        })
    }
}

pub const NO_SUCH_SLOT: Phrase = Phrase::new("there is no such slot", "такой ячейки нет");

impl FromStr for Slot {
    type Err = Phrase;

    fn from_str(name: &str) -> Result<Self, Phrase> {
        let (word, number) = name.split_at(name.find(|char: char| char.is_ascii_digit()).unwrap_or(name.len()));
        let slot = match (word, number) {
            ("", _) => number.parse().ok().filter(|&number| number <= Self::MOST_NUMBERED).map(Self::Numbered),
            ("quick", _) => Some(Self::Quick),
            ("auto", "") => Some(Self::Auto(1)),
            ("auto", _) => number.parse().ok().map(Self::Auto),
            ("line", _) => number.parse().ok().map(Self::Line),
            ("other", _) => number.parse().ok().map(Self::Other),
            _ => None,
        };
        slot.filter(|slot| slot.to_string() == name && number != "0").ok_or(NO_SUCH_SLOT)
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
