//! The `game.cfg` of a game that has changed its form.

use qsp_front::Dialect;
use qsp_front::read::load::Project;
use qsp_front::read::source::{decode_text, normalize_name, normalize_path};
use toml_edit::{DocumentMut, Table};

pub(super) const NAME: &str = "game.cfg";

/// It names the new file, and gives the new dialect if it gave one. One that cannot be read stays as it is.
pub(super) fn revised(old: Vec<u8>, project: &Project, file: &str, dialect: Dialect) -> Vec<u8> {
    let Ok(mut settings) = decode_text(&old).parse::<DocumentMut>() else { return old };
    let set_dialect = |table: &mut Table| {
        table.get_mut("dialect").into_iter().for_each(|value| *value = dialect.to_string().into());
    };
    set_dialect(settings.as_table_mut());
    if let Some(games) = settings.get_mut("game").and_then(|games| games.as_array_of_tables_mut()) {
        let (is_only, own) = (games.len() == 1, normalize_name(&format!("{}.", project.name)));
        let path = |game: &Table| game.get("file").and_then(|file| file.as_str()).map(normalize_path);
        if let Some(game) = games.iter_mut().find(|game| is_only || path(game).is_some_and(|it| it.starts_with(&own))) {
            set_dialect(game);
            game["file"] = file.into();
        }
    }
    settings.to_string().into()
}
