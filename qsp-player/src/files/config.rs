//! qSpider's `game.cfg`.

use qsp_front::read::source::{decode_text, normalize_path};
use serde::{Deserialize, Deserializer};

use crate::GameFiles;
use crate::files::media::CONFIG_FILE;

/// What a `[[game]]` table says that a player or an executable uses.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[allow(missing_docs, reason = "the fields are those of the file")]
pub struct GameConfig {
    pub id: Option<String>,
    pub title: Option<String>,
    #[serde(deserialize_with = "or_default")]
    pub author: Option<String>,
    #[serde(deserialize_with = "or_default")]
    pub version: Option<String>,
    pub resources: Resources,
    #[serde(deserialize_with = "or_default")]
    pub window: WindowConfig,
    file: String,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Resources {
    pub styles: Vec<String>,
    #[serde(deserialize_with = "or_default")]
    pub icon: Option<String>,
}

/// Sizes are of the page, in CSS pixels.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct WindowConfig {
    pub width: Option<u16>,
    pub height: Option<u16>,
    pub min_width: Option<u16>,
    pub min_height: Option<u16>,
    pub max_width: Option<u16>,
    pub max_height: Option<u16>,
    pub resizable: Option<bool>,
    pub fullscreen: Option<bool>,
}

/// A slip in how a game looks must not cost it its `id`, and with that its saves.
fn or_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(value: D) -> Result<T, D::Error> {
    Ok(toml::Value::deserialize(value)?.try_into().unwrap_or_default())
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

    #[test]
    fn a_setting_of_the_wrong_type_costs_only_itself() {
        let text = b"[[game]]\nid='a'\nversion=2\nauthor='Ann'\n[game.window]\nwidth='wide'\n[game.resources]\nicon=[]";
        let config = GameConfig::read(&GameFiles::new("", Vec::leak(vec![("game.cfg", &text[..])])), "a").unwrap();
        assert_eq!([config.id, config.author, config.version], [Some("a".into()), Some("Ann".into()), None]);
    }
}
