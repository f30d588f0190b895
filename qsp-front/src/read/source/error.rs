use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::MAX_ACTIONS;
use super::line::Line;
use crate::read::size::TooLarge;

/// Why bytes are not a game.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadError {
    Empty,
    /// Neither text nor one of the binary containers.
    Foreign,
    SavedGame,
    /// A zip archive.
    Archive,
    /// A `.rar` or `.7z`.
    OtherArchive,
    NoLocations,
    /// A binary game that ends within its header.
    TruncatedHeader,
    /// A binary game that ends within this location, counted from 1.
    Truncated {
        location: usize,
        of: usize,
    },
    /// A binary game with something else where a count should be.
    BadCount,
    TooManyActions {
        location: String,
    },
    HalfCharacter,
    TooLarge(TooLarge),
    DamagedUtf8 {
        line: usize,
    },
    UnknownCodePage {
        line: usize,
    },
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "the file is empty"),
            Self::Foreign => write!(f, "not a QSP game: the file is neither text nor a QSP binary"),
            Self::SavedGame => write!(f, "this is a save, not a game"),
            Self::Archive => write!(f, "this is a zip archive; unpack it and name the game inside"),
            Self::OtherArchive => write!(f, "a .rar or .7z archive cannot be read; unpack it and name the folder"),
            Self::NoLocations => write!(f, "not a QSP game: no line starts a location with `# name`"),
            Self::TruncatedHeader => write!(f, "the file is cut short: it ends within its header"),
            Self::Truncated { location, of } => {
                write!(f, "the file is cut short: it ends within location {location} of {of}")
            }
            Self::BadCount => write!(f, "the file is damaged: a count of locations or actions is not a valid number"),
            Self::TooManyActions { location } => {
                write!(f, "location {location:?} has more than {MAX_ACTIONS} base actions")
            }
            Self::TooLarge(cause) => cause.fmt(f),
            Self::HalfCharacter => write!(f, "the file is cut short: it ends in the middle of a UTF-16 character"),
            Self::DamagedUtf8 { line } => write!(
                f,
                "the text is UTF-8, but line {line} is not; mend it, or choose with --encoding utf-8 or --encoding cp1251"
            ),
            Self::UnknownCodePage { line } => write!(
                f,
                "line {line} is not UTF-8 and does not read as Cyrillic; save the file as UTF-8, or pass --encoding cp1251"
            ),
        }
    }
}

impl std::error::Error for ReadError {}

impl From<TooLarge> for ReadError {
    fn from(cause: TooLarge) -> Self {
        Self::TooLarge(cause)
    }
}

/// Something in a text file that reads, but hardly as its author meant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Warning {
    pub file: Option<Arc<Path>>,
    /// From 1; 0 for the file as a whole.
    pub line: u32,
    /// The text of that line.
    pub excerpt: String,
    /// A byte offset into the excerpt.
    pub offset: usize,
    pub message: String,
    pub hint: &'static str,
}

impl Warning {
    pub fn about_file(file: &Path, message: String, hint: &'static str) -> Self {
        Self { file: Some(file.into()), line: 0, excerpt: String::new(), offset: 0, message, hint }
    }

    pub(crate) fn at(file: Option<Arc<Path>>, line: Line<'_>, message: String, hint: &'static str) -> Self {
        let offset = line.text.len() - line.text.trim_start().len();
        Self { file, line: line.number, excerpt: line.text.to_owned(), offset, message, hint }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), 0) => write!(f, "{}: ", file.display())?,
            (Some(file), line) => write!(f, "{}:{line}: ", file.display())?,
            (None, line) => write!(f, "line {line}: ")?,
        }
        f.write_str(&self.message)
    }
}
