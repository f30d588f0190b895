//! Game files as locations of plain text: the binary containers and TXT2GAM source.

use std::path::Path;
use std::sync::Arc;

/// One game or library.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GameSource {
    /// In file order; the game starts at the first.
    pub locations: Vec<LocationSource>,
    pub container: Container,
    /// What a save records, to tell which game wrote it.
    pub checksums: Checksums,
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
    pub v5_7: i32,
    pub v5_9: i32,
}

/// A location. In all of its text a line break is CR LF.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LocationSource {
    pub name: String,
    pub description: String,
    pub code: Code,
    pub actions: Vec<ActionSource>,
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
    /// The file's line number, from 1, of each line of the code.
    pub lines: Vec<u32>,
}
