//! Which files make a game and its modules.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::read::source::LocationSource;

pub(super) struct Plan {
    /// The main game among them.
    pub modules: Vec<Module>,
    pub folder: PathBuf,
    pub name: String,
    pub title: Option<String>,
    pub copies: BTreeMap<String, PathBuf>,
}

#[derive(Default)]
pub(super) struct Module {
    /// The normalised path that the game includes it by; none for the main game.
    pub library_path: Option<String>,
    /// In the order in which they are preprocessed.
    pub files: Vec<PathBuf>,
    pub order: Order,
    pub generated: Option<LocationSource>,
}

/// The order of a module's locations.
#[derive(Default)]
pub(super) enum Order {
    /// File by file.
    #[default]
    OfFiles,
    /// As one text, in which the file at this index has changed places with the first.
    Joined { start: usize },
    /// As a project file lists them, with unlisted ones last.
    Listed { file: PathBuf, names: Vec<String> },
}

impl Plan {
    /// A game with no modules.
    pub fn of_files(files: Vec<PathBuf>, folder: &Path, name: String) -> Self {
        let modules = vec![Module { files, ..Module::default() }];
        Self { modules, folder: folder.to_owned(), name, title: None, copies: BTreeMap::new() }
    }
}
