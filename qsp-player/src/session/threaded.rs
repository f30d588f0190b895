//! A session on a desktop, whose game has a thread of its own: how it starts and how it ends.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use qsp_front::{Locale, Phrase, phrase};
use qsp_runtime::handle::Command;

use super::{Frontend, Inbox, Job, Notice, Reply, Request, Session};
use crate::display::failure::{Context, Failure};
use crate::files::read_within_limit;
use crate::platform::storage;
use crate::saves::Slot;
use crate::{Launch, PlayerArgs, platform};

/// How long a game may take over its last save.
const CLOSING_TIME: Duration = Duration::from_secs(3);

impl Session {
    /// The game waits for [`begin`](Self::begin).
    pub fn new<T: Send + 'static>(
        launch: Launch,
        args: &PlayerArgs,
        frontend: Frontend,
        inbox: &Inbox<T>,
    ) -> Result<Self, Failure> {
        let seed = args.seed;
        let session = Self::with_handle(launch, args.saves.as_deref(), frontend, |builder, make_game| {
            let handle = builder.on_event(inbox.waker()).spawn(move || {
                let mut game = make_game();
                seed.into_iter().for_each(|seed| game.set_seed(seed));
                game
            });
            handle.context("cannot start the game's thread")
        })?;
        Ok(Self { locale: args.lang, ..session })
    }

    pub fn language(&self) -> Locale {
        self.locale.unwrap_or_else(platform::system_locale)
    }

    /// Loads a `.sav` file that the player has named.
    pub fn import(&mut self, path: &Path) {
        match read_within_limit(path) {
            Ok(save) => self.request(Request::Import(save)),
            Err(cause) => self.shared.notify(Notice::LoadFailed(Phrase::verbatim(cause))),
        }
    }

    pub fn export(&self, slot: Slot, path: &Path) {
        self.write_new(path, self.saves.slot(slot).read().map(|(save, _)| save));
    }

    pub fn export_walkthrough(&self, path: &Path) {
        self.write_new(path, Ok(self.walkthrough().into_bytes()));
    }

    fn write_new(&self, path: &Path, bytes: io::Result<Vec<u8>>) {
        let written = bytes.and_then(|bytes| match path.try_exists()? {
            true => Err(io::ErrorKind::AlreadyExists.into()),
            false => storage::write(path, &bytes),
        });
        self.shared.notify(match written {
            Ok(()) => Notice::Exported(Phrase::verbatim(path.display())),
            Err(cause) => Notice::ExportFailed(match cause.kind() {
                io::ErrorKind::AlreadyExists => phrase!("{} already exists", "файл {} уже есть", path.display()),
                _ => Phrase::verbatim(cause),
            }),
        });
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
        failed.map_or(Ok(()), |notice| Err(Failure::new(notice.phrase().get(self.language()))))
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
