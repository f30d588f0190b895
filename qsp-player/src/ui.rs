use std::io::{self, IsTerminal};

#[cfg(feature = "browser")]
use crate::browser::Server;
use crate::platform::{claim_console, has_desktop, is_input_redirected, is_started_from_icon};
use crate::{Failure, Launch, PlayerArgs};

/// A player for people.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Ui {
    /// The browser on a desktop, else the terminal; plain if input is redirected; a window after a double-click on Windows
    #[default]
    Auto,
    /// A page in the default browser, with pictures and sound
    Browser,
    /// Full screen in the terminal
    Terminal,
    /// Line by line, with numbered choices
    Plain,
    /// The browser's page in a window of the game's own; the browser where there is no web view
    Window,
}

impl Ui {
    pub(crate) fn play(self, launch: Launch, args: &PlayerArgs) -> Result<(), Failure> {
        if matches!(self, Self::Plain | Self::Terminal) {
            claim_console();
        }
        match self {
            Self::Auto => Self::suited(args).play(launch, args),
            Self::Plain => crate::plain::run(launch, args),
            #[cfg(feature = "browser")]
            Self::Browser => Server::start(launch, args)?.play_in_browser(args, None),
            #[cfg(feature = "window")]
            Self::Window => crate::window::run(launch, args),
            #[cfg(all(feature = "browser", not(feature = "window")))]
            Self::Window => {
                let reason = Failure::new("this program was built without the window");
                Server::start(launch, args)?.play_in_browser(args, Some(reason))
            }
            #[cfg(not(feature = "browser"))]
            Self::Browser | Self::Window => Err(Failure::new("this game was built without the browser player")),
            #[cfg(feature = "terminal")]
            Self::Terminal => crate::terminal::run(launch, args),
            #[cfg(not(feature = "terminal"))]
            Self::Terminal => Err(Failure::new("this game was built without the terminal player")),
        }
    }

    fn suited(args: &PlayerArgs) -> Self {
        let wants_browser = args.no_open || args.port.is_some();
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        if wants_browser {
            Self::Browser
        } else if cfg!(feature = "browser") && has_desktop() && !is_input_redirected() {
            if is_started_from_icon() { Self::Window } else { Self::Browser }
        } else if cfg!(feature = "terminal") && io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb {
            Self::Terminal
        } else {
            Self::Plain
        }
    }
}
