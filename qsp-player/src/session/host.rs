//! Sound and files for a game that a person plays.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use qsp_front::Phrase;
use qsp_front::read::source::normalize_path;
use qsp_runtime::{Bookmark, Bookmarks, GameFileUse, Host};

use super::Notice;
use super::journal::Journal;
use super::qspider::{Cue, Order};
use crate::GameFiles;
use crate::platform::{self, Instant};
use crate::saves::quota::SaveQuota;
use crate::saves::{Note, SaveStore};

/// So that a loop cannot queue them without end.
const MOST_CUES: usize = 16;

/// Which player shows the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frontend {
    /// The answer to `$qspver('player')`.
    pub name: &'static str,
    pub has_sound: bool,
    /// The variables that it reads in an Aero game.
    pub skin: &'static [&'static str],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sound {
    /// New each time that a file is started.
    pub id: u64,
    /// From the game's root folder, in its normal spelling.
    pub path: String,
    pub volume: u8,
}

/// A `savegame` or `opengame` that leaves the choice to the player.
pub enum SlotWanted {
    ToSave(Vec<u8>),
    ToLoad,
}

/// What the game's thread leaves for the session.
pub struct Surroundings {
    pub files: GameFiles,
    pub sounds: Vec<Sound>,
    pub notices: Vec<Notice>,
    pub slot_wanted: Option<SlotWanted>,
    /// Of the save that was last made or read.
    pub note: Option<Note>,
    pub orders: Vec<Order>,
    pub cues: Vec<Cue>,
    pub journal: Journal,
}

#[derive(Clone)]
pub struct Shared(Arc<Mutex<Surroundings>>);

impl Shared {
    pub fn new(files: GameFiles) -> Self {
        let (sounds, notices, slot_wanted, note, orders, cues, journal) = Default::default();
        Self(Arc::new(Mutex::new(Surroundings { files, sounds, notices, slot_wanted, note, orders, cues, journal })))
    }

    pub fn lock(&self) -> MutexGuard<'_, Surroundings> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn note_about(&self, save: &[u8]) -> Option<Note> {
        self.lock().note.clone().filter(|note| note.is_about(save))
    }

    pub fn notify(&self, notice: Notice) {
        let notices = &mut self.lock().notices;
        if !notices.contains(&notice) {
            notices.push(notice);
        }
    }
}

pub struct SessionHost {
    shared: Shared,
    saves: SaveStore,
    quota: SaveQuota,
    frontend: Frontend,
    sounds_started: u64,
    clock_read_at: Instant,
    /// The one that was running when a load began.
    chapter_before: Option<String>,
}

impl SessionHost {
    pub fn new(shared: Shared, saves: SaveStore, frontend: Frontend) -> Self {
        let (quota, sounds_started, chapter_before) = Default::default();
        Self { shared, saves, quota, frontend, sounds_started, clock_read_at: Instant::now(), chapter_before }
    }

    fn find_save(&self, name: Option<&str>) -> Option<Vec<u8>> {
        let Some(name) = name else {
            self.shared.lock().slot_wanted = Some(SlotWanted::ToLoad);
            return None;
        };
        match self.saves.named(name).read() {
            Ok((save, note)) => {
                self.shared.lock().note = note;
                Some(save)
            }
            // A game may come with saves of its own.
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => self.shared.lock().files.read(name),
            Err(cause) => {
                self.shared.notify(Notice::LoadFailed(Phrase::verbatim(cause)));
                None
            }
        }
    }

    fn sound_path(&self, written: &str) -> Option<String> {
        self.shared.lock().files.path_from_root(written).map(|path| normalize_path(&path))
    }
}

impl Host for SessionHost {
    fn elapsed(&mut self) -> Option<Duration> {
        // Whole milliseconds, as a walkthrough has them. The rest waits for the next reading.
        let milliseconds = self.clock_read_at.elapsed().as_millis().try_into().unwrap_or(u32::MAX);
        let time = Duration::from_millis(milliseconds.into());
        self.clock_read_at += time;
        self.shared.lock().journal.read_clock(milliseconds);
        Some(time)
    }

    fn play(&mut self, written: &str, volume: u8) {
        self.shared.lock().journal.played(written);
        let Some(path) = self.sound_path(written).filter(|_| self.frontend.has_sound) else { return };
        let Surroundings { sounds, files, .. } = &mut *self.shared.lock();
        if let Some(sound) = sounds.iter_mut().find(|sound| sound.path == path) {
            sound.volume = volume;
        } else if files.find(written).is_some() {
            self.sounds_started += 1;
            sounds.push(Sound { id: self.sounds_started, path, volume });
        }
    }

    fn stop(&mut self, written: Option<&str>) {
        self.shared.lock().journal.stopped(written);
        match written.map(|written| self.sound_path(written)) {
            Some(path) => self.shared.lock().sounds.retain(|sound| Some(&sound.path) != path.as_ref()),
            None => self.shared.lock().sounds.clear(),
        }
    }

    fn is_playing(&mut self, written: &str) -> bool {
        let path = self.sound_path(written);
        let Surroundings { sounds, journal, .. } = &mut *self.shared.lock();
        let is_playing = sounds.iter().any(|sound| Some(&sound.path) == path.as_ref());
        journal.asked_after(written, is_playing);
        is_playing
    }

    /// A game never starts a process.
    fn exec(&mut self, command: &str) {
        let Surroundings { orders, cues, .. } = &mut *self.shared.lock();
        orders.extend(Order::parse(command).filter(|order| !orders.contains(order)));
        cues.extend(Cue::parse(command).filter(|_| cues.len() < MOST_CUES));
    }

    fn version(&mut self, topic: &str) -> Option<String> {
        let topic = topic.to_lowercase();
        let answer = match topic.as_str() {
            "" => return None,
            "player" => self.frontend.name,
            "platform" => platform::name(),
            _ => return Some(String::new()),
        };
        self.shared.lock().journal.told_version(&topic, answer);
        Some(answer.to_owned())
    }

    fn read_game(&mut self, path: &str, purpose: GameFileUse) -> Option<Vec<u8>> {
        let file = self.shared.lock().files.read_game(path, purpose);
        // Games include libraries that they can do without, so only a missing game is worth a word.
        if file.is_none() && purpose == GameFileUse::NewGame {
            self.shared.notify(Notice::MissingFile(Phrase::verbatim(path)));
        }
        file
    }

    fn write_save(&mut self, name: Option<&str>, save: &[u8]) {
        self.shared.lock().journal.wrote_save(name.unwrap_or_default(), save);
        let write = |name| self.saves.named(name).write(save, self.shared.note_about(save).as_ref());
        match name.map(|name| self.quota.admit(name, save.len()).and_then(|()| write(name))) {
            Some(Ok(())) => {}
            Some(Err(cause)) => self.shared.notify(Notice::SaveFailed(Phrase::verbatim(cause))),
            None => self.shared.lock().slot_wanted = Some(SlotWanted::ToSave(save.to_vec())),
        }
    }

    fn read_save(&mut self, name: Option<&str>) -> Option<Vec<u8>> {
        let save = self.find_save(name);
        self.shared.lock().journal.read_save(name.unwrap_or_default(), save.as_deref());
        save
    }

    fn bookmarks(&mut self) -> Option<&mut dyn Bookmarks> {
        Some(self)
    }
}

impl Bookmarks for SessionHost {
    fn note(&mut self, save: &[u8], location: &str) {
        let Surroundings { note, files, .. } = &mut *self.shared.lock();
        *note = Some(Note::new(save, platform::now(), location, files.chapter.clone()));
    }

    fn turn_to(&mut self, save: &[u8]) -> Option<Bookmark> {
        self.chapter_before.clone_from(&self.shared.lock().files.chapter);
        let Note { location, chapter, .. } = self.shared.note_about(save)?;
        let opened = self.shared.lock().files.turn_to(chapter.as_deref());
        if let (None, Some(path)) = (&opened, chapter) {
            self.shared.notify(Notice::MissingFile(Phrase::verbatim(path)));
        }
        Some(Bookmark { location, chapter: opened? })
    }

    fn turn_back(&mut self) {
        self.shared.lock().files.chapter.clone_from(&self.chapter_before);
    }
}
