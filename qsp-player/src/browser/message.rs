//! What the server's threads tell the game's.

use serde::Deserialize;

use super::audience::Parting;
use crate::session::{Reply, Request};

pub const LONGEST_MESSAGE: usize = 16 << 20;

/// Answers false once the game has ended.
pub type Deliver = dyn Fn(Input) -> bool + Send + Sync;

/// Takes a view as JSON, and answers false once the tab has gone.
pub type Tab = Box<dyn Fn(&str) -> bool + Send>;

pub enum Input {
    TabOpened(Tab),
    TabClosed(Parting),
    Message(Message),
    Import(Vec<u8>),
    #[cfg(feature = "window")]
    Notice(crate::session::Notice),
}

/// What the page sends. `page/protocol.d.ts` is its twin.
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
    Quit,
}
