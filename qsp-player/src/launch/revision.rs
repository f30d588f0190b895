use qsp_front::Phrase;
use qsp_front::read::source::{GameSource, Origin};

use crate::Assets;

/// Gives the next one, if there is one by now.
pub type Revisions = Box<dyn FnMut() -> Option<Revision> + Send>;

/// What an author's last save of a source has made of the game.
#[derive(Default)]
pub struct Revision {
    /// With the libraries that a project builds. None if the running game is to stay.
    pub game: Option<(GameSource, Assets)>,
    /// Where each location's code is. Of two with one name, the first is the one that runs.
    /// Empty if the sources could not be read.
    pub origins: Vec<(String, Origin)>,
    /// Each says where it is.
    pub faults: Vec<Phrase>,
}
