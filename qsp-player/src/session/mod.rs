//! A game in a person's hands: the timer, prompts, saves and sounds, which are the same in every player.
//!
//! A player passes on [`Request`]s and [`Reply`]s, calls [`Session::update`] whenever its [`Inbox`] wakes, and draws what
//! it finds. The game is given one job at a time, so that each request is checked against the screen that it would act on.

mod host;
#[cfg(not(target_family = "wasm"))]
mod inbox;
mod jobs;
mod journal;
mod messages;
mod qspider;
mod saving;
mod store;
#[cfg(not(target_family = "wasm"))]
mod threaded;
mod undo;
mod watching;

use std::collections::VecDeque;
use std::path::Path;
use std::time::Duration;

use qsp_front::{Locale, Phrase};
use qsp_runtime::Snapshot;
use qsp_runtime::handle::{Answer, Builder, Dialog, DialogId, Event, Handle};

pub use host::Frontend;
#[cfg(feature = "page")]
pub use host::Sound;
use host::{SessionHost, Shared};
#[cfg(not(target_family = "wasm"))]
pub use inbox::Inbox;
use jobs::Job;
pub use messages::{Item, Notice, Prompt, Reply, Request, Scroll};
#[cfg(feature = "page")]
pub use qspider::Cue;
use saving::Autosave;
use watching::Watch;

use crate::config::GameConfig;
use crate::display::failure::Failure;
use crate::display::html::Link;
use crate::launch::{Launch, MakeGame};
use crate::platform::Instant;
use crate::saves::{SaveStore, Slot};

/// The least time between the end of one job and a tick, which a slow timer would otherwise leave none of.
const REST: Duration = Duration::from_millis(4);
const PATIENCE: Duration = Duration::from_secs(2);

const ON_TICK: &str = "$COUNTER";
const ON_HOVER: &str = "$ONACTSEL";
const ON_SAVE: &str = "$ONGSAVE";

pub struct Session {
    pub title: String,
    pub config: GameConfig,
    /// The one that was asked for. Otherwise it is the system's, or the browser's.
    pub locale: Option<Locale>,
    /// The game has asked to be closed.
    pub wants_quit: bool,
    pub saves: SaveStore,
    /// Set by a player while it covers the game, or has nobody to show it to: the timer stands still.
    pub is_paused: bool,
    handle: Handle,
    shared: Shared,
    screen: Snapshot,
    has_started: bool,
    job: Option<Job>,
    requests: VecDeque<Request>,
    prompt: Option<(Prompt, Asker)>,
    /// Counts changes of prompt.
    prompt_number: u64,
    /// The input line as the player last set it.
    typed: String,
    /// Counts the times that the game has changed the input line.
    line_number: u64,
    last_tick: Instant,
    /// When the game last began or ended a job or a prompt.
    since: Instant,
    autosave: Autosave,
    /// Oldest first. None if the game is shipped without undo.
    footings: Option<VecDeque<undo::Footing>>,
    /// Whether `openqst` had opened another game when the last start or load began.
    opens_in_chapter: bool,
    watch: Watch,
    /// Whether there is something new to draw.
    has_changed: bool,
}

/// Who takes the reply to a prompt.
enum Asker {
    Game(DialogId),
    Session,
    /// The session, with the save that the prompt is about.
    About(Vec<u8>),
}

impl Session {
    /// `start` gives the game its place to run. With no folder for the saves, the game has its usual one.
    pub fn with_handle(
        launch: Launch,
        saves: Option<&Path>,
        frontend: Frontend,
        start: impl FnOnce(Builder, MakeGame) -> Result<Handle, Failure>,
    ) -> Result<Self, Failure> {
        let shared = Shared::new(launch.files());
        let config = GameConfig::read(&launch.files(), &launch.title);
        config.problem.iter().for_each(|problem| shared.notify(Notice::BadConfig(Phrase::verbatim(problem))));
        let (saves, notice) = store::open(&launch, config.id.as_deref(), saves)?;
        notice.into_iter().for_each(|notice| shared.notify(notice));
        let saves = saves.with_slots(config.save_slots);

        let host = SessionHost::new(shared.clone(), saves.clone(), frontend);
        let skin = if config.stage.is_some() { frontend.skin } else { &[] };
        let make_game = Box::new(move || {
            let mut game = (launch.make_game)();
            game.observe([&[ON_TICK, ON_HOVER, ON_SAVE], skin].concat());
            game
        });
        Ok(Self {
            title: config.title.clone().unwrap_or(launch.title),
            config,
            locale: None,
            wants_quit: false,
            saves,
            is_paused: false,
            handle: start(Handle::builder().host(host), make_game)?,
            shared,
            screen: Snapshot::default(),
            has_started: false,
            job: None,
            requests: VecDeque::new(),
            prompt: None,
            prompt_number: 0,
            typed: String::new(),
            line_number: 0,
            last_tick: Instant::now(),
            since: Instant::now(),
            autosave: Autosave::default(),
            footings: launch.has_undo.then(VecDeque::new),
            opens_in_chapter: false,
            watch: Watch::new(launch.revisions),
            has_changed: true,
        })
    }

    /// Starts the game, or offers to continue it.
    pub fn begin(&mut self) {
        match self.latest_autosave() {
            Some(_) => self.set_prompt(Some((Prompt::Resume, Asker::Session))),
            None => self.request(Request::Restart),
        }
    }

    pub fn screen(&self) -> &Snapshot {
        &self.screen
    }

    pub fn prompt(&self) -> Option<&Prompt> {
        self.prompt.as_ref().map(|(prompt, _)| prompt)
    }

    /// Differs for each prompt, even if it reads the same as the last.
    pub fn prompt_number(&self) -> u64 {
        self.prompt_number
    }

    /// Changes when the game, and not the player, sets the input line.
    #[cfg(any(feature = "page", feature = "terminal"))]
    pub fn line_number(&self) -> u64 {
        self.line_number
    }

    /// Whether the game has work in hand, and is not waiting for the player.
    pub fn is_busy(&self) -> bool {
        self.prompt.is_none() && (self.job.is_some() || !self.requests.is_empty())
    }

    /// Whether the game has been busy for so long that the player should be offered a way to stop it.
    pub fn seems_stuck(&self) -> bool {
        self.is_busy() && self.since.elapsed() > PATIENCE
    }

    #[cfg(feature = "window")]
    pub fn notify(&self, notice: Notice) {
        self.shared.notify(notice);
    }

    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.shared.lock().notices)
    }

    pub fn action(&self, index: usize) -> Option<Item> {
        self.screen.actions.get(index).map(|action| Item { index, name: action.name.clone() })
    }

    pub fn object(&self, index: usize) -> Option<Item> {
        self.screen.objects.get(index).map(|object| Item { index, name: object.name.clone() })
    }

    /// The play so far, as a `.play` file.
    pub fn walkthrough(&self) -> String {
        self.shared.lock().journal.walkthrough()
    }

    fn has_handler(&self, variable: &str) -> bool {
        !self.screen.backstage.text(variable).is_empty()
    }

    pub fn follow(&mut self, link: &Link) {
        let request = match link {
            Link::Exec(code) => Some(Request::Exec(code.clone())),
            Link::Action(index) => self.action(*index).map(Request::Act),
            Link::Anchor(_) | Link::Web(_) => None,
        };
        request.into_iter().for_each(|request| self.request(request));
    }

    /// While a prompt is open, only the requests that leave the game's present state behind are taken.
    pub fn request(&mut self, request: Request) {
        match request {
            Request::Load(slot) if self.saves.slot(slot).summary().is_none() => {
                return self.shared.notify(Notice::EmptySlot);
            }
            Request::Stop if !self.has_started && self.job.is_none() => return,
            Request::Restart | Request::Load(_) | Request::Import(_) | Request::Stop => {
                // Code that is about to end is left to, as the load may fail and play go on from here.
                if request == Request::Stop || self.prompt.is_some() || self.seems_stuck() {
                    self.handle.interrupt();
                }
                self.set_prompt(None);
                self.requests.retain(|request| matches!(request, Request::Save(_) | Request::QuickSave));
            }
            // A move that is waiting, or will not end, is stopped and then undone.
            Request::Undo if self.job.is_some() && (self.prompt.is_some() || self.seems_stuck()) && self.can_undo() => {
                self.handle.interrupt();
                self.set_prompt(None);
            }
            Request::EditLine(_) => self.requests.retain(|request| !matches!(request, Request::EditLine(_))),
            Request::Save(_) | Request::QuickSave if self.prompt() == Some(&Prompt::Pause) => {}
            _ if self.prompt.is_some() => return,
            Request::Hover(_) => self.requests.retain(|request| !matches!(request, Request::Hover(_))),
            _ => {}
        }
        self.requests.push_back(request);
    }

    pub fn reply(&mut self, reply: Reply) {
        let Some((prompt, asker)) = self.prompt.take() else { return };
        self.set_prompt(None);
        if matches!((&self.job, &reply), (Some(Job::Start), Reply::Text(_) | Reply::Item(_))) {
            self.job = Some(Job::AnsweredStart);
        }
        match (&prompt, &reply) {
            (Prompt::Input(_), Reply::Text(text)) => self.shared.lock().journal.answered(text.clone()),
            (Prompt::Menu(_), Reply::Item(index)) => {
                self.shared.lock().journal.answered(index.saturating_add(1).to_string())
            }
            (Prompt::Input(_) | Prompt::Menu(_), _) => self.shared.lock().journal.answered(String::new()),
            _ => {}
        }
        match (prompt, asker, reply) {
            (_, Asker::Game(id), Reply::Text(text)) => self.handle.answer(id, Answer::Text(text)),
            (_, Asker::Game(id), Reply::Item(index)) => self.handle.answer(id, Answer::Item(index)),
            (_, Asker::Game(id), _) => self.handle.answer(id, Answer::Dismiss),
            (Prompt::Resume, _, Reply::Confirm) => self.load(self.latest_autosave().unwrap_or(Slot::AUTO)),
            (Prompt::LoadWhich, _, Reply::Slot(slot)) => self.load(slot),
            (Prompt::LoadForeign, Asker::About(save), Reply::Confirm) => self.load_foreign(save),
            (Prompt::SaveWhere, asker, Reply::Slot(slot)) => self.save_with_consent(slot, asker),
            (Prompt::Overwrite(slot), asker, Reply::Confirm) => self.save(slot, asker),
            _ => {}
        }
        self.start_if_needed();
    }

    /// Takes the game's news and gives it its next job. Answers whether there is something new to draw.
    pub fn update(&mut self) -> Result<bool, Failure> {
        self.take_events()?;
        while self.job.is_none() && self.prompt.is_none() && self.begin_next_job() {}
        Ok(std::mem::take(&mut self.has_changed) || !self.shared.lock().notices.is_empty())
    }

    /// When [`update`](Self::update) is next due, if nothing else happens.
    pub fn deadline(&self) -> Option<Instant> {
        let is_idle = self.job.is_none() && self.prompt.is_none();
        self.next_tick().into_iter().chain(self.autosave.due()).min().filter(|_| is_idle)
    }

    fn next_tick(&self) -> Option<Instant> {
        let due = self.last_tick + Duration::from_millis(self.screen.timer.into());
        (self.has_started && !self.is_paused && self.screen.timer > 0).then(|| due.max(self.since + REST))
    }

    fn take_events(&mut self) -> Result<(), Failure> {
        while let Some(event) = self.handle.poll() {
            if matches!(self.prompt, Some((_, Asker::Game(_)))) {
                self.set_prompt(None);
            }
            match event {
                Event::Refreshed(screen) => self.show(screen),
                Event::Asked { id, dialog, screen, .. } => {
                    self.show(screen);
                    let prompt = match dialog {
                        Dialog::Message(text) => Prompt::Message(text),
                        Dialog::Input(text) => Prompt::Input(text),
                        Dialog::Menu(items) => Prompt::Menu(items),
                        _ => Prompt::Pause,
                    };
                    self.set_prompt(Some((prompt, Asker::Game(id))));
                }
                Event::Finished { result, screen, .. } => {
                    self.show(screen);
                    self.finish_job(result);
                }
                _ => return Err(Failure::new("the game's thread has crashed")),
            }
        }
        Ok(())
    }

    fn show(&mut self, mut screen: Snapshot) {
        self.config.look.fill_in(&mut screen.style);
        // Aero knows no plain text.
        screen.style.html |= self.config.stage.is_some();
        if screen.backstage.opening != self.screen.backstage.opening {
            self.shared.lock().journal.opened(screen.backstage.opening.seed, self.opens_in_chapter);
        }
        if screen.input_line != self.typed {
            self.typed.clone_from(&screen.input_line);
            self.line_number += 1;
            self.has_changed = true;
        }
        self.has_changed |= screen != self.screen;
        self.screen = screen;
    }

    fn set_prompt(&mut self, prompt: Option<(Prompt, Asker)>) {
        self.prompt = prompt;
        self.prompt_number += 1;
        self.since = Instant::now();
        self.has_changed = true;
    }

    /// A game that was to begin from a save begins anew if the save is not loaded after all.
    fn start_if_needed(&mut self) {
        if !self.has_started && self.job.is_none() && self.prompt.is_none() && self.requests.is_empty() {
            self.requests.push_back(Request::Restart);
        }
    }
}

#[cfg(feature = "page")]
impl Session {
    pub fn files(&self) -> crate::GameFiles {
        self.shared.lock().files.clone()
    }

    pub fn sounds(&self) -> Vec<Sound> {
        self.shared.lock().sounds.clone()
    }

    pub fn take_cues(&mut self) -> Vec<Cue> {
        std::mem::take(&mut self.shared.lock().cues)
    }

    pub fn end_sound(&mut self, id: u64) {
        self.shared.lock().sounds.retain(|sound| sound.id != id);
    }
}
