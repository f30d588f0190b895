/// What the player sees, borrowed from a game.
#[derive(Clone, Copy)]
pub struct Screen<'a> {
    pub(crate) vm: &'a (),
}

/// A part of the screen that a game can hide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Pane {
    /// The list of actions.
    Actions,
    /// The input line.
    Input,
    /// The list of objects.
    Objects,
    /// The extra description, which most games use for statistics.
    Stats,
}

/// An action that the player can choose.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action {
    /// What the player reads.
    pub name: String,
    /// The path of a picture, or empty.
    pub image: String,
}

/// An object that the player carries.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Object {
    /// What the game's code calls it.
    pub name: String,
    /// What the player reads: the name, unless `modobj` changed it.
    pub title: String,
    /// The path of a picture, or empty.
    pub image: String,
}

/// How the game wants to look, from its system variables. None leaves the choice to the player.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// `usehtml`: the panes and dialogs hold HTML.
    pub html: bool,
    /// `bcolor`, as red, green and blue.
    pub background: Option<[u8; 3]>,
    /// `fcolor`.
    pub foreground: Option<[u8; 3]>,
    /// `lcolor`.
    pub link: Option<[u8; 3]>,
    /// `fsize`, in points.
    pub font_size: Option<u32>,
    /// `$fname`.
    pub font_name: Option<String>,
    /// `$backimage`.
    pub background_image: Option<String>,
    /// `nosave`: the player must not offer to save.
    pub no_save: bool,
    /// `disablescroll`: added text does not scroll a pane.
    pub no_scroll: bool,
}

/// A copy of the screen that outlives the step and can cross threads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snapshot {
    /// The current location's name; empty before the game starts.
    pub location: String,
    /// The main pane. A line break is CR LF.
    pub main_text: String,
    /// The extra description.
    pub stats_text: String,
    /// The actions, in order.
    pub actions: Vec<Action>,
    /// The index of the selected action.
    pub selected_action: Option<usize>,
    /// The objects, in order.
    pub objects: Vec<Object>,
    /// The index of the selected object.
    pub selected_object: Option<usize>,
    /// The path of the last `view`, or empty.
    pub image: String,
    /// The input line.
    pub input_line: String,
    /// Milliseconds between ticks.
    pub timer: u32,
    /// The panes that the game has hidden, sorted.
    pub hidden: Vec<Pane>,
    /// The system variables that decide the look.
    pub style: Style,
    /// Counts `goto`s, so that a player can tell a new page from a longer one.
    pub visits: u64,
}

/// What the last step wrote to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// The game went to a location, perhaps the same one.
    pub location: bool,
    /// The main pane.
    pub main_text: bool,
    /// The extra description.
    pub stats_text: bool,
    /// The list of actions.
    pub actions: bool,
    /// The list of objects.
    pub objects: bool,
}

impl Screen<'_> {
    /// Copies all of it.
    pub fn snapshot(self) -> Snapshot {
        let () = self.vm;
        Snapshot::default()
    }
}
