//! Reads files into games, keeping count of what was read.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::LoadError;
use super::preprocess::Preprocessor;
use crate::files::read_file;
use crate::source::{self, Encoding, GameSource, LocationSource, ReadError, Warning, text};

#[derive(Debug)]
pub(super) struct Reader {
    encoding: Option<Encoding>,
    pub preprocessor: Option<Preprocessor>,
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<Warning>,
    warned: HashSet<Warning>,
}

impl Reader {
    pub fn new(encoding: Option<Encoding>) -> Self {
        Self { encoding, preprocessor: None, inputs: Vec::new(), warnings: Vec::new(), warned: HashSet::new() }
    }

    pub fn warn(&mut self, warning: Warning) {
        if self.warned.insert(warning.clone()) {
            self.warnings.push(warning);
        }
    }

    /// The text of a project file.
    pub fn settings(&mut self, path: &Path) -> Result<String, LoadError> {
        self.bytes(path).map(|bytes| source::decode_text(&bytes))
    }

    /// One game from the locations of all the files, in order. A lone binary keeps its checksums.
    pub fn game(&mut self, files: &[PathBuf]) -> Result<GameSource, LoadError> {
        let mut locations = Vec::new();
        for file in files {
            let bytes = self.bytes(file)?;
            let failed = |error| LoadError::new(file, error);
            if source::is_binary(&bytes) {
                let game = source::read(&bytes).map_err(failed)?;
                if files.len() == 1 {
                    return Ok(game);
                }
                locations.extend(game.locations);
            } else if !bytes.is_empty() || files.len() == 1 {
                locations.extend(self.locations(file, &bytes).map_err(failed)?);
            }
        }
        match files.first() {
            Some(first) if locations.is_empty() => Err(LoadError::new(first, ReadError::NoLocations)),
            _ => Ok(GameSource::from_locations(locations)),
        }
    }

    fn locations(&mut self, file: &Path, bytes: &[u8]) -> Result<Vec<LocationSource>, ReadError> {
        let text = text::decode(bytes, self.encoding)?;
        let mut lines = text::numbered_lines(&text);
        let mut warnings = Vec::new();
        if let Some(preprocessor) = &mut self.preprocessor {
            (lines, warnings) = preprocessor.run(&lines, file);
        }
        let (locations, more) = text::parse(&lines, Some(file))?;
        warnings.into_iter().chain(more).for_each(|warning| self.warn(warning));
        Ok(locations)
    }

    fn bytes(&mut self, path: &Path) -> Result<Vec<u8>, LoadError> {
        let bytes = read_file(path).map_err(|error| LoadError::io(path, &error))?;
        self.inputs.push(path.to_owned());
        Ok(bytes)
    }
}
