//! The Sublime Text package's `qsp-project.json`, and `project.json` before it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::listing::{Listing, files_under, has_extension, relative, stem};
use super::plan::{Module, Order, Plan};
use super::preprocess::Preprocessor;
use super::reader::Reader;
use super::{LoadError, qspignore};
use crate::read::files::parent;
use crate::read::source::{Code, LocationSource, Warning, normalize_path, path_parts};
use crate::{Phrase, phrase};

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
    #[serde(rename = "Hard-off", alias = "hard-off")]
    HardOff,
    /// Until a file turns it on.
    #[default]
    #[serde(other)]
    Off,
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
    let mut settings: Settings = reader.json(file)?;
    for (index, nameless) in settings.project.iter_mut().enumerate().filter(|(_, it)| it.module.is_empty()) {
        nameless.module = format!("game_{index:04}.qsp");
    }
    let first = settings.project.first().ok_or_else(|| {
        LoadError::new(file, Phrase::new("\"project\" lists no modules", "в \"project\" нет модулей"))
    })?;
    reader.preprocessor = match settings.preprocessor {
        Switch::On => Some(Preprocessor::new(true)),
        Switch::Off => Some(Preprocessor::new(false)),
        Switch::HardOff => None,
    };

    // The start may be a finished game that only includes the modules.
    let start = settings.start.as_deref().unwrap_or_default();
    let built = settings.project.iter().position(|module| normalize_path(&module.module) == normalize_path(start));
    let finished = reader.locate(file, start).ok().flatten().filter(|path| built.is_none() && path.is_file());
    let main = finished.is_none().then(|| built.unwrap_or(0));
    let start = path_parts(if built.is_some() || finished.is_some() { start } else { &first.module });
    let mut paths = Paths { file, reader, game_folder: start[..start.len().saturating_sub(1)].join("/") };

    let mut modules = Vec::from_iter(finished.map(|game| Module { files: vec![game], ..Module::default() }));
    for (index, module) in settings.project.iter().enumerate() {
        let path = paths.in_game(&module.module).unwrap_or_else(|| format!("../{}", module.module));
        let library_path = (Some(index) != main).then(|| normalize_path(&path));
        let Some((files, order)) = paths.sources(module)? else {
            let message = phrase!("module {} has no source files", "у модуля {} нет исходных файлов", module.module);
            library_path.ok_or_else(|| LoadError::new(file, message.clone()))?;
            paths.warn(message, Phrase::new("the game will run without it", "игра пойдёт без него"));
            continue;
        };
        modules.push(Module { library_path, files, order, generated: None });
    }
    let copies = paths.copies(&settings.assets)?;
    let scanner = paths.scanner(&settings.scans, &copies)?;
    if let Some(main) = modules.iter_mut().find(|module| module.library_path.is_none()) {
        main.generated = scanner;
    }

    // The folder is not there until the package first builds into it.
    let folder =
        paths.reader.locate(file, &paths.game_folder).ok().flatten().unwrap_or_else(|| parent(file).to_owned());
    let name = stem(start.last().map_or(parent(file), Path::new));
    let copies = copies.into_iter().map(|(path, file)| (normalize_path(&path), file)).collect();
    Ok(Plan { modules, folder, name, title: None, copies })
}

/// Makes sense of the paths in a project file, which are relative to it.
struct Paths<'a> {
    file: &'a Path,
    reader: &'a mut Reader,
    game_folder: String,
}

impl Paths<'_> {
    /// The package passes over what is not there.
    fn find(&mut self, written: &str) -> Result<Option<PathBuf>, LoadError> {
        let found = self.reader.locate(self.file, written)?;
        if found.is_none() {
            self.warn(
                phrase!("it names {written}, which does not exist", "указан несуществующий путь {written}"),
                Phrase::new("it is passed over; mend the path", "он пропущен; исправьте путь"),
            );
        }
        Ok(found)
    }

    fn warn(&mut self, message: Phrase, hint: Phrase) {
        self.reader.warn(Warning::about_file(self.file, message, hint));
    }

    /// The same path as the game would write it, if it is within the game's folder.
    fn in_game(&self, written: &str) -> Option<String> {
        let parts = path_parts(written);
        let (folder, rest) = parts.split_at_checked(path_parts(&self.game_folder).len())?;
        (folder.join("/").to_lowercase() == self.game_folder.to_lowercase()).then(|| rest.join("/"))
    }

    /// None if there are none.
    fn sources(&mut self, module: &ModuleSettings) -> Result<Option<(Vec<PathBuf>, Order)>, LoadError> {
        let mut files = Vec::new();
        for entry in &module.files {
            files.extend(self.find(&entry.path)?.filter(|file| file.is_file()));
        }
        let whole_project = (module.files.is_empty() && module.folders.is_empty()).then_some(".");
        for path in module.folders.iter().map(|entry| entry.path.as_str()).chain(whole_project) {
            let Some(folder) = self.find(path)?.filter(|folder| folder.is_dir()) else { continue };
            let mut sources = Listing::Windows.files_under(&folder)?;
            sources.retain(|file| has_extension(file, &["qsps", "qsp-txt", "txt-qsp"]));
            files.extend(if sources.is_empty() { qspignore::sources(&folder)? } else { sources });
        }
        let mut start = None;
        if let Some(written) = module.start_qsploc_file.as_deref().filter(|path| !path.is_empty())
            && let Some(wanted) = self.find(written)?
        {
            start = files.iter().rposition(|file| file.canonicalize().ok() == wanted.canonicalize().ok());
            if start.is_none() {
                let message = phrase!(
                    "the start file {written} is not among the sources of {}",
                    "стартового файла {written} нет среди исходных файлов {}",
                    module.module
                );
                self.warn(
                    message,
                    Phrase::new(
                        "the module starts in its first source; add the file under \"files\"",
                        "модуль начнётся с первого файла; добавьте этот в \"files\"",
                    ),
                );
            }
        }
        Ok((!files.is_empty()).then_some((files, Order::Joined { start: start.unwrap_or(0) })))
    }

    /// The files that the rules would copy into the game's folder, by their path there.
    fn copies(&mut self, rules: &[CopyRule]) -> Result<BTreeMap<String, PathBuf>, LoadError> {
        let mut copies = BTreeMap::new();
        for rule in rules {
            let Some(output) = &rule.output else { continue };
            for entry in rule.files.iter().chain(&rule.folders) {
                let Some(source) = self.find(&entry.path)? else { continue };
                let files = if source.is_dir() { files_under(&source)? } else { vec![source.clone()] };
                for file in files {
                    let inner = relative(&file, parent(&source));
                    copies.extend(self.in_game(&format!("{output}/{inner}")).map(|path| (path, file)));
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
            match self.reader.locate(self.file, written)? {
                Some(folder) if folder.is_dir() => {
                    for file in files_under(&folder)? {
                        found.insert(format!("{scanned}/{}", relative(&file, &folder)));
                    }
                }
                Some(_) => drop(found.insert(scanned)),
                None => {}
            }
        }
        let list: String = found.iter().map(|path| format!("[{}]", normalize_path(path).replace('\'', "''"))).collect();
        let text = format!("result = iif(instr('{list}', '[' + lcase(replace($args[0], '\\', '/')) + ']') > 0, 1, 0)");
        let name = scans.location.clone().unwrap_or_else(|| "prv_file".into());
        Ok(Some(LocationSource { name, code: Code { text, origin: None }, ..LocationSource::default() }))
    }
}
