//! Gives the game its next piece of work, and deals with the result.

use qsp_front::Phrase;
use qsp_runtime::handle::{Command, Output};
use qsp_runtime::{Error, ErrorKind};

use super::host::SlotWanted;
use super::qspider::Order;
use super::{Asker, Notice, ON_HOVER, ON_SAVE, ON_TICK, Prompt, Request, Session};
use crate::platform::Instant;
use crate::saves::Slot;
use crate::walkthrough::{Save, Step, Target};

/// What the running command is for.
pub enum Job {
    Start,
    /// A start in which the player has answered something, and would not want to again.
    AnsweredStart,
    /// Something that the player chose to do in the game.
    Move,
    /// A tick, a hover or a key in the input line: not worth an autosave.
    Background,
    /// With the faults of the edited game.
    Revise(Vec<Phrase>),
    Save(Slot),
    /// With the save, in case it proves to be foreign, and the slot that it is from.
    Load(Vec<u8>, Option<Slot>),
}

impl Session {
    pub(super) fn run(&mut self, job: Job, command: Command) {
        let command = match &job {
            Job::Start | Job::Load(..) => {
                let save = if let Job::Load(save, _) = &job { Some(self.as_opening(save)) } else { None };
                let mut around = self.shared.lock();
                self.opens_in_chapter = around.files.chapter.is_some();
                around.journal.begin_opening(save);
                Command::Open(Box::new(command))
            }
            _ => {
                let is_idle = matches!(command, Command::SetInputLine(_)) || !self.has_handler(ON_HOVER);
                let step = self.as_step(&command);
                self.shared.lock().journal.begin(step, is_idle);
                command
            }
        };
        self.job = Some(job);
        self.since = Instant::now();
        self.handle.send(command);
    }

    fn as_opening(&self, save: &[u8]) -> Save {
        let note = self.shared.note_about(save);
        let chapter = note.as_ref().map_or_else(|| self.shared.lock().files.chapter.clone(), |it| it.chapter.clone());
        Save::new(&note.unwrap_or_default().location, chapter, Some(save))
    }

    /// None if a walkthrough plays the same without it.
    fn as_step(&self, command: &Command) -> Option<Step> {
        let actions = || self.screen.actions.iter().map(|action| action.name.as_str());
        Some(match command {
            Command::Remembered(command) => return self.as_step(command),
            Command::RunAction(index) => Step::Act(Target::among(actions(), *index)),
            Command::SelectAction(index) => Step::Hover(Target::among(actions(), *index)),
            Command::SelectObject(index) => {
                Step::Object(Target::among(self.screen.objects.iter().map(|object| object.name.as_str()), *index))
            }
            Command::Exec(code) => Step::Exec(code.trim().to_owned()),
            Command::TypeLine(text) => Step::Type(text.clone()),
            Command::SetInputLine(text) => Step::Edit(text.clone()),
            Command::Tick if self.has_handler(ON_TICK) => Step::Tick,
            Command::Save if self.has_handler(ON_SAVE) => Step::Save("slot".to_owned()),
            _ => return None,
        })
    }

    /// Answers false if there is nothing to do yet.
    pub(super) fn begin_next_job(&mut self) -> bool {
        let now = Instant::now();
        let slot_wanted = self.shared.lock().slot_wanted.take();
        if let Some(wanted) = slot_wanted {
            self.set_prompt(Some(match wanted {
                SlotWanted::ToSave(save) => (Prompt::SaveWhere, Asker::About(save)),
                SlotWanted::ToLoad => (Prompt::LoadWhich, Asker::Session),
            }));
        } else if self.take_revision() {
            // It may have begun a job.
        } else if self.autosave.due().is_some() && self.requests.front().is_some_and(leaves_play) {
            self.begin_autosave();
        } else if let Some(request) = self.requests.pop_front() {
            self.serve(request);
            self.start_if_needed();
        } else if self.autosave.due().is_some_and(|due| due <= now) {
            self.begin_autosave();
        } else if self.next_tick().is_some_and(|due| due <= now) {
            self.last_tick = now;
            self.run(Job::Background, Command::Tick);
        } else {
            return false;
        }
        true
    }

    fn serve(&mut self, request: Request) {
        match request {
            Request::Hover(item) if self.action(item.index).as_ref() == Some(&item) => {
                self.run(Job::Background, Command::SelectAction(item.index));
            }
            Request::Act(item) if self.action(item.index).as_ref() == Some(&item) => {
                self.make_move(Command::RunAction(item.index));
            }
            Request::SelectObject(item) if self.object(item.index).as_ref() == Some(&item) => {
                // A second click on an object runs nothing, and is no move to undo.
                if self.screen.selected_object != Some(item.index) {
                    self.make_move(Command::SelectObject(item.index));
                }
            }
            Request::Hover(_) | Request::Act(_) | Request::SelectObject(_) | Request::Stop => {}
            Request::Exec(code) => self.make_move(Command::Exec(code)),
            Request::EditLine(text) => {
                self.typed.clone_from(&text);
                self.run(Job::Background, Command::SetInputLine(text));
            }
            Request::EnterLine(text) => {
                self.typed.clone_from(&text);
                self.make_move(Command::TypeLine(text));
            }
            Request::Save(_) | Request::QuickSave if self.screen.style.no_save => {
                self.shared.notify(Notice::SavingDisabled)
            }
            Request::Save(slot) => self.save_with_consent(slot, Asker::Session),
            Request::QuickSave => self.save(Slot::Quick, Asker::Session),
            Request::Load(slot) => self.load(slot),
            Request::Import(save) => {
                self.shared.lock().note = self.saves.note_about(&save);
                self.run(Job::Load(save.clone(), None), Command::Load(save));
            }
            Request::Undo => self.undo(),
            Request::Restart => self.run(Job::Start, Command::Start),
        }
    }

    pub(super) fn finish_job(&mut self, result: Result<Output, Error>) {
        self.since = Instant::now();
        self.forget_footings();
        match (self.job.take(), result) {
            (Some(Job::Save(slot)), Ok(Output::Save(save))) => self.store(slot, &save),
            (Some(Job::Save(_)), Err(error)) => self.shared.notify(Notice::SaveFailed(error.phrase())),
            (Some(Job::Load(save, _)), Err(error)) if error.kind() == ErrorKind::ForeignSave => {
                self.shared.lock().journal.refused();
                self.set_prompt(Some((Prompt::LoadForeign, Asker::About(save))));
            }
            // An error with a location is one in `$ongload`, which runs after the save is in.
            (Some(Job::Load(..)), Err(error)) if error.location().is_none() => {
                self.shared.lock().journal.refused();
                self.shared.notify(Notice::LoadFailed(error.phrase()));
            }
            (job, result) => {
                match job {
                    Some(Job::Start) => self.begin_play(None),
                    Some(Job::AnsweredStart) => {
                        self.begin_play(None);
                        if result.is_ok() {
                            self.autosave.note_move();
                        }
                    }
                    Some(Job::Load(_, slot)) => {
                        self.begin_play(slot);
                        self.shared.notify(Notice::Loaded);
                    }
                    // Half a move is not worth replacing the autosave for.
                    Some(Job::Move) if result.as_ref().is_err_and(|it| it.kind() == ErrorKind::Interrupted) => {
                        self.autosave.put_off();
                    }
                    Some(Job::Move) => self.autosave.note_move(),
                    Some(Job::Revise(faults)) => {
                        self.shared.notify(Notice::Reloaded);
                        self.tell_faults(faults);
                    }
                    _ => {}
                }
                if let Some(error) = result.err().filter(|error| error.kind() != ErrorKind::Interrupted) {
                    self.shared.notify(Notice::GameError(self.watch.place(&error)));
                }
            }
        }
        self.take_orders();
        self.start_if_needed();
    }

    fn take_orders(&mut self) {
        let orders = std::mem::take(&mut self.shared.lock().orders);
        for order in orders {
            match order {
                Order::Request(request) => self.requests.extend(Some(request).filter(|it| !self.requests.contains(it))),
                Order::Quit => self.wants_quit = true,
            }
        }
    }

    fn begin_play(&mut self, from: Option<Slot>) {
        self.has_started = true;
        self.last_tick = Instant::now();
        self.autosave.begin_play(self.saves.slot(Slot::AUTO).summary().filter(|_| from == Some(Slot::AUTO)));
    }
}

/// Whether the moves so far would be lost. Loading an autosave means the one that the player saw in the list.
fn leaves_play(request: &Request) -> bool {
    matches!(request, Request::Restart | Request::Import(_) | Request::Load(Slot::Quick | Slot::Numbered(_)))
}
