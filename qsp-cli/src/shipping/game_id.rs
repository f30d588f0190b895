//! Tells the author of a game with no `id` how to give it one.

use std::hash::{BuildHasher, RandomState};

use qsp_front::read::load::Project;
use serde_json::json;

const LONGEST_NAME: usize = 24;

pub fn advice(project: &Project) -> String {
    let why = "the game has no id, so its players may lose their saves when it changes a lot, or find another game's.";
    let (id, settings) = (unique_id(&project.name), project.shown(&project.folder.join("game.cfg")));
    if project.has_file("game.cfg") {
        return format!(
            "{why}\nAdd this under its [[game]] in {}, and never change it:\n\n    id = \"{id}\"\n",
            settings.display()
        );
    }
    // A JSON string is a TOML one too.
    let (file, title) = (json!(format!("{}.qsp", project.name)), json!(project.title));
    let file =
        project.binary_of(&project.main).and_then(|file| file.file_name()?.to_str()).map_or(file, |it| json!(it));
    format!(
        "{why}\nPut this in {}, and never change the id:\n\n    [[game]]\n    id = \"{id}\"\n    title = {title}\n    file = {file}\n",
        settings.display()
    )
}

/// Random, since all the games on a host such as itch.io share one storage.
fn unique_id(name: &str) -> String {
    let name: String = name.chars().filter(char::is_ascii_alphanumeric).take(LONGEST_NAME).collect();
    let name = if name.is_empty() { "game".into() } else { name.to_ascii_lowercase() };
    format!("{name}-{:016x}", RandomState::new().hash_one(()))
}
