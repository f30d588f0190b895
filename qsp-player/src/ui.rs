use std::io::{self, IsTerminal};

use crate::{Failure, Launch, PlayerArgs};

/// A player for people.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Ui {
    /// The browser on a desktop, else the terminal; plain if input is redirected
    #[default]
    Auto,
    /// A page in the default browser, with pictures and sound
    Browser,
    /// Full screen in the terminal
    Terminal,
    /// Line by line, with numbered choices
    Plain,
}

impl Ui {
    pub(crate) fn play(self, launch: Launch, args: &PlayerArgs) -> Result<(), Failure> {
        match self {
            Self::Auto => Self::suited(args).play(launch, args),
            Self::Plain => crate::plain::run(launch, args),
            #[cfg(feature = "browser")]
            Self::Browser => crate::browser::run(launch, args),
            #[cfg(not(feature = "browser"))]
            Self::Browser => Err(Failure::new("this game was built without the browser player")),
            #[cfg(feature = "terminal")]
            Self::Terminal => crate::terminal::run(launch, args),
            #[cfg(not(feature = "terminal"))]
            Self::Terminal => Err(Failure::new("this game was built without the terminal player")),
        }
    }

    fn suited(args: &PlayerArgs) -> Self {
        let wants_browser = args.no_open || args.port.is_some();
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        if wants_browser || (cfg!(feature = "browser") && has_desktop() && !is_input_redirected()) {
            Self::Browser
        } else if cfg!(feature = "terminal") && io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb {
            Self::Terminal
        } else {
            Self::Plain
        }
    }
}

fn has_desktop() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let always_has_one = cfg!(any(windows, target_os = "macos"));
    !is_set("SSH_CONNECTION") && (always_has_one || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY"))
}

/// A program that is started from an icon has no terminal either, but its input is the null device.
#[cfg(unix)]
fn is_input_redirected() -> bool {
    use std::os::unix::fs::FileTypeExt;
    std::fs::metadata("/dev/stdin").is_ok_and(|input| !input.file_type().is_char_device())
}

#[cfg(not(unix))]
fn is_input_redirected() -> bool {
    !io::stdin().is_terminal()
}
