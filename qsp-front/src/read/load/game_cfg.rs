//! qSpider's `game.cfg`.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::LoadError;
use super::listing::stem;
use super::reader::Reader;
use crate::read::files::{locate, parent, resolve_game};
use crate::read::source::Warning;
use crate::{Phrase, phrase};

#[derive(Deserialize)]
struct Config {
    #[serde(default)]
    game: Vec<Game>,
}

#[derive(Deserialize)]
struct Game {
    title: Option<String>,
    file: String,
}

/// The file and the title.
pub(super) fn first_game(path: &Path, reader: &mut Reader) -> Result<(PathBuf, Option<String>), LoadError> {
    let games = games(path, reader)?;
    let Some(game) = games.first() else {
        return Err(LoadError::new(path, Phrase::new("there is no [[game]] in it", "в нём нет раздела [[game]]")));
    };
    if games.len() > 1 {
        let message = phrase!(
            "{} games are listed; the first, {}, is taken",
            "игр в списке: {}; взята первая, {}",
            games.len(),
            game.file
        );
        reader.warn(Warning::about_file(
            path,
            message,
            Phrase::new("name a game's own file to choose another", "чтобы выбрать другую, укажите её файл"),
        ));
    }
    let file = resolve_game(parent(path), &game.file).ok_or_else(|| {
        LoadError::new(
            path,
            phrase!("the game file {:?} is not in this folder", "в этой папке нет файла игры {:?}", game.file),
        )
    })?;
    Ok((file, game.title.clone()))
}

/// The title that a `game.cfg` in the folder gives to the game of this name.
pub(super) fn title(folder: &Path, name: &str, reader: &mut Reader) -> Option<String> {
    let games = games(&locate(folder, "game.cfg")?, reader).ok()?;
    let is_ours = |game: &Game| stem(Path::new(&game.file.replace('\\', "/"))).to_lowercase() == name.to_lowercase();
    games.into_iter().find(is_ours)?.title
}

fn games(path: &Path, reader: &mut Reader) -> Result<Vec<Game>, LoadError> {
    let text = reader.settings(path)?;
    let config: Config = toml::from_str(&text).map_err(|error| {
        let line =
            1 + text.bytes().take(error.span().map_or(0, |span| span.start)).filter(|&byte| byte == b'\n').count();
        LoadError::new(path, phrase!("line {line}: {}", "строка {line}: {}", error.message().replace('\n', "; ")))
    })?;
    Ok(config.game)
}
