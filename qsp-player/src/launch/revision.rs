use std::collections::HashMap;

use qsp_front::Phrase;
use qsp_front::read::source::{GameSource, Origin};

use crate::Assets;

/// What an author's last save of a source has made of the game.
#[derive(Default)]
pub struct Revision {
    /// With the libraries that a project builds. None if the running game is to stay.
    pub game: Option<(GameSource, Assets)>,
    /// Where each location's code is, by its name. Empty if the sources could not be read.
    pub origins: HashMap<String, Origin>,
    /// Each says where it is.
    pub faults: Vec<Phrase>,
}
