//! The game within a parcel: how it is put there, and how it is played.

use std::process::ExitCode;

use anyhow::Result;
use clap::ValueEnum;
use qsp_front::source::{self, Checksums};
use qsp_front::{Bundle, Fingerprint};
use qsp_player::{Launch, Ui, parcel};
use qsp_runtime::Game;
use serde::{Deserialize, Serialize};

use super::SECTION;
use crate::game::OpenGame;
use crate::shipping::{Contents, licenses};

const GAME: &str = ".qspc/game.qsp";
const SETTINGS: &str = ".qspc/game.json";

/// What a compiled game has in its code.
#[derive(Serialize, Deserialize)]
struct Settings {
    title: String,
    dialect: String,
    ui: String,
    fingerprint: String,
    /// Those of the author's file, which saves are made for. The game is written anew here, with no password or stamp.
    checksums: (i32, i32),
}

/// Adds the game, and the libraries that a build would compile in.
pub fn add_game(contents: &mut Contents, game: &OpenGame, bundle: &Bundle, ui: Ui) -> Result<()> {
    let main = &game.project.main;
    let settings = Settings {
        title: game.project.title.clone(),
        dialect: game.dialect.to_string(),
        ui: ui.to_possible_value().unwrap_or_default().get_name().to_owned(),
        fingerprint: Fingerprint::of(main).to_string(),
        checksums: (main.checksums.v5_7, main.checksums.v5_9),
    };
    contents.add_bytes(SETTINGS, serde_json::to_vec(&settings)?);
    contents.add_bytes(GAME, source::pack(main));
    bundle.modules.iter().skip(1).for_each(|library| contents.add_bytes(&library.path, source::pack(&library.source)));
    Ok(())
}

/// The whole of a packed game's `main`.
pub fn play() -> ExitCode {
    launch().map_or_else(qsp_player::unreadable, qsp_player::main)
}

fn launch() -> Result<Launch, String> {
    let damaged = || "this file is damaged; download or pack the game again".to_owned();
    let files = libsui::find_section(SECTION).ok().flatten().and_then(parcel::open).ok_or_else(damaged)?;
    let file = |wanted| files.iter().find(|(path, _)| *path == wanted).map(|(_, bytes)| *bytes).ok_or_else(damaged);
    let settings: Settings = serde_json::from_slice(file(SETTINGS)?).map_err(|_| damaged())?;
    let dialect = settings.dialect.parse().map_err(|_| damaged())?;
    let mut main = source::read(file(GAME)?).map_err(|error| error.to_string())?;
    main.checksums = Checksums { v5_7: settings.checksums.0, v5_9: settings.checksums.1 };
    Ok(Launch::new(settings.title, move || Game::from_source(main.clone(), dialect))
        .origin(None, settings.fingerprint)
        .assets(files)
        .ui(Ui::from_str(&settings.ui, false)?)
        .licenses(licenses::own_notices))
}
