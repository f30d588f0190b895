//! Reads files into games, keeping count of what was read.

use std::path::{Path, PathBuf};

use super::LoadError;
use crate::source::{self, Encoding, GameSource, Warning};

#[derive(Debug)]
pub(super) struct Reader {
    encoding: Option<Encoding>,
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<Warning>,
}

impl Reader {
    pub fn new(encoding: Option<Encoding>) -> Self {
        Self { encoding, inputs: Vec::new(), warnings: Vec::new() }
    }

    /// One game from the locations of all the files, in order.
    pub fn game(&mut self, files: &[PathBuf]) -> Result<GameSource, LoadError> {
        if let [file] = files {
            return self.file(file);
        }
        let mut locations = Vec::new();
        for file in files {
            locations.extend(self.file(file)?.locations);
        }
        Ok(GameSource::from_locations(locations))
    }

    fn file(&mut self, path: &Path) -> Result<GameSource, LoadError> {
        let bytes = std::fs::read(path).map_err(|error| LoadError::io(path, &error))?;
        self.inputs.push(path.to_owned());
        let (game, warnings) =
            source::read_with(&bytes, self.encoding, Some(path)).map_err(|error| LoadError::new(path, error))?;
        self.warnings.extend(warnings);
        Ok(game)
    }
}
