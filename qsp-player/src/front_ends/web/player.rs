//! Passes what the page's script says to the session, and the session's views back.

use std::sync::atomic::Ordering;

use super::end_play;
use super::input::Input;
use crate::front_ends::page::{FRONTEND, PageId, Presenter, Reader};
use crate::launch::Launch;
use crate::platform::bridge::{self, Question};
use crate::platform::{self, Instant, storage};
use crate::saves::{Listed, Slot};
use crate::session::{EngineMaker, Notice, Request, SavesPlace, Session, Waiting};

pub struct Player {
    presenter: Presenter,
    slots: Vec<Listed>,
    own_autosave: Option<Slot>,
    has_changed: bool,
    pub listened_at: Instant,
}

impl Player {
    pub fn new(launch: Launch, waiting: Waiting) -> (Self, EngineMaker) {
        let place = SavesPlace::Root(storage::root());
        let (session, engine) = Session::open(launch, place, FRONTEND, platform::device(), waiting);
        bridge::ask(&Question::Claim { path: session.saves.folder() }, &[]);
        let (presenter, listened_at) = (Presenter::new(session), Instant::now());
        (Self { presenter, slots: Vec::new(), own_autosave: None, has_changed: true, listened_at }, engine)
    }

    pub fn listen(&mut self, question: &Question<'_>) {
        // One by one, so that text which is no Unicode costs only its own message.
        let inputs: Vec<String> = bridge::ask_for(question).unwrap_or_default();
        for input in inputs.iter().filter_map(|input| serde_json::from_str(input).ok()) {
            let session = &mut self.presenter.session;
            match input {
                Input::Message(message) => self.presenter.take(PageId::default(), message),
                Input::Begin(autosave) => session.begin(autosave.and_then(|slot| slot.parse().ok())),
                Input::Import => {
                    session.request(Request::Import(bridge::ask(&Question::Upload, &[]).unwrap_or_default()))
                }
                Input::Export { slot, name } => match session.export(slot) {
                    Ok(save) => drop(bridge::ask(&Question::Download { name: &name }, &save)),
                    Err(cause) => session.notify(Notice::ExportFailed(cause)),
                },
                Input::Leave => session.save_for_absence(),
                Input::Refresh => {
                    storage::HAS_CHANGED.store(true, Ordering::Relaxed);
                    session.note_changed_saves();
                    self.presenter.panes.resend();
                }
            }
        }
        self.listened_at = Instant::now();
    }

    pub fn update(&mut self) {
        self.presenter.session.is_paused = !self.presenter.covering.is_empty();
        self.has_changed |= self.presenter.update().unwrap_or_else(end_play);
        let own = self.presenter.session.own_autosave();
        if std::mem::replace(&mut self.own_autosave, own) != own {
            bridge::ask(&Question::Line { slot: &own.map(String::from).unwrap_or_default() }, &[]);
        }
    }

    pub fn show(&mut self) {
        if storage::HAS_CHANGED.swap(false, Ordering::Relaxed) {
            (self.slots, self.has_changed) = (self.presenter.session.saves.list(), true);
        }
        match std::mem::take(&mut self.has_changed) {
            true if bridge::is_catching_up() => self.presenter.skip_view(),
            true => bridge::emit(&self.presenter.view(&self.slots, Reader::Page).unwrap_or_else(end_play)),
            false => {}
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.presenter.session.deadline()
    }
}
