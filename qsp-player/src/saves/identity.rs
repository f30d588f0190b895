//! Finds a game's own folder among those of all games.
//!
//! A game has no name that lasts: thousands are called `game.qsp`, and an edit changes the checksum. So each folder has a
//! record of where its game was seen and what it was like, and a game gets the folder of the one that it is most like.

use std::io;
use std::path::{Path, PathBuf};

use qsp_front::Fingerprint;
use serde::{Deserialize, Serialize};

use super::file_name;
use crate::platform::storage;

const RECORD: &str = "game.json";
const MOST_SIGHTINGS: usize = 16;

/// The least overlap with a game that was in the same file, which may have been rewritten or replaced.
const EDITED: f32 = 0.35;
/// With one of the same title whose file has gone, or may have.
const MOVED: f32 = 0.6;
/// With one of the same title that is still there, or one of another title that has gone.
const COPIED: f32 = 0.8;

/// A game as it was when it was launched.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sighting {
    title: String,
    file: String,
    fingerprint: String,
}

#[derive(Default, Serialize, Deserialize)]
struct Record {
    /// The latest first, one for each file.
    seen: Vec<Sighting>,
}

impl Sighting {
    pub fn new(title: &str, file: &Path, fingerprint: &str) -> Self {
        let file = file.canonicalize().unwrap_or_else(|_| file.to_owned()).to_string_lossy().into_owned();
        Self { title: title.to_lowercase(), file, fingerprint: fingerprint.to_owned() }
    }

    /// The game's folder within `root`. It may not exist yet.
    pub fn folder(&self, root: &Path) -> PathBuf {
        let folders = storage::entries(root).into_iter();
        let likeness = |record: Record| record.seen.iter().filter_map(|it| self.likeness(it)).max();
        let known = folders.filter_map(|folder| Some((likeness(Record::read(&folder)?)?, folder))).max();
        known.map(|(_, folder)| folder).unwrap_or_else(|| {
            // The same file comes to the same name, so that a record that is lost does not lose the saves.
            let mut number = crc32fast::hash(self.file.as_bytes());
            loop {
                let folder = root.join(format!("{}~{number:08x}", file_name(&self.title)));
                if Record::read(&folder).is_none() {
                    return folder;
                }
                number = number.wrapping_add(1);
            }
        })
    }

    /// Greater for a surer match. None if that was another game.
    fn likeness(&self, earlier: &Self) -> Option<(bool, u32)> {
        let overlap = self.fingerprint.parse::<Fingerprint>().ok()?.overlap(&earlier.fingerprint.parse().ok()?);
        let is_same_file = self.file == earlier.file;
        // The disk is asked last, as it may be one that is slow to answer.
        let has_gone = || storage::has_gone(&earlier.file);
        let is_same = match self.title == earlier.title {
            _ if is_same_file => overlap >= EDITED,
            true => overlap >= COPIED || (overlap >= MOVED && has_gone() != Some(false)),
            false => overlap >= COPIED && has_gone() == Some(true),
        };
        is_same.then_some((is_same_file, (overlap * 1000.0) as u32))
    }

    pub fn is_recorded(folder: &Path) -> bool {
        Record::read(folder).is_some()
    }

    pub fn record(&self, folder: &Path) -> io::Result<()> {
        let mut record = Record::read(folder).unwrap_or_default();
        if record.seen.first() == Some(self) {
            return Ok(());
        }
        // A file that has gone would pass for the origin of every later copy of the game.
        record.seen.retain(|earlier| earlier.file != self.file && storage::has_gone(&earlier.file) != Some(true));
        record.seen.insert(0, self.clone());
        record.seen.truncate(MOST_SIGHTINGS);
        storage::write(&folder.join(RECORD), &serde_json::to_vec_pretty(&record)?)
    }
}

impl Record {
    fn read(folder: &Path) -> Option<Self> {
        serde_json::from_slice(&storage::read(&folder.join(RECORD)).ok()?).ok()
    }
}
