//! Opens a game as its author keeps it. This is the only part of the crate that touches the disk.

mod error;
mod reader;
mod resolve;

use std::path::{Path, PathBuf};

pub use error::LoadError;
use reader::Reader;
pub use resolve::{resolve, resolve_game};

use crate::source::{Encoding, GameSource, Warning};

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The encoding of every text source, in place of detection.
    pub encoding: Option<Encoding>,
}

/// A game and the way to its libraries.
#[derive(Debug)]
pub struct Project {
    pub main: GameSource,
    /// What the game's paths are relative to.
    pub folder: PathBuf,
    pub title: String,
    reader: Reader,
}

impl Project {
    /// Opens one binary, or text files in the order given.
    pub fn open(paths: &[PathBuf], options: &LoadOptions) -> Result<Self, LoadError> {
        let first = paths.first().ok_or_else(|| LoadError::new(Path::new(""), "no game was named"))?;
        let mut reader = Reader::new(options.encoding);
        let main = reader.game(paths)?;
        let folder = resolve::or_current(first.parent().unwrap_or(Path::new(""))).to_owned();
        let title = first.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { main, folder, title, reader })
    }

    /// The library that the game means by a path. One that is there but cannot be read leaves a warning.
    pub fn library(&mut self, written: &str) -> Option<GameSource> {
        let path = resolve_game(&self.folder, written)?;
        self.reader.game(&[path]).map_err(|error| self.reader.warnings.push(error.into_warning())).ok()
    }

    /// Every file read so far.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.reader.inputs
    }

    /// The warnings about every file read so far.
    pub fn warnings(&self) -> &[Warning] {
        &self.reader.warnings
    }
}
