//! What the page's script tells the module.

use serde::Deserialize;

use crate::front_ends::page::Message;
use crate::saves::Slot;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Input {
    Message(Message),
    /// With the autosave that this tab had before it was reloaded.
    Begin(Option<String>),
    Import,
    Export {
        slot: Slot,
        name: String,
    },
    /// The page is out of sight, and may never be seen again.
    Leave,
    /// Another tab has changed the saves, or the page has lost track of the game.
    Refresh,
}
