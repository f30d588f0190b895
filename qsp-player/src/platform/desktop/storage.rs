//! Saves are files.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Instant, SystemTime};

use crate::platform::Device;

pub struct ThisDevice;

impl Device for ThisDevice {
    fn instant(&self) -> Instant {
        Instant::now()
    }

    fn time(&self) -> SystemTime {
        SystemTime::now()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        crate::files::read_within_limit(path)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        super::atomic::write(path, bytes)
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        std::fs::remove_file(path)
    }

    fn entries(&self, folder: &Path) -> Vec<PathBuf> {
        qsp_front::read::files::entries(folder)
    }

    fn size_and_time(&self, path: &Path) -> Option<(u64, SystemTime)> {
        let file = path.metadata().ok().filter(|file| file.is_file())?;
        Some((file.len(), file.modified().ok()?))
    }
}

/// The folder of all games' folders, if the user has a data folder.
pub fn root() -> Option<PathBuf> {
    Some(super::data_folder()?.join("qspc").join("saves"))
}

/// Where the running game is, if it has no file but the program's.
pub fn own_place() -> PathBuf {
    std::env::current_exe().unwrap_or_default()
}

/// Whether a game that was at this place has left it. None if that cannot be told.
pub fn has_gone(place: &str) -> Option<bool> {
    Some(!Path::new(place).exists())
}
