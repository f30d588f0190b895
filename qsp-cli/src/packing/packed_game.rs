//! The game within a parcel: how it is put there, and how it is played.

use std::process::ExitCode;

use anyhow::Result;
use qsp_front::read::source;
use qsp_front::{Bundle, Fingerprint};
use qsp_player::parcel::{self, GAME, SETTINGS, Settings};

use super::SECTION;
use crate::game::OpenGame;
use crate::shipping::{Contents, Manner, licenses};

/// Adds the game, and the libraries that a build would compile in.
pub fn add_game(
    contents: &mut Contents,
    game: &OpenGame,
    bundle: &Bundle,
    Manner { ui, has_undo }: Manner,
) -> Result<()> {
    let main = &game.project.main;
    let settings = Settings {
        title: game.project.title.clone(),
        dialect: game.dialect.to_string(),
        ui,
        has_undo,
        fingerprint: Fingerprint::of(main).to_string(),
        checksums: (main.checksums.legacy, main.checksums.crc32),
    };
    contents.add_bytes(SETTINGS, serde_json::to_vec(&settings)?);
    contents.add_bytes(GAME, source::pack(main));
    bundle.modules.iter().skip(1).for_each(|library| contents.add_bytes(&library.path, source::pack(&library.source)));
    Ok(())
}

/// The whole of a packed game's `main`.
pub fn play() -> ExitCode {
    let launch = parcel::launch(libsui::find_section(SECTION).ok().flatten().and_then(parcel::open));
    launch.map_or_else(qsp_player::unreadable, |launch| qsp_player::main(launch.licenses(licenses::own_notices)))
}
