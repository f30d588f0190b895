//! The debugger within a session. A stop is a prompt that only an [`Order`] ends, and going back is a replay.

mod history;
mod inspection;
mod orders;

use std::io;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, PoisonError};

use history::Past;
pub use inspection::WriteRow;
pub use orders::{Order, Resume};
use qsp_runtime::{Context, Error, ErrorKind, Game, trace};

use super::engine::Job;
use super::jobs::{Purpose, Task};
use super::mailbox::{Event, Mailbox};
use super::{Notice, Prompt, Scene, Session};
use crate::debugger::{self, DebugSession, Inspector, RunUntil, Watcher};
use crate::host::{self, Frame, Record};
use crate::walkthrough::Step;

pub struct Debugging {
    shared: debugger::Shared,
    inspector: Inspector,
    /// Places lead from it.
    folder: PathBuf,
    past: Past,
    /// For the next move, or for the replay that goes back.
    next_run_until: RunUntil,
    /// The turn and the statement that play is to go back to.
    destination: Option<(u64, u64)>,
    /// Counts all that a debugger's user could see change.
    version: u64,
}

struct SessionLink {
    mailbox: Arc<Mailbox>,
    environment: host::Shared,
    skin: &'static [&'static str],
}

impl DebugSession for SessionLink {
    fn can_stop(&self) -> bool {
        !self.mailbox.is_interrupted() && !self.environment.lock().overrides.is_replay()
    }

    fn hold(&self, game: &Context<'_>) -> Option<String> {
        // A replay that has come back to a write goes on in the open.
        self.environment.lock().overrides = Default::default();
        let scene = Box::new(Scene::of(game.screen(), self.skin));
        self.mailbox.post(Event::Shown(scene, Frame::default(), Some(Prompt::Stopped)));
        self.mailbox.wait_for_answer().inspect(|_| self.environment.lock().record.iter_mut().for_each(Record::spoil))
    }

    fn tell(&self, error: &Error) {
        if error.kind() != ErrorKind::Interrupted {
            self.mailbox.notify(Notice::GameError(error.phrase()));
        }
    }
}

impl Session {
    /// Gives what must be done to the game before it runs.
    pub(super) fn start_debugging(
        &mut self,
        folder: PathBuf,
        skin: &'static [&'static str],
    ) -> io::Result<impl FnOnce(&mut Game) + Send + use<>> {
        let (make_game, shared) = (Arc::clone(&self.make_game), debugger::Shared::default());
        let inspector = Inspector::new(
            move || make_game.lock().unwrap_or_else(PoisonError::into_inner)(),
            self.environment.lock().files.clone(),
        )?;
        let (past, next_run_until, destination, version) = Default::default();
        self.debugging =
            Some(Debugging { shared: shared.clone(), inspector, folder, past, next_run_until, destination, version });
        let session = SessionLink { mailbox: Arc::clone(&self.mailbox), environment: self.environment.clone(), skin };
        Ok(move |game: &mut Game| trace::start(game, Rc::new(Watcher::new(shared, session))))
    }

    pub fn is_debugged(&self) -> bool {
        self.debugging.is_some()
    }

    /// It differs whenever there may be something new to look at.
    #[cfg(feature = "browser")]
    pub fn debugger_version(&self) -> u64 {
        self.debugging.as_ref().map_or(0, |it| it.version) + self.prompt_number
    }

    pub(super) fn debug_job(&mut self, task: &Task, job: &Job) {
        let before = self.debugging.as_ref().and_then(|_| self.before_move());
        let Some(Debugging { shared, inspector, past, next_run_until, .. }) = &mut self.debugging else { return };
        let state = &mut *shared.lock();
        (state.turn, state.statements, state.run_until, state.midway) = (None, 0, RunUntil::Run, None);
        let step = match job {
            Job::Prepare => return,
            Job::Step(step) => step.clone(),
            Job::Replay(entry, _) => entry.step.clone(),
            Job::Load(..) => Step::Load(String::new()),
            Job::Restore(checkpoint, _) => return past.return_to(checkpoint, self.present.as_ref(), &mut state.writes),
            Job::Revise(source, _) => {
                past.forget_replays();
                return inspector.revise((**source).clone(), self.environment.lock().files.clone());
            }
        };
        let purpose = if let Task::Step(step) = task { &step.purpose } else { &Purpose::Idle };
        state.turn = Some(past.begin(step, matches!(purpose, Purpose::Move), before));
        if *next_run_until != RunUntil::Into || !matches!(purpose, Purpose::Tick | Purpose::Hover | Purpose::Idle) {
            state.run_until = std::mem::take(next_run_until);
        }
    }

    pub(super) fn debug_job_end(&mut self, record: Option<&Record>) {
        let Some(Debugging { shared, past, next_run_until, version, .. }) = &mut self.debugging else { return };
        let state = &mut *shared.lock();
        state.turn.take().and(record).into_iter().for_each(|record| past.end(record, &mut state.writes));
        // A step that ran no code, as most hovers do, had nowhere to stop.
        if state.statements == 0 && matches!(state.run_until, RunUntil::Pause | RunUntil::Into) {
            *next_run_until = state.run_until;
        }
        *version += 1;
    }

    /// Has running code stop where it is. Answers false if it cannot, or has been asked to already.
    pub(super) fn pause(&mut self) -> bool {
        let is_running = self.is_busy() && self.task.as_ref().is_some_and(|task| !task.is_unseen());
        let debugging = self.debugging.as_ref().filter(|_| is_running);
        debugging
            .is_some_and(|it| std::mem::replace(&mut it.shared.lock().run_until, RunUntil::Pause) != RunUntil::Pause)
    }
}
