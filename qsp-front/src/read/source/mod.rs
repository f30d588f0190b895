//! Game files as locations of plain text: the binary containers and TXT2GAM source.

mod base;
mod binary;
mod checksum;
pub(crate) mod declared;
mod encoding;
mod error;
pub(crate) mod line;
mod path;
mod raw;
pub(crate) mod text;
#[cfg(feature = "load")]
pub mod write;

use std::path::Path;
use std::sync::Arc;

pub(crate) use binary::is_own_build;
pub use binary::{pack, pack_with, shifted_cp1251_char};
pub use declared::Declared;
pub use encoding::{Encoding, cp1251_char, decode_text};
pub use error::{ReadError, Warning};
pub use path::{is_hidden, library_names, normalize_name, normalize_path, path_parts};
pub use text::lines;

/// The most bytes that a game file or a save can have, unless an embedder says otherwise.
pub const DEFAULT_FILE_SIZE: usize = 512 << 20;

/// The name and the text of the library that qSpider has built in. A game's own file of that name comes first.
pub const QSPIDER: (&str, &str) = ("qspider", include_str!("qspider.qsps"));

/// How many times its own size a file takes while it is decoded, split and packed for its checksum.
const COPIES: usize = 6;

/// The most base actions that a location can have.
const MAX_ACTIONS: usize = 50;

/// Reads a binary or text game, telling them apart by content.
pub fn read(bytes: &[u8]) -> Result<GameSource, ReadError> {
    read_with(bytes, None, None).map(|(game, _)| game)
}

/// As [`read`], with the encoding of text settled and the file named in origins and warnings.
pub fn read_with(
    bytes: &[u8],
    encoding: Option<Encoding>,
    file: Option<&Path>,
) -> Result<(GameSource, Vec<Warning>), ReadError> {
    if is_binary(bytes) {
        return Ok((binary::read(bytes)?, Vec::new()));
    }
    let text = text::decode(bytes, encoding)?;
    let text::Parsed { locations, declared, warnings } = text::parse(&text::numbered_lines(&text), file)?;
    if locations.is_empty() {
        return Err(ReadError::NoLocations);
    }
    Ok((GameSource { declared, ..GameSource::from_locations(locations) }, warnings))
}

/// The library that a path means when no file has it.
pub fn built_in_library(written: &str) -> Option<&'static [u8]> {
    (normalize_path(written) == QSPIDER.0).then_some(QSPIDER.1.as_bytes())
}

/// Whether the bytes start as one of the binary containers does.
pub fn is_binary(bytes: &[u8]) -> bool {
    binary::layout(bytes).is_some()
}

/// One game or library.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GameSource {
    /// In file order; the game starts at the first.
    pub locations: Vec<LocationSource>,
    pub container: Container,
    /// What a save records, to tell which game wrote it.
    pub checksums: Checksums,
    pub declared: Declared,
    /// What editors ask for before they show a binary's code. Players pay it no heed.
    pub password: Option<String>,
}

impl GameSource {
    /// A text game with these locations, and the checksums of its packed form.
    pub fn from_locations(locations: Vec<LocationSource>) -> Self {
        let mut game = Self { locations, ..Self::default() };
        game.checksums = Checksums::of(&pack(&game));
        game
    }
}

/// The kind of file that a game came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Container {
    #[default]
    Text,
    /// The container that starts with `QSPGAME`, and the stamp of the tool that wrote it.
    Binary { stamp: String },
    /// The container from before QSP 5.
    OldBinary,
}

/// The checksum of the binary file in each dialect's saves. A text source has those of its packed form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Checksums {
    pub legacy: i32,
    pub crc32: i32,
}

/// A location. In all of its text a line break is CR LF.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LocationSource {
    pub name: String,
    pub description: String,
    pub code: Code,
    /// Those before the first with no name, where the engines stop.
    pub actions: Vec<ActionSource>,
}

impl LocationSource {
    /// Its description and code, then the name, picture and code of each base action.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let actions = self.actions.iter().flat_map(|action| [&action.name, &action.image, &action.code.text]);
        [&self.description, &self.code.text].into_iter().chain(actions).map(String::as_str)
    }
}

/// A base action: one that a location has without running any code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ActionSource {
    pub name: String,
    pub image: String,
    pub code: Code,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Code {
    pub text: String,
    /// None in a binary game.
    pub origin: Option<Origin>,
}

/// Where code stands in a text file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub file: Arc<Path>,
    /// The line number of the location's `# name`.
    pub heading: u32,
    /// The file's line number, from 1, of each line of the code.
    pub lines: Vec<u32>,
}

#[cfg(test)]
mod tests;
