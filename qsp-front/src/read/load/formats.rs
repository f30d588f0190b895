//! Hands each path to the reader of its format.

use std::path::{Path, PathBuf};

use super::archive::is_archive;
use super::folder::{self, Found};
use super::listing::{has_extension, relative, stem};
use super::plan::Plan;
use super::reader::Reader;
use super::{LoadError, game_cfg, project_json, qproj, qspignore, txt2gam_json};
use crate::Phrase;
use crate::read::files::{locate, parent};

/// Of several binaries, AeroQSP starts the one of this name.
const AERO_GAME: &str = "game";

pub(super) fn plan(paths: &[PathBuf], reader: &mut Reader) -> Result<Plan, LoadError> {
    match paths {
        [] => Err(LoadError::new(Path::new("."), Phrase::new("no game was named", "игра не указана"))),
        [path] => of_one(path, reader),
        [first, ..] => of_several(first, paths),
    }
}

fn of_one(path: &Path, reader: &mut Reader) -> Result<Plan, LoadError> {
    if let Some(archive) = path.ancestors().skip(1).find(|above| !path.exists() && is_archive(above)) {
        let folder = reader.unpack(archive)?;
        let inner = reader.finder.resolve(&folder, &relative(path, archive));
        of_one(
            &inner.ok_or_else(|| {
                LoadError::new(path, Phrase::new("no such file in the archive", "в архиве нет такого файла"))
            })?,
            reader,
        )
    } else if path.is_dir() {
        let is_aero =
            reader.inputs.iter().any(|it| has_extension(it, &["aqsp"])) || locate(path, "config.xml").is_some();
        of_found(folder::find_game(path, is_aero.then_some(AERO_GAME))?, stem(path), reader)
    } else if has_extension(path, &["json"]) && stem(path).eq_ignore_ascii_case("txt2gam") {
        txt2gam_json::plan(path, reader)
    } else if has_extension(path, &["json"]) {
        project_json::plan(path, reader)
    } else if has_extension(path, &["qproj"]) {
        qproj::plan(path, reader)
    } else if has_extension(path, &["cfg"]) {
        let (found, [name, title]) = game_cfg::first_game(path, reader)?;
        let mut plan = match found {
            Found::File(file) if has_extension(&file, &["cfg"]) => of_game_file(&file, reader)?,
            found => of_found(found, name.unwrap_or_else(|| stem(parent(path))), reader)?,
        };
        // The player reads the game's id there.
        if locate(&plan.folder, game_cfg::NAME).is_none() {
            plan.copies.insert(game_cfg::NAME.into(), path.to_owned());
        }
        Ok(Plan { title: title.or(plan.title), ..plan })
    } else {
        of_game_file(path, reader)
    }
}

/// `name` is for a game of sources.
fn of_found(found: Found, name: String, reader: &mut Reader) -> Result<Plan, LoadError> {
    match found {
        Found::File(file) if file.is_dir() => Err(LoadError::new(
            &file,
            Phrase::new("this is a folder, not a project file", "это папка, а не файл проекта"),
        )),
        Found::File(file) => of_one(&file, reader),
        Found::Sources { files, folder } => Ok(Plan::of_files(files, &folder, name)),
    }
}

fn of_game_file(path: &Path, reader: &mut Reader) -> Result<Plan, LoadError> {
    if is_archive(path) {
        let folder = reader.unpack(path)?;
        return of_one(&folder, reader);
    }
    Ok(Plan::of_files(vec![path.to_owned()], parent(path), stem(path)))
}

fn of_several(first: &Path, paths: &[PathBuf]) -> Result<Plan, LoadError> {
    let mut files = Vec::new();
    for path in paths {
        if path == first && path.is_dir() {
            files.extend(folder::start_first(path, qspignore::sources(path)?, None)?);
        } else if path.is_dir() {
            files.extend(qspignore::sources(path)?);
        } else if has_extension(path, &["json", "qproj", "cfg"]) || is_archive(path) {
            return Err(LoadError::new(
                path,
                Phrase::new(
                    "a project file or an archive must be named alone",
                    "проект или архив указывают без других файлов",
                ),
            ));
        } else {
            files.push(path.clone());
        }
    }
    Ok(Plan::of_files(files, if first.is_dir() { first } else { parent(first) }, stem(first)))
}
