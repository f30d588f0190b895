//! Saves are files.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub use qsp_front::read::files::entries;

pub use crate::files::read_within_limit as read;
pub use crate::platform::atomic::{rename, write};

/// The folder of all games' folders, if the user has a data folder.
pub fn root() -> Option<PathBuf> {
    Some(super::data_folder()?.join("qspc").join("saves"))
}

pub fn size_and_time(path: &Path) -> Option<(u64, SystemTime)> {
    let file = path.metadata().ok().filter(|file| file.is_file())?;
    Some((file.len(), file.modified().ok()?))
}

/// Where the running game is, if it has no file but the program's.
pub fn own_place() -> PathBuf {
    std::env::current_exe().unwrap_or_default()
}

/// Whether a game that was at this place has left it. None if that cannot be told.
pub fn has_gone(place: &str) -> Option<bool> {
    Some(!Path::new(place).exists())
}
