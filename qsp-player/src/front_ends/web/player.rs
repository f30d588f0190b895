//! Passes what the page's script says to the session, and the session's views back.

use std::sync::atomic::Ordering;

use qsp_runtime::handle::{Builder, Handle};
use serde::Deserialize;

use super::fail;
use crate::display::failure::Failure;
use crate::front_ends::page::{FRONTEND, Message, Presenter};
use crate::launch::{Launch, MakeGame};
use crate::platform::bridge::{self, Question};
use crate::platform::{Instant, storage};
use crate::saves::{Note, Slot};
use crate::session::{Request, Session};

/// `script/questions.d.ts` is its twin.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Input {
    Message(Message),
    Begin,
    Import,
    /// The page is out of sight, and may never be seen again.
    Leave,
    /// Another tab has changed the saves, or the page has lost track of the game.
    Refresh,
}

pub struct Player {
    presenter: Presenter,
    slots: Vec<(Slot, Option<Note>)>,
    has_changed: bool,
    pub listened_at: Instant,
}

impl Player {
    pub fn new(launch: Launch, start: impl FnOnce(Builder, MakeGame) -> Handle) -> Result<Self, Failure> {
        let session = Session::with_handle(launch, None, FRONTEND, |builder, make_game| Ok(start(builder, make_game)))?;
        bridge::ask(&Question::Claim { path: session.saves.folder() }, &[]);
        Ok(Self {
            presenter: Presenter::new(session),
            slots: Vec::new(),
            has_changed: true,
            listened_at: Instant::now(),
        })
    }

    pub fn listen(&mut self, question: &Question<'_>) {
        // One by one, so that text which is no Unicode costs only its own message.
        let inputs: Vec<String> = bridge::ask_for(question).unwrap_or_default();
        for input in inputs.iter().filter_map(|input| serde_json::from_str(input).ok()) {
            let session = &mut self.presenter.session;
            match input {
                Input::Message(message) => self.presenter.take(message),
                Input::Begin => session.begin(),
                Input::Import => {
                    session.request(Request::Import(bridge::ask(&Question::Upload, &[]).unwrap_or_default()))
                }
                Input::Leave => session.save_for_absence(),
                Input::Refresh => storage::HAS_CHANGED.store(true, Ordering::Relaxed),
            }
        }
        self.listened_at = Instant::now();
    }

    pub fn update(&mut self) {
        self.presenter.session.is_paused = self.presenter.is_covered;
        self.has_changed |= self.presenter.update().unwrap_or_else(|failure| fail(failure));
    }

    pub fn show(&mut self) {
        self.update();
        if storage::HAS_CHANGED.swap(false, Ordering::Relaxed) {
            (self.slots, self.has_changed) = (self.presenter.session.saves.list().collect(), true);
        }
        match std::mem::take(&mut self.has_changed) {
            true if bridge::is_catching_up() => self.presenter.skip_view(),
            true => bridge::emit(&self.presenter.view(&self.slots).unwrap_or_else(|failure| fail(failure))),
            false => {}
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.presenter.session.deadline()
    }
}
