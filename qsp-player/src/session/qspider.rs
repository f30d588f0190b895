//! What a game asks of its player by `exec 'qspider.…'`. Any other text does nothing.

use serde::Serialize;

use super::{Request, Scroll};
use crate::saves::Slot;

/// It waits until the running code has ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    Request(Request),
    Quit,
}

/// A command that only a page can carry out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", content = "to", rename_all = "camelCase")]
pub enum Cue {
    Mute,
    Unmute,
    ToggleMute,
    OpenMenu,
    OpenSaves,
    Resume,
    ScrollMain(Scroll),
    ScrollStats(Scroll),
    FullScreen,
    Windowed,
    /// Not a game's: its author has changed a picture or a style sheet.
    Reload,
}

fn words(command: &str) -> Option<Vec<&str>> {
    Some(command.trim().strip_prefix("qspider.")?.splitn(4, ':').map(str::trim).collect())
}

impl Order {
    pub fn parse(command: &str) -> Option<Self> {
        Some(match words(command)?[..] {
            ["quit"] | ["action", "quit"] => Self::Quit,
            ["action", "quicksave"] => Self::Request(Request::QuickSave),
            ["action", "quickload"] => Self::Request(Request::Load(Slot::Quick)),
            ["action", "restart"] => Self::Request(Request::Restart),
            _ => return None,
        })
    }
}

impl Cue {
    pub fn parse(command: &str) -> Option<Self> {
        let scroll = |to| if to == "top" { Scroll::Top } else { Scroll::Bottom };
        Some(match words(command)?[..] {
            ["action", "mute"] => Self::Mute,
            ["action", "unmute"] => Self::Unmute,
            ["action", "toggle-mute"] => Self::ToggleMute,
            ["action", "pause", "saves"] => Self::OpenSaves,
            ["action", "pause", _] => Self::OpenMenu,
            ["action", "resume"] => Self::Resume,
            ["action", "scroll", "main", to] => Self::ScrollMain(scroll(to)),
            ["action", "scroll", "stats", to] => Self::ScrollStats(scroll(to)),
            ["fullscreen", "on"] => Self::FullScreen,
            ["fullscreen", _] => Self::Windowed,
            _ => return None,
        })
    }
}
