//! What passes between a session and its game. There is one job at a time, and only the session closes a dialog.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use qsp_runtime::Interrupter;

use super::engine::{Job, Outcome};
use super::qspider::{Cue, Order};
use super::{Notice, Prompt, Scene};
use crate::host::Frame;

pub enum Event {
    /// In the middle of a step. The game waits if there is a prompt.
    Shown(Box<Scene>, Frame, Option<Prompt>),
    Finished(Box<Outcome>),
    Crashed,
}

/// A `savegame` or `opengame` that leaves the choice to the player.
pub enum SlotWanted {
    ToSave(Vec<u8>),
    ToLoad,
}

/// What a step has asked the session to do once it has ended.
#[derive(Default)]
pub struct Deferred {
    pub slot: Option<SlotWanted>,
    pub orders: Vec<Order>,
}

/// How the game's side spends its time when it has nothing to do.
pub enum Waiting {
    /// It has a thread of its own, and calls this to wake the session's.
    Asleep(Box<dyn Fn() + Send + Sync>),
    /// It shares the session's thread, and runs the session: until it need wait no more, or else for a moment.
    #[cfg_attr(not(target_family = "wasm"), allow(dead_code))]
    InSession(fn(is_waiting: Option<&dyn Fn() -> bool>)),
}

pub struct Mailbox {
    contents: Mutex<Contents>,
    changed: Condvar,
    waiting: Waiting,
}

#[derive(Default)]
pub struct Contents {
    pub notices: Vec<Notice>,
    pub cues: Vec<Cue>,
    pub deferred: Deferred,
    job: Option<Job>,
    events: VecDeque<Event>,
    answer: Option<Option<String>>,
    interrupter: Interrupter,
    is_interrupted: bool,
    is_closed: bool,
}

/// The session's side.
impl Mailbox {
    pub fn new(waiting: Waiting) -> Self {
        Self { contents: Mutex::default(), changed: Condvar::new(), waiting }
    }

    pub fn lock(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn change(&self, change: impl FnOnce(&mut Contents)) {
        change(&mut self.lock());
        self.changed.notify_one();
    }

    pub fn notify(&self, notice: Notice) {
        let notices = &mut self.lock().notices;
        if !notices.contains(&notice) {
            notices.push(notice);
        }
    }

    pub fn send(&self, job: Job) {
        self.change(|it| (it.job, it.is_interrupted) = (Some(job), false));
    }

    pub fn poll(&self) -> Option<Event> {
        self.lock().events.pop_front()
    }

    pub fn answer(&self, answer: Option<String>) {
        self.change(|it| it.answer = Some(answer));
    }

    pub fn interrupt(&self) {
        self.change(|it| {
            it.is_interrupted = true;
            it.interrupter.interrupt();
        });
    }

    pub fn close(&self) {
        self.change(|it| (it.is_closed, it.job) = (true, None));
        self.interrupt();
    }
}

/// The game's side.
impl Mailbox {
    fn wait_while(&self, is_waiting: impl Fn(&Contents) -> bool) -> MutexGuard<'_, Contents> {
        self.changed.wait_while(self.lock(), |it| is_waiting(it)).unwrap_or_else(PoisonError::into_inner)
    }

    /// None once the session has gone, or if it has no thread of its own to send one from. `reset` drops an interrupt that
    /// was meant for the job before.
    pub fn next_job(&self, reset: impl FnOnce() -> Interrupter) -> Option<Job> {
        let is_worth_waiting = matches!(self.waiting, Waiting::Asleep(_));
        let mut contents = self.wait_while(|it| is_worth_waiting && !it.is_closed && it.job.is_none());
        contents.interrupter = reset();
        if contents.is_interrupted {
            contents.interrupter.interrupt();
        }
        contents.job.take()
    }

    pub fn post(&self, event: Event) {
        let mut contents = self.lock();
        // Of the screens that nobody has waited at, only the last would be seen.
        if matches!(event, Event::Shown(..)) {
            contents.events.pop_back_if(|last| matches!(last, Event::Shown(.., None)));
        }
        contents.events.push_back(event);
        contents.answer = None;
        drop(contents);
        if let Waiting::Asleep(wake) = &self.waiting {
            wake();
        }
    }

    pub fn is_interrupted(&self) -> bool {
        self.lock().is_interrupted
    }

    pub fn wait_for_answer(&self) -> Option<String> {
        let is_open = |it: &Contents| it.answer.is_none() && !it.is_interrupted;
        if let Waiting::InSession(run) = self.waiting {
            run(Some(&|| is_open(&self.lock())));
        }
        self.wait_while(is_open).answer.take().flatten()
    }

    pub fn breathe(&self) {
        if let Waiting::InSession(run) = self.waiting {
            run(None);
        }
    }
}
