//! Chooses the folder of a game's saves.

use std::path::Path;

use qsp_front::Phrase;
use qsp_runtime::{GameFileUse, Host};

use super::Notice;
use crate::display::failure::Failure;
use crate::platform::storage;
use crate::saves::{SaveStore, Sighting};
use crate::{GameFiles, Launch};

/// `id` is that of the game's `game.cfg`. The notice is about the saves of earlier releases.
pub fn open(launch: &Launch, id: Option<&str>, chosen: Option<&Path>) -> Result<(SaveStore, Option<Notice>), Failure> {
    if let Some(folder) = chosen {
        return Ok((SaveStore::in_folder(folder.to_owned()), None));
    }
    let root = storage::root().ok_or_else(|| Failure::new("this user has no data folder; name one with --saves"))?;
    let (id, by_title) = (id.or(launch.id.as_deref()), SaveStore::called(&root, &launch.title));
    let Some(sighting) = launch.sighting() else {
        return Ok((id.map_or(by_title, |id| SaveStore::called(&root, id)), None));
    };
    let store = id.map_or_else(|| SaveStore::in_folder(sighting.folder(&root)), |id| SaveStore::called(&root, id));
    let is_new = if id.is_some() { !store.folder().exists() } else { !Sighting::is_recorded(store.folder()) };

    // Earlier releases kept saves by title alone. The record comes last, so that a copy that is cut short is made again.
    let mut left = Ok(0);
    if is_new && by_title.folder().is_dir() {
        let mut game = (launch.make_game)();
        game.set_host(Libraries(launch.files()));
        left = store.adopt(&by_title, |save| game.recognise(save));
    }
    if id.is_none() {
        left = left.and_then(|left| sighting.record(store.folder()).map(|()| left));
    }
    let notice = match left {
        Ok(0) => None,
        Ok(_) => Some(Notice::SavesLeft(Phrase::verbatim(by_title.folder().display()))),
        Err(cause) => Some(Notice::SaveFailed(Phrase::verbatim(format_args!("{}: {cause}", store.folder().display())))),
    };
    Ok((store, notice))
}

/// A save may hold more of its libraries' text than of the game's.
struct Libraries(GameFiles);

impl Host for Libraries {
    fn read_game(&mut self, path: &str, purpose: GameFileUse) -> Option<Vec<u8>> {
        self.0.read_game(path, purpose)
    }
}
