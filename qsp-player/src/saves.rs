//! One game's saves on the disk.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::SystemTime;
use std::{fmt, fs, io};

use qsp_front::source::path_parts;
use serde::{Deserialize, Serialize};

use crate::atomic;
use crate::files::read_within_limit;

const NUMBERED_SLOTS: u8 = 9;
/// Well within the 255 bytes that file systems allow.
const LONGEST_NAME: usize = 200;

/// A place for a save that the player makes. It is written `auto`, `quick`, or as its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Slot {
    Auto,
    Quick,
    Numbered(u8),
}

impl Slot {
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Auto, Self::Quick].into_iter().chain((1..=NUMBERED_SLOTS).map(Self::Numbered))
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.pad("auto"),
            Self::Quick => f.pad("quick"),
            Self::Numbered(number) => f.pad(&number.to_string()),
        }
    }
}

impl FromStr for Slot {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let slot = Self::all().find(|slot| slot.to_string() == name);
        slot.ok_or_else(|| format!("the slots are 1 to {NUMBERED_SLOTS}, quick and auto"))
    }
}

impl TryFrom<String> for Slot {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

impl From<Slot> for String {
    fn from(slot: Slot) -> Self {
        slot.to_string()
    }
}

#[derive(Clone, Debug)]
pub struct SaveStore {
    folder: PathBuf,
}

impl SaveStore {
    pub fn in_folder(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// The game's folder within the user's data folder, if the user has one.
    pub fn of_game(id: &str) -> Option<Self> {
        Some(Self::in_folder(dirs::data_dir()?.join("qspc").join("saves").join(file_name(id))))
    }

    fn slot_path(&self, slot: Slot) -> PathBuf {
        self.folder.join(format!("{slot}.sav"))
    }

    /// A name from `savegame` is a key, not a path: it cannot reach a slot or leave the folder.
    fn named_path(&self, name: &str) -> PathBuf {
        self.folder.join("named").join(file_name(&path_parts(name).join("/")))
    }

    /// When the slot was written. None if it is empty.
    pub fn saved_at(&self, slot: Slot) -> Option<SystemTime> {
        self.slot_path(slot).metadata().ok().filter(fs::Metadata::is_file)?.modified().ok()
    }

    pub fn read(&self, slot: Slot) -> io::Result<Vec<u8>> {
        read_within_limit(&self.slot_path(slot))
    }

    pub fn write(&self, slot: Slot, save: &[u8]) -> io::Result<()> {
        atomic::write(&self.slot_path(slot), save)
    }

    pub fn read_named(&self, name: &str) -> io::Result<Vec<u8>> {
        read_within_limit(&self.named_path(name))
    }

    pub fn write_named(&self, name: &str, save: &[u8]) -> io::Result<()> {
        atomic::write(&self.named_path(name), save)
    }

    /// Copies a slot to a file that does not exist yet.
    pub fn export(&self, slot: Slot, path: &Path) -> io::Result<()> {
        if path.try_exists()? {
            return Err(io::ErrorKind::AlreadyExists.into());
        }
        atomic::write(path, &self.read(slot)?)
    }
}

/// A name that any system takes for one ordinary file, and that differs for keys that differ other than by case.
fn file_name(key: &str) -> String {
    let key = key.to_lowercase();
    let is_plain = |character: char| character.is_alphanumeric() || "-_. ".contains(character);
    let stem = key.split('.').next().unwrap_or_default().trim_end();
    let is_device = matches!(stem.trim_end_matches(char::is_numeric), "con" | "prn" | "aux" | "nul" | "com" | "lpt");
    if key.chars().all(is_plain)
        && key.len() <= LONGEST_NAME
        && !stem.is_empty()
        && !is_device
        && !key.ends_with(['.', ' '])
    {
        return key;
    }
    let readable: String = key.chars().filter(|character| character.is_alphanumeric()).take(40).collect();
    format!("{readable}~{:08x}", crc32fast::hash(key.as_bytes()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_games_names_stay_in_their_folder_and_apart() {
        let root = tempfile::tempdir().unwrap();
        let store = SaveStore::in_folder(root.path().join("game"));
        let long = "я".repeat(300);
        let names = ["1.sav", "../1.sav", "..", ".", "a/b", "ab", "c:\\x", "nul.sav", "com1", "a\0", &long];
        for name in names {
            store.write_named(name, name.as_bytes()).unwrap();
        }
        for name in names {
            assert_eq!(store.read_named(name).unwrap(), name.as_bytes());
        }
        assert_eq!(fs::read_dir(root.path().join("game/named")).unwrap().count(), names.len());
        assert_eq!(store.read_named(".\\A\\B").unwrap(), b"a/b");
        assert_eq!(store.saved_at(Slot::Numbered(1)), None);
    }

    #[test]
    fn an_export_replaces_nothing() {
        let root = tempfile::tempdir().unwrap();
        let (store, file) = (SaveStore::in_folder(root.path().into()), root.path().join("mine.sav"));
        store.write(Slot::Quick, b"first").unwrap();
        store.export(Slot::Quick, &file).unwrap();
        store.write(Slot::Quick, b"second").unwrap();
        assert!(store.export(Slot::Quick, &file).is_err());
        assert_eq!(fs::read(file).unwrap(), b"first");
    }
}
