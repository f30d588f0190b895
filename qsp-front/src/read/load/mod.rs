//! Opens a game as its author keeps it. Only this and `files` touch the disk.
//!
//! The paths that were named become a [`Plan`](plan::Plan) of which files make which module, and a
//! [`Reader`](reader::Reader) reads the plan.

mod archive;
mod condition;
mod error;
mod folder;
mod formats;
mod game_cfg;
mod listing;
mod plan;
mod preprocess;
mod project_json;
mod qproj;
mod reader;
mod txt2gam_json;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub use error::LoadError;
pub use listing::{files_under, has_extension};
use plan::Module;
use reader::Reader;

use crate::read::files::{resolve, resolve_game};
use crate::read::source::{self, Encoding, GameSource, Warning, built_in_library, library_names, normalize_path};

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
    /// A short name, fit for a file.
    pub name: String,
    /// The libraries that a project file builds from sources, by normalised path.
    pub modules: BTreeMap<String, GameSource>,
    /// The files that a project file would copy into the folder, by the normalised path of the copy.
    pub copies: BTreeMap<String, PathBuf>,
    reader: Reader,
}

impl Project {
    /// Opens a binary, a folder, an archive or a project file, or else joins several text files and folders in the
    /// order given.
    pub fn open(paths: &[PathBuf], options: &LoadOptions) -> Result<Self, LoadError> {
        let mut reader = Reader::new(options.encoding);
        let plan = formats::plan(paths, &mut reader).map_err(|error| reader.shown_error(error))?;
        let mut modules = BTreeMap::new();
        let mut main = GameSource::default();
        // In the project's order, since preprocessor variables carry over from one module to the next.
        for module in plan.modules {
            let path = module.library_path.clone();
            let game = reader.module(module).map_err(|error| reader.shown_error(error))?;
            match path {
                Some(path) => drop(modules.insert(path, game)),
                None => main = game,
            }
        }
        let title = plan.title.unwrap_or_else(|| plan.name.clone());
        Ok(Self { main, folder: plan.folder, title, name: plan.name, modules, copies: plan.copies, reader })
    }

    /// The library that the game means by a path. One that is there but cannot be read leaves a warning.
    pub fn library(&mut self, written: &str) -> Option<GameSource> {
        if let Some(module) = library_names(written).find_map(|name| self.modules.get(&name)) {
            return Some(module.clone());
        }
        let copy = library_names(written).find_map(|name| self.copies.get(&name)).cloned();
        let Some(path) = copy.or_else(|| resolve_game(&self.folder, written)) else {
            return source::read(built_in_library(written)?).ok();
        };
        let module = Module { files: vec![path], ..Module::default() };
        self.reader.module(module).map_err(|error| self.reader.warn(error.into_warning())).ok()
    }

    /// Whether the game finds a file by this path.
    pub fn has_file(&self, written: &str) -> bool {
        let path = normalize_path(written);
        self.modules.contains_key(&path) || self.copies.contains_key(&path) || resolve(&self.folder, written).is_some()
    }

    /// Every file read so far.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.reader.inputs
    }

    /// The inputs that the user keeps: an archive, and not what it was unpacked to.
    pub fn lasting_inputs(&self) -> Vec<PathBuf> {
        self.reader.inputs.iter().filter(|input| !self.reader.is_unpacked(input)).cloned().collect()
    }

    /// A path as the user knows it: `game.zip/start.qsps` for a file of an archive.
    pub fn shown(&self, path: &Path) -> PathBuf {
        self.reader.shown(path)
    }

    /// The warnings about every file read so far.
    pub fn warnings(&self) -> &[Warning] {
        &self.reader.warnings
    }
}

#[cfg(test)]
mod tests;
