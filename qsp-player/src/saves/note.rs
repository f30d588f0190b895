//! What is kept beside a save, as `NAME.json`.

use std::time::{SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Note {
    /// Seconds since 1970.
    pub saved_at: u64,
    /// Empty if it is not known.
    pub location: String,
    /// The path of the game file that `openqst` had opened.
    pub chapter: Option<String>,
    /// Of the save, which another program may replace.
    pub(super) size: u64,
    pub(super) crc32: u32,
}

impl Note {
    pub fn new(save: &[u8], time: SystemTime, location: &str, chapter: Option<String>) -> Self {
        let (size, crc32) = (save.len() as u64, crc32fast::hash(save));
        Self { location: location.to_owned(), chapter, size, crc32, ..Self::of_time(time) }
    }

    /// For a save that has no note.
    pub fn of_time(time: SystemTime) -> Self {
        Self { saved_at: time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs(), ..Self::default() }
    }

    pub fn is_about(&self, save: &[u8]) -> bool {
        self.size == save.len() as u64 && self.crc32 == crc32fast::hash(save)
    }
}
