//! The browser player: a server on the loopback interface, and the page that it serves.
//!
//! The page is sent a whole [`View`] as a server-sent event whenever the game changes, and posts [`Message`]s back.

mod guard;
mod http;
mod message;
mod page;
mod routes;
mod view;

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, Instant};

use qsp_runtime::Snapshot;

use crate::failure::{Context, Failure};
use crate::session::{Frontend, Inbox, Request, Session, Sound};
use crate::{Launch, PlayerArgs};
use guard::Guard;
use message::Message;
use routes::Site;
use view::View;

/// How long the game outlives its last tab, which is time enough for a reload.
const GRACE: Duration = Duration::from_secs(4);

/// What the server's threads tell the game's.
enum Input {
    /// With the way to send it views.
    TabOpened(Sender<Arc<str>>),
    TabClosed,
    Message(Message),
    Import(Vec<u8>),
}

pub fn run(launch: Launch, args: &PlayerArgs) -> Result<(), Failure> {
    let port = args.port.unwrap_or(0);
    let listener =
        TcpListener::bind((Ipv4Addr::LOCALHOST, port)).context(format_args!("cannot listen on port {port}"))?;
    let guard = Guard::new(listener.local_addr().context("cannot listen")?.port()).context("cannot make a token")?;
    let address = guard.address();

    let inbox = Inbox::new()?;
    let files = launch.files();
    let session = Session::new(launch, args, Frontend { name: "qspc-browser", has_sound: true }, &inbox)?;
    let site = Site { guard, files, saves: session.saves.clone(), deliver: Box::new(inbox.sender()) };
    thread::Builder::new().spawn(move || site.serve(&listener)).context("cannot start the server")?;

    // With nobody to read the address, the browser can still be opened.
    let _ = writeln!(io::stdout(), "{address}");
    if !args.no_open {
        // Some launchers do not return until the browser closes.
        let launcher = thread::Builder::new().spawn(move || {
            if let Err(cause) = open::that(address) {
                let _ = writeln!(io::stderr(), "Could not open a browser ({cause}). Open the address above yourself.");
            }
        });
        launcher.context("cannot open a browser")?;
    }

    let mut player = Player::new(session);
    let played = player.play(&inbox);
    played.and(player.session.close(&inbox))
}

struct Player {
    session: Session,
    tabs: Vec<Sender<Arc<str>>>,
    audience: Audience,
    /// Whether the page has one of its own dialogs over the game.
    is_covered: bool,
    /// What the last view held.
    screen: Snapshot,
    sounds: Vec<Sound>,
    seemed_stuck: bool,
}

enum Audience {
    NotYet,
    Tabs(usize),
    LeftAt(Instant),
    Quit,
}

impl Player {
    fn new(session: Session) -> Self {
        let (tabs, screen, sounds) = Default::default();
        Self { session, tabs, audience: Audience::NotYet, is_covered: false, screen, sounds, seemed_stuck: false }
    }

    fn play(&mut self, inbox: &Inbox<Input>) -> Result<(), Failure> {
        while !inbox.is_told_to_quit() {
            let inputs = inbox.wait(self.session.deadline());
            let has_new_tab = inputs.iter().any(|input| matches!(input, Input::TabOpened(_)));
            inputs.into_iter().for_each(|input| self.take(input));
            match self.audience {
                Audience::NotYet => continue,
                Audience::Quit => break,
                Audience::LeftAt(time) if time.elapsed() > GRACE => break,
                Audience::LeftAt(_) => self.session.is_paused = true,
                Audience::Tabs(_) => self.session.is_paused = self.is_covered,
            }
            let has_changed = self.session.update()?;
            if has_changed
                || has_new_tab
                || self.sounds != self.session.sounds()
                || self.seemed_stuck != self.session.seems_stuck()
            {
                self.publish()?;
            }
        }
        Ok(())
    }

    fn take(&mut self, input: Input) {
        match input {
            Input::TabOpened(tab) => {
                self.tabs.push(tab);
                self.is_covered = false;
                match &mut self.audience {
                    Audience::Tabs(count) => *count += 1,
                    Audience::LeftAt(_) => self.audience = Audience::Tabs(1),
                    Audience::NotYet => {
                        self.audience = Audience::Tabs(1);
                        self.session.begin();
                    }
                    Audience::Quit => {}
                }
            }
            Input::TabClosed => match &mut self.audience {
                Audience::Tabs(1) => self.audience = Audience::LeftAt(Instant::now()),
                Audience::Tabs(count) => *count -= 1,
                _ => {}
            },
            Input::Import(save) => self.session.request(Request::Import(save)),
            Input::Message(Message::Play(request)) => self.session.request(request),
            Input::Message(Message::Reply { prompt, reply }) if prompt == self.session.prompt_number() => {
                self.session.reply(reply);
            }
            Input::Message(Message::Reply { .. }) => {}
            Input::Message(Message::SoundEnded(id)) => self.session.end_sound(id),
            Input::Message(Message::Cover(is_covered)) => self.is_covered = is_covered,
            Input::Message(Message::Quit) => self.audience = Audience::Quit,
        }
    }

    fn publish(&mut self) -> Result<(), Failure> {
        (self.sounds, self.seemed_stuck) = (self.session.sounds(), self.session.seems_stuck());
        let notices = self.session.take_notices();
        let view = View::new(&self.session, &self.screen, notices);
        let json: Arc<str> = serde_json::to_string(&view).context("cannot describe the screen")?.into();
        self.tabs.retain(|tab| tab.send(Arc::clone(&json)).is_ok());
        self.screen.clone_from(self.session.screen());
        Ok(())
    }
}
