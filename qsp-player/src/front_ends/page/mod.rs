//! The page, which shows a game in a browser or a window, wherever the game itself runs.
//!
//! It is given a whole [`View`] whenever the game changes, and gives [`Message`]s back. Its script is in `script`, but for
//! the three modules that each platform has its own of: `connection.js`, `media.js` and `settings.js`.

mod aero;
mod view;

use qsp_runtime::Snapshot;
use serde::Deserialize;

use crate::display::failure::{Context, Failure};
use crate::saves::{Note, Slot};
use crate::session::{Frontend, Reply, Request, Session, Sound};
use view::{News, View};

pub const FRONTEND: Frontend = Frontend { name: "qspc-browser", has_sound: true, skin: aero::VARIABLES };

/// What the page sends. `script/protocol.d.ts` is its twin.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Message {
    Play(Request),
    /// With the number of the prompt that the page was showing.
    Reply {
        prompt: u64,
        reply: Reply,
    },
    SoundEnded(u64),
    /// The page has opened or closed a dialog of its own.
    Cover(bool),
    /// Asks for the play so far.
    Walkthrough,
    Quit,
}

/// A session, and what the page has been shown of it.
pub struct Presenter {
    pub session: Session,
    pub has_quit: bool,
    /// Whether the page has one of its own dialogs over the game.
    pub is_covered: bool,
    screen: Snapshot,
    sounds: Vec<Sound>,
    seems_stuck: bool,
    news: News,
}

impl Presenter {
    pub fn new(session: Session) -> Self {
        let (has_quit, is_covered, screen, sounds, seems_stuck, news) = Default::default();
        Self { session, has_quit, is_covered, screen, sounds, seems_stuck, news }
    }

    pub fn take(&mut self, message: Message) {
        match message {
            Message::Play(request) => self.session.request(request),
            Message::Reply { prompt, reply } if prompt == self.session.prompt_number() => self.session.reply(reply),
            Message::Reply { .. } => {}
            Message::SoundEnded(id) => self.session.end_sound(id),
            Message::Cover(is_covered) => self.is_covered = is_covered,
            Message::Walkthrough => self.news.walkthrough = Some(self.session.walkthrough()),
            Message::Quit => self.has_quit = true,
        }
    }

    /// As [`Session::update`].
    pub fn update(&mut self) -> Result<bool, Failure> {
        let has_changed = self.session.update()?;
        let (sounds, seems_stuck) = (self.session.sounds(), self.session.seems_stuck());
        let has_changed = has_changed || self.sounds != sounds || self.seems_stuck != seems_stuck;
        (self.sounds, self.seems_stuck) = (sounds, seems_stuck);
        self.has_quit |= self.session.wants_quit;
        self.news.cues.extend(self.session.take_cues());
        Ok(has_changed || !self.news.cues.is_empty() || self.news.walkthrough.is_some())
    }

    /// The next view, as JSON. It asks nothing of the platform.
    pub fn view(&mut self, slots: &[(Slot, Option<Note>)]) -> Result<String, Failure> {
        let news = News { notices: self.session.take_notices(), ..std::mem::take(&mut self.news) };
        let json = serde_json::to_string(&View::new(&self.session, &self.screen, slots, self.seems_stuck, news));
        self.screen.clone_from(self.session.screen());
        json.context("cannot describe the screen")
    }

    /// Takes the next view for shown.
    #[cfg(target_family = "wasm")]
    pub fn skip_view(&mut self) {
        self.session.take_notices();
        self.news = News::default();
        self.screen.clone_from(self.session.screen());
    }
}
