//! The Sublime Text package's `qsp-project.json`, and `project.json` before it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::LoadError;
use super::folder::{self, files_under};
use super::plan::{Module, Plan, stem};
use super::preprocess::Preprocessor;
use super::reader::Reader;
use crate::files::{locate, parent};
use crate::source::{Code, LocationSource, Warning, normalize_path, path_parts};

#[derive(Deserialize)]
struct Settings {
    project: Vec<ModuleSettings>,
    start: Option<String>,
    #[serde(default)]
    preprocessor: Switch,
    #[serde(default)]
    assets: Vec<CopyRule>,
    #[serde(default)]
    scans: Scans,
}

#[derive(Default, Deserialize)]
enum Switch {
    #[serde(alias = "on")]
    On,
    /// Until a file turns it on.
    #[default]
    #[serde(alias = "off")]
    Off,
    #[serde(rename = "Hard-off", alias = "hard-off")]
    HardOff,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct ModuleSettings {
    #[serde(alias = "build")]
    module: String,
    start_qsploc_file: Option<String>,
    files: Vec<Entry>,
    folders: Vec<Entry>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct CopyRule {
    output: Option<String>,
    files: Vec<Entry>,
    folders: Vec<Entry>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Scans {
    location: Option<String>,
    files: Vec<String>,
    folders: Vec<String>,
}

#[derive(Deserialize)]
struct Entry {
    path: String,
}

pub(super) fn plan(file: &Path, reader: &mut Reader) -> Result<Plan, LoadError> {
    let settings: Settings =
        serde_json::from_str(&reader.settings(file)?).map_err(|error| LoadError::new(file, error))?;
    let first = settings.project.first().ok_or_else(|| LoadError::new(file, "\"project\" lists no modules"))?;
    reader.preprocessor = match settings.preprocessor {
        Switch::On => Some(Preprocessor::new(true)),
        Switch::Off => Some(Preprocessor::new(false)),
        Switch::HardOff => None,
    };

    // The start may be a finished game that only includes the modules.
    let start = settings.start.as_deref().unwrap_or_default();
    let built = settings.project.iter().position(|module| normalize_path(&module.module) == normalize_path(start));
    let finished = locate(parent(file), start).filter(|path| built.is_none() && path.is_file());
    let main = finished.is_none().then(|| built.unwrap_or(0));
    let start = path_parts(if built.is_some() || finished.is_some() { start } else { &first.module });
    let paths = Paths { file, game_folder: start[..start.len().saturating_sub(1)].join("/") };

    let mut modules = Vec::from_iter(finished.map(|game| Module { files: vec![game], ..Module::default() }));
    for (index, module) in settings.project.iter().enumerate() {
        let path = paths.in_game(&module.module).unwrap_or_else(|| format!("../{}", module.module));
        let library_path = (Some(index) != main).then(|| normalize_path(&path));
        let files = paths.sources(module, library_path.is_none())?;
        modules.push(Module { library_path, files, ..Module::default() });
    }
    let copies = paths.copies(&settings.assets, reader)?;
    modules[main.unwrap_or(0)].generated = paths.scanner(&settings.scans, &copies)?;

    // The folder is not there until the package first builds into it.
    let folder = locate(parent(file), &paths.game_folder).unwrap_or_else(|| parent(file).to_owned());
    let name = stem(start.last().map_or(parent(file), Path::new));
    let copies = copies.into_iter().map(|(path, file)| (normalize_path(&path), file)).collect();
    Ok(Plan { modules, folder, name, title: None, copies })
}

/// Makes sense of the paths in a project file, which are relative to it.
struct Paths<'a> {
    file: &'a Path,
    game_folder: String,
}

impl Paths<'_> {
    fn find(&self, written: &str) -> Result<PathBuf, LoadError> {
        let absolute = Some(PathBuf::from(written)).filter(|path| path.is_absolute() && path.exists());
        let found = absolute.or_else(|| locate(parent(self.file), written));
        found.ok_or_else(|| LoadError::new(self.file, format!("it names {written}, which does not exist")))
    }

    /// The same path as the game would write it, if it is within the game's folder.
    fn in_game(&self, written: &str) -> Option<String> {
        let parts = path_parts(written);
        let (folder, rest) = parts.split_at_checked(path_parts(&self.game_folder).len())?;
        (folder.join("/").to_lowercase() == self.game_folder.to_lowercase()).then(|| rest.join("/"))
    }

    fn sources(&self, module: &ModuleSettings, is_main: bool) -> Result<Vec<PathBuf>, LoadError> {
        let named = module.start_qsploc_file.iter().chain(module.files.iter().map(|entry| &entry.path));
        let mut files =
            named.filter(|path| !path.is_empty()).map(|path| self.find(path)).collect::<Result<Vec<_>, _>>()?;
        let whole_project = (module.files.is_empty() && module.folders.is_empty()).then_some(".");
        let needs_start = is_main && files.is_empty();
        for path in module.folders.iter().map(|entry| entry.path.as_str()).chain(whole_project) {
            let folder = self.find(path)?;
            let mut sources = folder::sources(&folder)?;
            // As in the package, a lone file at the top comes first; among several, its listing order would decide.
            let at_top = sources.iter().filter(|file| file.parent() == Some(&folder)).count();
            if needs_start && files.is_empty() && at_top != 1 {
                let cause = "cannot tell which file starts the game; name it with \"start_qsploc_file\"";
                sources = folder::start_first(&folder, sources).map_err(|_| LoadError::new(self.file, cause))?;
            }
            files.extend(sources);
        }
        if files.is_empty() {
            return Err(LoadError::new(self.file, format!("module {} has no source files", module.module)));
        }
        Ok(files)
    }

    /// The files that the rules would copy into the game's folder, by their path there.
    fn copies(&self, rules: &[CopyRule], reader: &mut Reader) -> Result<BTreeMap<String, PathBuf>, LoadError> {
        let mut copies = BTreeMap::new();
        for rule in rules {
            let Some(output) = &rule.output else { continue };
            for entry in rule.files.iter().chain(&rule.folders) {
                let Ok(source) = self.find(&entry.path) else {
                    let message = format!("the asset {} does not exist", entry.path);
                    reader.warn(Warning::about_file(self.file, message, "mend the path under \"assets\""));
                    continue;
                };
                let files = if source.is_dir() { files_under(&source)? } else { vec![source.clone()] };
                for file in files {
                    let inner = file.strip_prefix(parent(&source)).unwrap_or(&file);
                    copies.extend(self.in_game(&format!("{output}/{}", inner.display())).map(|path| (path, file)));
                }
            }
        }
        Ok(copies)
    }

    /// The location that tells the game whether a file exists.
    fn scanner(&self, scans: &Scans, copies: &BTreeMap<String, PathBuf>) -> Result<Option<LocationSource>, LoadError> {
        if scans.files.is_empty() && scans.folders.is_empty() {
            return Ok(None);
        }
        let mut found = BTreeSet::new();
        for written in scans.files.iter().chain(&scans.folders) {
            let Some(scanned) = self.in_game(written) else { continue };
            found.extend(copies.keys().filter(|copy| Path::new(copy).starts_with(&scanned)).cloned());
            match self.find(written) {
                Ok(folder) if folder.is_dir() => {
                    for file in files_under(&folder)? {
                        found.insert(format!("{scanned}/{}", file.strip_prefix(&folder).unwrap_or(&file).display()));
                    }
                }
                Ok(_) => drop(found.insert(scanned)),
                Err(_) => {}
            }
        }
        let list: String = found.iter().map(|path| format!("[{}]", normalize_path(path).replace('\'', "''"))).collect();
        let text = format!("result = iif(instr('{list}', '[' + lcase(replace($args[0], '\\', '/')) + ']') > 0, 1, 0)");
        let name = scans.location.clone().unwrap_or_else(|| "prv_file".into());
        Ok(Some(LocationSource { name, code: Code { text, origin: None }, ..LocationSource::default() }))
    }
}
