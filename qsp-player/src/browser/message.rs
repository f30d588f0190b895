use serde::Deserialize;

use crate::session::{Reply, Request};

/// What the page posts. `page/protocol.d.ts` is its twin.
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
