//! What the module asks of the page's script.

use std::path::Path;

use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Question<'a> {
    /// Milliseconds since 1970.
    Time,
    Entropy,
    /// The page's address on its host.
    Place,
    /// The game of a player that has none compiled in.
    Parcel,
    /// What the player has done, as soon as there is something, or after this many milliseconds.
    Inputs {
        within: Option<f64>,
    },
    /// The same, in the middle of code that has been running for a while.
    Breath,
    /// The file that the player has picked.
    Upload,
    Walkthrough,
    Read {
        path: &'a Path,
    },
    SizeAndTime {
        path: &'a Path,
    },
    Entries {
        path: &'a Path,
    },
    /// This tab plays the game whose saves are in this folder.
    Claim {
        path: &'a Path,
    },
    Write {
        path: &'a Path,
    },
    Remove {
        path: &'a Path,
    },
    /// This tab continues this line of play after a reload.
    Line {
        slot: &'a str,
    },
    /// Hands the player the data, as a file of this name.
    Download {
        name: &'a str,
    },
    /// The module is about to trap, for this reason.
    Failure {
        cause: &'a str,
    },
}
