//! Saving and loading, and the autosave.
//!
//! Saving runs `$ongsave`, which may print, ask or change the game. So a game that has one is autosaved only when the
//! player leaves; any other, a moment after each move as well.
//!
//! One line of play keeps replacing its own autosave. A new game or a load begins another line, which shelves it.

use std::time::{Duration, Instant, SystemTime};

use qsp_runtime::handle::Command;

use super::{Asker, Inbox, Job, Notice, Prompt, Reply, Request, Session};
use crate::failure::Failure;
use crate::files::read_within_limit;
use crate::saves::{Note, Slot};

/// Moves that come in a rush share one autosave.
const AUTOSAVE_DELAY: Duration = Duration::from_secs(1);
/// How long a game may take over its last save.
const CLOSING_TIME: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct Autosave {
    has_unsaved_moves: bool,
    due: Option<Instant>,
    /// Whether the autosave has been kept up during play.
    is_kept_up: bool,
    /// The note of this line of play's autosave. Another run of the game may have replaced it since.
    own: Option<Note>,
    /// Seconds since 1970.
    moved_at: u64,
}

impl Autosave {
    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    pub fn note_move(&mut self) {
        (self.has_unsaved_moves, self.moved_at) = (true, Note::of_time(SystemTime::now()).saved_at);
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
    fn others_autosave(&self) -> Option<Note> {
        self.saves.slot(Slot::AUTO).summary().filter(|note| self.autosave.own.as_ref() != Some(note))
    }

    pub(super) fn load(&mut self, slot: Slot) {
        match self.saves.slot(slot).read() {
            Ok((save, note)) => {
                self.shared.lock().note = note;
                self.run(Job::Load(save.clone(), Some(slot)), Command::Load(save));
            }
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => self.shared.notify(Notice::EmptySlot),
            Err(cause) => self.shared.notify(Notice::LoadFailed(cause.to_string())),
        }
    }

    /// Loads a `.sav` file that the player has named.
    pub fn import(&mut self, path: &std::path::Path) {
        match read_within_limit(path) {
            Ok(save) => self.request(Request::Import(save)),
            Err(cause) => self.shared.notify(Notice::LoadFailed(cause.to_string())),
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
            Err(cause) => self.shared.notify(Notice::SaveFailed(cause.to_string())),
        }
        self.has_changed = true;
    }

    pub(super) fn begin_autosave(&mut self) {
        self.autosave.due = None;
        if !self.screen.style.no_save {
            self.run(Job::ProbeSaveHandler, Command::Eval("$ongsave".to_owned()));
        }
    }

    pub(super) fn continue_autosave(&mut self, is_unnoticed: bool) {
        self.autosave.is_kept_up = is_unnoticed;
        if is_unnoticed {
            self.run(Job::Save(Slot::AUTO), Command::Save);
        }
    }

    /// Autosaves for a player who has gone but may come back, even if the game will notice.
    #[cfg(feature = "browser")]
    pub fn save_for_absence(&mut self) {
        if self.job.is_none() && self.prompt.is_none() && self.autosave.has_unsaved_moves && !self.screen.style.no_save
        {
            self.run(Job::Save(Slot::AUTO), Command::Save);
        }
    }

    /// Finishes the saves that were asked for, writes the autosave, and stops the game.
    pub fn close<T: Send + 'static>(mut self, inbox: &Inbox<T>) -> Result<(), Failure> {
        let deadline = Instant::now() + CLOSING_TIME;
        self.is_paused = true;
        self.take_notices();
        // Cancelling a dialog is a move that the player did not make. The autosave from before it is the better one.
        if self.prompt.is_some() && self.autosave.is_kept_up && !self.autosave.has_unsaved_moves {
            return Ok(());
        }
        // The player has left this run for a later one.
        let is_outrun = self
            .others_autosave()
            .is_some_and(|note| self.autosave.moved_at > 0 && note.saved_at > self.autosave.moved_at);
        if self.has_started
            && self.settle(inbox, deadline)?
            && self.autosave.has_unsaved_moves
            && !self.screen.style.no_save
            && !is_outrun
        {
            self.run(Job::Save(Slot::AUTO), Command::Save);
            self.settle(inbox, deadline)?;
        }
        let failed = self.take_notices().into_iter().find(|notice| matches!(notice, Notice::SaveFailed(_)));
        failed.map_or(Ok(()), |notice| Err(Failure::new(notice)))
    }

    /// Lets the game finish what it is doing, with every prompt cancelled. Answers whether it did so in time.
    fn settle<T: Send + 'static>(&mut self, inbox: &Inbox<T>, deadline: Instant) -> Result<bool, Failure> {
        while Instant::now() < deadline {
            self.update()?;
            if self.prompt.is_some() {
                self.reply(Reply::Cancel);
            } else if self.is_busy() {
                inbox.wait(Some(deadline));
            } else {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
