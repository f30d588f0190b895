//! A packed game is a copy of qspc with a parcel inside, which plays the game in it and does nothing else.

mod mark;
mod packed_game;
mod player;
mod release;
pub mod web_player;

pub use mark::is_packed_game;
pub use packed_game::{add_game, play};
pub use player::Player;

/// The name of the parcel within the executable.
const SECTION: &str = "qspc_parcel";
