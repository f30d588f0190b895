//! What the server's threads tell the game's.

use super::audience::Parting;
use crate::front_ends::page::Message;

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
