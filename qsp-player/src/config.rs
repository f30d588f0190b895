//! qSpider's `game.cfg`.

use qsp_front::source::{decode_text, normalize_path};
use serde::Deserialize;

use crate::GameFiles;
use crate::media::CONFIG_FILE;

/// What a `[[game]]` table says that a player uses.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct GameConfig {
    pub id: Option<String>,
    pub title: Option<String>,
    pub resources: Resources,
    file: String,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Resources {
    pub styles: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct ConfigFile {
    game: Vec<GameConfig>,
}

impl GameConfig {
    /// The table for the game whose title or file is called `name`, or the only table. Empty if there is neither.
    pub fn read(files: &GameFiles, name: &str) -> Result<Self, toml::de::Error> {
        let text = files.read(CONFIG_FILE).map(|bytes| decode_text(&bytes)).unwrap_or_default();
        let ConfigFile { game: games } = toml::from_str(&text)?;
        let is_only = games.len() == 1;
        Ok(games.into_iter().find(|game| is_only || game.is_called(name)).unwrap_or_default())
    }

    fn is_called(&self, name: &str) -> bool {
        let file = normalize_path(&self.file);
        self.title.as_deref() == Some(name)
            || file.rsplit_once('.').is_some_and(|(stem, _)| stem == name.to_lowercase())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_game_finds_its_own_table() {
        let two = b"[[game]]\nfile='a.qsp'\ntitle='A'\n[[game]]\nfile='B.qsp'\ntitle='Bee'\n[game.resources]\nstyles=['b.css']";
        let files = GameFiles::new("", Vec::leak(vec![("game.cfg", &two[..])]));
        assert_eq!(GameConfig::read(&files, "b").unwrap().resources.styles, ["b.css"]);
        assert_eq!(GameConfig::read(&files, "A").unwrap().title.unwrap(), "A");
        assert_eq!(GameConfig::read(&files, "c").unwrap().title, None);
    }
}
