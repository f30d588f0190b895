//! Tells the author of a game with no `id` how to give it one.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use qsp_front::read::load::{Project, files_under, has_extension};
use serde_json::json;

const LONGEST_NAME: usize = 24;

/// `named` is the first path that the game was named by.
pub fn advice(project: &Project, named: &Path) -> String {
    let why = "the game has no id, so its players may lose their saves when it changes a lot, or find another game's.";
    let (id, settings) = (unique_id(&project.name), project.shown(&project.folder.join("game.cfg")));
    if project.has_file("game.cfg") {
        return format!(
            "{why}\nAdd this under its [[game]] in {}, and never change it:\n\n    id = \"{id}\"\n",
            settings.display()
        );
    }
    let sources = sources(project);
    let input = |extensions| project.inputs().iter().find(|input| has_extension(input, extensions));
    // A JSON string is a TOML one too.
    let (file, title) =
        (json!(sources.first().cloned().unwrap_or(format!("{}.qsp", project.name))), json!(project.title));
    let mut advice = format!(
        "{why}\nPut this in {}, and never change the id:\n\n    [[game]]\n    id = \"{id}\"\n    title = {title}\n    file = {file}\n",
        settings.display()
    );
    // Only a JSON project outranks `game.cfg` in a folder.
    if let Some(qproj) = input(&["qproj"]) {
        advice += &format!(
            "\nThen name the game by {}, since its folder will mean that one file.\n",
            project.shown(qproj).display()
        );
    } else if sources.len() > 1 && input(&["json"]).is_none() && (named.is_dir() || input(&["zip", "aqsp"]).is_some()) {
        advice += &format!(
            "\nIts folder would then mean that one file, so list the sources in txt2gam.json beside it:\n\n    {}\n",
            json!({ "files": patterns(project, sources) })
        );
    }
    advice
}

/// Random, since all the games on a host such as itch.io share one storage.
fn unique_id(name: &str) -> String {
    let name: String = name.chars().filter(char::is_ascii_alphanumeric).take(LONGEST_NAME).collect();
    let name = if name.is_empty() { "game".into() } else { name.to_ascii_lowercase() };
    format!("{name}-{:016x}", RandomState::new().hash_one(()))
}

/// The files of the game without its libraries, from its folder and with its start first.
fn sources(project: &Project) -> Vec<String> {
    let origins = project.main.locations.iter().filter_map(|location| location.code.origin.as_ref());
    let mut files: Vec<_> = origins.map(|origin| origin.file.to_path_buf()).collect();
    if files.is_empty() {
        let binary = project.inputs().iter().find(|input| !has_extension(input, &["zip", "aqsp", "json", "qproj"]));
        files.extend(binary.map(|binary| project.shown(binary)));
    }
    files.dedup();
    let folder = project.shown(&project.folder);
    files.iter().map(|file| file.strip_prefix(&folder).unwrap_or(file).to_string_lossy().replace('\\', "/")).collect()
}

/// A pattern takes in the sources that are written later, but would take a library for one.
fn patterns(project: &Project, mut sources: Vec<String>) -> Vec<String> {
    let is_qsps = |file: &Path| has_extension(file, &["qsps"]);
    let in_folder = files_under(&project.folder).unwrap_or_default().iter().filter(|file| is_qsps(file)).count();
    if in_folder == sources.len() && sources.iter().all(|source| is_qsps(Path::new(source))) {
        sources.splice(1.., ["**/*.qsps".to_owned()]);
    }
    sources
}
