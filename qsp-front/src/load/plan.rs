//! Which files make a game and its modules.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::folder::{self, has_extension};
use super::reader::Reader;
use super::{LoadError, game_cfg, project_json, qproj};
use crate::files::parent;
use crate::source::{GameSource, LocationSource};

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
    pub files: Vec<PathBuf>,
    /// Overrides the order of the files.
    pub order: Option<qproj::Order>,
    pub generated: Option<LocationSource>,
}

impl Plan {
    pub fn of(paths: &[PathBuf], reader: &mut Reader) -> Result<Self, LoadError> {
        let mut plan = match paths {
            [] => return Err(LoadError::new(Path::new("."), "no game was named")),
            [path] => Self::of_one(path, reader)?,
            [first, ..] => Self::of_several(first, paths)?,
        };
        plan.title = plan.title.or_else(|| game_cfg::title(&plan.folder, &plan.name, reader));
        Ok(plan)
    }

    pub fn of_one(path: &Path, reader: &mut Reader) -> Result<Self, LoadError> {
        if path.is_dir() {
            folder::plan(path, reader)
        } else if has_extension(path, &["json"]) {
            project_json::plan(path, reader)
        } else if has_extension(path, &["qproj"]) {
            qproj::plan(path, reader)
        } else if has_extension(path, &["cfg"]) {
            game_cfg::plan(path, reader)
        } else {
            Ok(Self::of_files(vec![path.to_owned()], parent(path), stem(path)))
        }
    }

    /// A game with no modules.
    pub fn of_files(files: Vec<PathBuf>, folder: &Path, name: String) -> Self {
        let modules = vec![Module { files, ..Module::default() }];
        Self { modules, folder: folder.to_owned(), name, title: None, copies: BTreeMap::new() }
    }

    fn of_several(first: &Path, paths: &[PathBuf]) -> Result<Self, LoadError> {
        let mut files = Vec::new();
        for path in paths {
            if path == first && path.is_dir() {
                files.extend(folder::start_first(path, folder::sources(path)?)?);
            } else if path.is_dir() {
                files.extend(folder::sources(path)?);
            } else if has_extension(path, &["json", "qproj", "cfg"]) {
                return Err(LoadError::new(path, "a project file must be named alone"));
            } else {
                files.push(path.clone());
            }
        }
        Ok(Self::of_files(files, if first.is_dir() { first } else { parent(first) }, stem(first)))
    }
}

impl Module {
    pub fn read(mut self, reader: &mut Reader) -> Result<GameSource, LoadError> {
        let mut seen = HashSet::new();
        self.files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
        let mut game = reader.game(&self.files)?;
        if self.order.is_none() && self.generated.is_none() {
            return Ok(game);
        }
        if let Some(order) = self.order {
            order.apply(&mut game.locations, reader)?;
        }
        game.locations.extend(self.generated);
        Ok(GameSource::from_locations(game.locations))
    }
}

/// The name of a folder, or of a file without its extension.
pub(super) fn stem(path: &Path) -> String {
    let folder = path.is_dir().then(|| path.canonicalize().ok()).flatten();
    let name = folder.as_ref().map_or(path.file_stem(), |folder| folder.file_name());
    name.map_or_else(|| "game".into(), |name| name.to_string_lossy().into_owned())
}
