//! The browser player: a server on the loopback interface, and the page that it serves.
//!
//! Views and messages travel over one socket.

mod guard;
mod http;
mod message;
mod open_tabs;
mod page_files;
#[cfg(feature = "debugger")]
mod panel;
mod routes;
mod socket;

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::thread;
use std::time::{Duration, Instant};

use crate::display::failure::{Context, Failure};
use crate::front_ends::page::{FRONTEND, PageId, Presenter, Reader};
use crate::session::{Inbox, Notice, Request, Session};
use crate::{Launch, PlayerArgs, platform};
use guard::Guard;
use message::{Input, Tab};
use open_tabs::OpenTabs;
use qsp_front::phrase;
use routes::Site;
#[cfg(test)]
pub use socket::Envelope;

/// How long a game with no console, which Ctrl-C cannot end, waits for its page to be opened.
const FIRST_VISIT: Duration = Duration::from_secs(10 * 60);

/// A game that is being served, and has not begun.
pub struct Server {
    player: Player,
    inbox: Inbox<Input>,
}

impl Server {
    pub fn start(launch: Launch, args: &PlayerArgs) -> Result<Self, Failure> {
        let port = args.port.unwrap_or(0);
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .with_context(|| phrase!("cannot listen on port {port}", "не удалось открыть порт {port}"))?;
        let guard = Guard::new(listener.local_addr().context("cannot listen", "не удалось открыть порт")?.port())
            .context("cannot make a token", "не удалось создать ключ страницы")?;
        let address = guard.address();

        let inbox = Inbox::new()?;
        let (is_watched, page) = (launch.revisions.is_some(), page_files::page(&launch));
        let session = Session::new(launch, args, FRONTEND, &inbox)?;
        let site = Site {
            guard,
            files: Box::new(session.files_at_root()),
            is_watched,
            page,
            sockets: Default::default(),
            deliver: Box::new(inbox.sender()),
        };
        thread::Builder::new()
            .spawn(move || site.serve(&listener))
            .context("cannot start the server", "не удалось запустить сервер")?;
        Ok(Self { player: Player::new(session, address), inbox })
    }

    pub fn address(&self) -> &str {
        &self.player.address
    }

    /// A way to end [`play`](Self::play) from another thread.
    #[cfg(feature = "window")]
    pub fn quitter(&self) -> impl Fn() + use<> {
        let send = self.inbox.sender();
        move || _ = send(Input::Message(PageId::default(), crate::front_ends::page::Message::Quit))
    }

    /// A way to show a notice on the page from another thread.
    #[cfg(feature = "window")]
    pub fn notifier(&self) -> impl Fn(Notice) + use<> {
        let send = self.inbox.sender();
        move |notice| _ = send(Input::Notice(notice))
    }

    /// `no_window` is why the game is not in the window that was asked for.
    pub fn play_in_browser(self, args: &PlayerArgs, no_window: Option<Failure>) -> Result<(), Failure> {
        // With nobody to read these, the browser can still be opened.
        let locale = args.locale();
        if let Some(Failure(reason)) = no_window {
            let news = phrase!("Playing in the browser: {reason}", "Игра откроется в браузере: {reason:#}");
            let _ = writeln!(io::stderr(), "{}", news.get(locale));
        }
        let address = self.address().to_owned();
        let _ = writeln!(io::stdout(), "{address}");
        if !args.no_open {
            // Some launchers do not return until the browser closes.
            let launcher = thread::Builder::new().spawn(move || {
                // On Windows the other way runs a shell, which a double-clicked game would wait for.
                let opened = if cfg!(windows) { open::that_detached(&address) } else { open::that(&address) };
                if let Err(cause) = opened {
                    let advice = phrase!(
                        "Could not open a browser ({cause}). Open {address} yourself.",
                        "Не удалось открыть браузер. Откройте {address} сами."
                    );
                    platform::tell(advice.get(locale));
                }
            });
            launcher.context("cannot open a browser", "не удалось открыть браузер")?;
        }
        self.play()
    }

    /// Plays for whoever opens the address, and saves at the end.
    pub fn play(self) -> Result<(), Failure> {
        let Self { mut player, inbox } = self;
        let played = player.play(&inbox);
        played.and(player.presenter.session.close(&inbox))
    }
}

struct Player {
    presenter: Presenter,
    address: String,
    tabs: Vec<Tab>,
    open_tabs: OpenTabs,
    #[cfg(feature = "debugger")]
    panels: panel::Panels,
}

impl Player {
    fn new(session: Session, address: String) -> Self {
        Self {
            presenter: Presenter::new(session),
            address,
            tabs: Vec::new(),
            open_tabs: OpenTabs::default(),
            #[cfg(feature = "debugger")]
            panels: Default::default(),
        }
    }

    fn play(&mut self, inbox: &Inbox<Input>) -> Result<(), Failure> {
        let started = Instant::now();
        while !inbox.is_told_to_quit() {
            let inputs = inbox.wait(self.presenter.session.deadline());
            let has_new_tab = inputs.iter().any(|input| matches!(input, Input::TabOpened(_)));
            inputs.into_iter().for_each(|input| self.take(input));
            if self.presenter.has_quit || self.open_tabs.is_gone_for_good(Instant::now()) {
                break;
            } else if self.open_tabs.is_yet_to_come() {
                if platform::is_started_from_icon() && started.elapsed() > FIRST_VISIT {
                    break;
                }
                continue;
            } else if self.open_tabs.has_just_left(Instant::now()) {
                let advice = phrase!(
                    "The page has gone. Play on at {}, or press Ctrl-C.",
                    "Страница пропала. Продолжите игру по адресу {} или нажмите Ctrl-C.",
                    self.address
                );
                let _ = writeln!(io::stderr(), "{}", advice.get(self.presenter.session.language()));
            }
            self.presenter.session.is_paused = !self.presenter.covering.is_empty() || !self.open_tabs.is_present();
            let has_changed = self.presenter.update()?;
            // Notices wait for somebody to read them.
            if self.open_tabs.is_present() && (has_changed || has_new_tab) {
                self.publish()?;
            }
            #[cfg(feature = "debugger")]
            self.panels.publish(&self.presenter.session);
        }
        Ok(())
    }

    fn take(&mut self, input: Input) {
        match input {
            Input::TabOpened(tab) => {
                if self.open_tabs.is_yet_to_come() {
                    self.presenter.session.begin(None);
                }
                self.open_tabs.enter();
                self.tabs.push(tab);
                self.presenter.panes.resend();
                self.presenter.covering.remove(&PageId::default());
            }
            Input::TabClosed(page, disconnection) => {
                self.open_tabs.leave(disconnection, Instant::now());
                self.presenter.covering.remove(&page);
            }
            Input::Export(slot, reply) => {
                let session = &mut self.presenter.session;
                _ = reply.send(session.export(slot).inspect_err(|it| session.notify(Notice::ExportFailed(it.clone()))));
            }
            Input::Import(save) => self.presenter.session.request(Request::Import(save)),
            #[cfg(feature = "window")]
            Input::Notice(notice) => self.presenter.session.notify(notice),
            #[cfg(feature = "debugger")]
            Input::Panel(message, reply) => self.panels.take(message, reply, &mut self.presenter.session),
            Input::Message(page, message) => self.presenter.take(page, message),
        }
    }

    fn publish(&mut self) -> Result<(), Failure> {
        let slots = self.presenter.session.saves.list();
        let reader = self.tabs.iter().map(|tab| tab.reader).max().unwrap_or(Reader::Page);
        let json = self.presenter.view(&slots, reader)?;
        self.tabs.retain(|tab| (tab.show)(&json));
        Ok(())
    }
}
