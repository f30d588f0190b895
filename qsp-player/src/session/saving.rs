//! Saving and loading, and the autosave.
//!
//! Saving runs `$ongsave`, which may print, ask or change the game. So a game that has one is autosaved only when the
//! player leaves; any other, a moment after each move as well.
//!
//! One line of play keeps replacing its own autosave. A new game or a load begins another line, which shelves it.

use std::time::Duration;

use qsp_front::Phrase;
use qsp_runtime::handle::Command;

use super::{Asker, Job, Notice, ON_SAVE, Prompt, Session};
use crate::platform::{self, Instant};
use crate::saves::{Note, Slot};

/// Moves that come in a rush share one autosave.
const AUTOSAVE_DELAY: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Autosave {
    pub has_unsaved_moves: bool,
    due: Option<Instant>,
    /// Whether the autosave has been kept up during play.
    pub is_kept_up: bool,
    /// The note of this line of play's autosave. Another run of the game may have replaced it since.
    own: Option<Note>,
    /// Seconds since 1970.
    pub moved_at: u64,
}

impl Autosave {
    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    pub fn note_move(&mut self) {
        (self.has_unsaved_moves, self.moved_at) = (true, Note::of_time(platform::now()).saved_at);
        self.due.get_or_insert_with(|| Instant::now() + AUTOSAVE_DELAY);
    }

    /// Until the next move, or the player's leaving.
    pub fn put_off(&mut self) {
        self.due = None;
    }

    pub fn begin_play(&mut self, own: Option<Note>) {
        (self.has_unsaved_moves, self.due, self.own) = (false, None, own);
    }
}

impl Session {
    /// The first slot is empty if the program ended just as it shelved that one.
    pub(super) fn latest_autosave(&self) -> Option<Slot> {
        Slot::autosaves().find(|&slot| self.saves.slot(slot).summary().is_some())
    }

    /// The latest autosave, if it is of another line of play.
    pub(super) fn others_autosave(&self) -> Option<Note> {
        self.saves.slot(Slot::AUTO).summary().filter(|note| self.autosave.own.as_ref() != Some(note))
    }

    pub(super) fn load(&mut self, slot: Slot) {
        match self.saves.slot(slot).read() {
            Ok((save, note)) => {
                self.shared.lock().note = note;
                self.run(Job::Load(save.clone(), Some(slot)), Command::Load(save));
            }
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => self.shared.notify(Notice::EmptySlot),
            Err(cause) => self.shared.notify(Notice::LoadFailed(Phrase::verbatim(cause))),
        }
    }

    pub(super) fn load_foreign(&mut self, save: Vec<u8>) {
        self.run(Job::Load(save.clone(), None), Command::LoadForeign(save));
    }

    pub(super) fn save_with_consent(&mut self, slot: Slot, asker: Asker) {
        match self.saves.slot(slot).summary() {
            Some(_) => self.set_prompt(Some((Prompt::Overwrite(slot), asker))),
            None => self.save(slot, asker),
        }
    }

    /// Stores the save that the game has made, or else has it make one.
    pub(super) fn save(&mut self, slot: Slot, asker: Asker) {
        match asker {
            Asker::About(save) => self.store(slot, &save),
            _ => self.run(Job::Save(slot), Command::Save),
        }
    }

    pub(super) fn store(&mut self, slot: Slot, save: &[u8]) {
        let room =
            if slot == Slot::AUTO && self.others_autosave().is_some() { self.saves.shelve_autosave() } else { Ok(()) };
        match room.and_then(|()| self.saves.slot(slot).write(save, self.shared.note_about(save).as_ref())) {
            Ok(()) if slot == Slot::AUTO => self.autosave.begin_play(self.saves.slot(slot).summary()),
            Ok(()) => self.shared.notify(Notice::Saved),
            Err(cause) => self.shared.notify(Notice::SaveFailed(Phrase::verbatim(cause))),
        }
        self.has_changed = true;
    }

    pub(super) fn begin_autosave(&mut self) {
        self.autosave.due = None;
        if self.screen.style.no_save {
            return;
        }
        self.autosave.is_kept_up = !self.has_handler(ON_SAVE);
        if self.autosave.is_kept_up {
            self.run(Job::Save(Slot::AUTO), Command::Save);
        }
    }

    /// Autosaves for a player who has gone but may come back, even if the game will notice.
    #[cfg(feature = "page")]
    pub fn save_for_absence(&mut self) {
        if self.job.is_none() && self.prompt.is_none() && self.autosave.has_unsaved_moves && !self.screen.style.no_save
        {
            self.run(Job::Save(Slot::AUTO), Command::Save);
        }
    }
}
