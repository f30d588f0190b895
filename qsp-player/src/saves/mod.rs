//! One game's saves.

mod identity;
mod note;
pub mod quota;
mod slot;

use std::io;
use std::path::{Path, PathBuf};

pub use identity::Sighting;
pub use note::Note;
use qsp_front::read::source::path_parts;
#[cfg(not(target_family = "wasm"))]
pub use slot::NO_SUCH_SLOT;
pub use slot::Slot;

use crate::platform::storage;

/// Well within the 255 bytes that file systems allow.
const LONGEST_NAME: usize = 200;
const NAMED: &str = "named";
/// A game may call a save anything, so the notes of its own are kept apart from them.
const NAMED_NOTES: &str = "named-notes";

#[derive(Clone, Debug)]
pub struct SaveStore {
    folder: PathBuf,
    /// How many numbered slots the game offers.
    numbered: u8,
}

/// Where one save and its note are.
pub struct Entry {
    save: PathBuf,
    note: PathBuf,
}

impl SaveStore {
    pub fn in_folder(folder: PathBuf) -> Self {
        Self { folder, numbered: Slot::USUAL_NUMBERED }
    }

    /// A count that is out of range leaves the usual one.
    pub fn with_slots(self, count: Option<u32>) -> Self {
        let count = count.and_then(|count| count.try_into().ok()).filter(|&count| count <= Slot::MOST_NUMBERED);
        Self { numbered: count.unwrap_or(self.numbered), ..self }
    }

    pub fn called(root: &Path, id: &str) -> Self {
        Self::in_folder(root.join(file_name(id)))
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn slot(&self, slot: Slot) -> Entry {
        Entry { save: self.folder.join(format!("{slot}.sav")), note: self.folder.join(format!("{slot}.json")) }
    }

    /// A name from `savegame` is a key, not a path: it cannot reach a slot or leave the folder.
    pub fn named(&self, name: &str) -> Entry {
        self.named_file(&file_name(&path_parts(name).join("/")))
    }

    fn named_file(&self, file: &str) -> Entry {
        Entry {
            save: self.folder.join(NAMED).join(file),
            note: self.folder.join(NAMED_NOTES).join(format!("{file}.json")),
        }
    }

    /// The slots that the game offers and any others that are full, with what they hold.
    pub fn list(&self) -> impl Iterator<Item = (Slot, Option<Note>)> {
        let files = storage::entries(&self.folder);
        let is_listed = move |slot: &Slot| match *slot {
            Slot::AUTO | Slot::Quick => true,
            Slot::Numbered(number) if number <= self.numbered => true,
            _ => files.iter().any(|file| file.ends_with(format!("{slot}.sav"))),
        };
        Slot::all().filter(is_listed).map(|slot| (slot, self.slot(slot).summary()))
    }

    /// The note of a slot that holds this very save.
    pub fn note_about(&self, save: &[u8]) -> Option<Note> {
        self.list().filter_map(|(_, note)| note).find(|note| note.is_about(save))
    }

    /// Frees the autosave's slot: each autosave moves down by one, and the oldest gives way if there is no gap.
    pub fn shelve_autosave(&self) -> io::Result<()> {
        let entries: Vec<_> = Slot::autosaves().map(|slot| self.slot(slot)).collect();
        let gap =
            entries.iter().position(|entry| storage::size_and_time(&entry.save).is_none()).unwrap_or(entries.len() - 1);
        for pair in entries[..=gap].windows(2).rev() {
            storage::rename(&pair[0].save, &pair[1].save)?;
            // A note that is left behind is about no save, and so is harmless.
            _ = storage::rename(&pair[0].note, &pair[1].note);
        }
        Ok(())
    }

    /// Copies the saves that are this game's from a folder that games of one title shared, which stays as it is.
    ///
    /// `recognise` gives the location of a save that is this game's. Answers how many slots were left.
    pub fn adopt(&self, shared: &Self, mut recognise: impl FnMut(&[u8]) -> Option<String>) -> io::Result<usize> {
        let named = storage::entries(&shared.folder.join(NAMED));
        let named = named.iter().filter_map(|file| file.file_name()?.to_str());
        let named = named.map(|file| (shared.named_file(file), self.named_file(file), true));
        let (mut is_ours, mut left, mut doubtful) = (false, 0, Vec::new());
        for (from, to, is_named) in Slot::all().map(|slot| (shared.slot(slot), self.slot(slot), false)).chain(named) {
            let Ok((save, _)) = from.read() else { continue };
            match recognise(&save) {
                Some(location) => {
                    is_ours = true;
                    to.fill(&save, Some(&Note::new(&save, from.save.metadata()?.modified()?, &location, None)))?;
                }
                None if is_named => doubtful.push((from, to)),
                None => left += 1,
            }
        }
        // They may be of later chapters. Only the game asks for them, and it refuses another game's.
        doubtful.iter().filter(|_| is_ours).try_for_each(|(from, to)| to.fill(&from.read()?.0, None))?;
        Ok(left)
    }
}

impl Entry {
    fn note(&self) -> Option<Note> {
        serde_json::from_slice(&storage::read(&self.note).ok()?).ok()
    }

    /// When and where the save was made, without reading it. None if there is no save.
    pub fn summary(&self) -> Option<Note> {
        let (size, time) = storage::size_and_time(&self.save)?;
        Some(self.note().filter(|note| note.size == size).unwrap_or_else(|| Note::of_time(time)))
    }

    pub fn read(&self) -> io::Result<(Vec<u8>, Option<Note>)> {
        let save = storage::read(&self.save)?;
        let note = self.note().filter(|note| note.is_about(&save));
        Ok((save, note))
    }

    pub fn write(&self, save: &[u8], note: Option<&Note>) -> io::Result<()> {
        storage::write(&self.save, save)?;
        note.map_or(Ok(()), |note| storage::write(&self.note, &serde_json::to_vec(note)?))
    }

    /// Writes only where there is no save.
    fn fill(&self, save: &[u8], note: Option<&Note>) -> io::Result<()> {
        if self.save.exists() { Ok(()) } else { self.write(save, note) }
    }
}

/// A name that any system takes for one ordinary file, and that differs for keys that differ other than by case.
pub fn file_name(key: &str) -> String {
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
    use std::fs;

    use super::*;

    #[test]
    fn a_games_names_stay_in_their_folder_and_apart() {
        let root = tempfile::tempdir().unwrap();
        let store = SaveStore::in_folder(root.path().join("game"));
        let long = "я".repeat(300);
        let names = ["1.sav", "../1.sav", "..", ".", "a/b", "ab", "c:\\x", "nul.sav", "com1", "a\0", &long];
        for name in names {
            store.named(name).write(name.as_bytes(), None).unwrap();
        }
        for name in names {
            assert_eq!(store.named(name).read().unwrap().0, name.as_bytes());
        }
        assert_eq!(fs::read_dir(root.path().join("game/named")).unwrap().count(), names.len());
        assert_eq!(store.named(".\\A\\B").read().unwrap().0, b"a/b");
        assert_eq!(store.slot(Slot::Numbered(1)).summary(), None);
    }
}
