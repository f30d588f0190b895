use qsp_front::Var;

use crate::value::Cell;
use crate::vm::Vm;

/// What the player sees, borrowed from a game.
#[derive(Clone, Copy)]
pub struct Screen<'a> {
    pub(crate) vm: &'a Vm,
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

impl<'a> Screen<'a> {
    /// The current location's name. None before the game starts.
    pub fn location(self) -> Option<&'a str> {
        self.vm.world.current.map(|index| &*self.vm.world.locations[index].name)
    }

    /// The main pane. A line break is CR LF.
    pub fn main_text(self) -> &'a str {
        &self.vm.screen.main
    }

    /// The extra description.
    pub fn stats_text(self) -> &'a str {
        &self.vm.screen.stats
    }

    /// The actions, in order.
    pub fn actions(self) -> Vec<Action> {
        let actions = self.vm.actions.list.iter();
        actions.map(|action| Action { name: action.name.to_string(), image: action.image.to_string() }).collect()
    }

    /// The objects, in order.
    pub fn objects(self) -> Vec<Object> {
        let shown = |object: &crate::vm::state::objects::Object| {
            let group = self.vm.objects.group(&object.name);
            Object {
                name: object.name.to_string(),
                title: group.and_then(|group| group.title.as_ref()).unwrap_or(&object.name).to_string(),
                image: group.and_then(|group| group.image.as_ref()).unwrap_or(&object.image).to_string(),
            }
        };
        self.vm.objects.list.iter().map(shown).collect()
    }

    /// How the game wants to look.
    pub fn style(self) -> Style {
        let vm = self.vm;
        let cell =
            |name| vm.names.variables.find_folded(name).map_or(&Cell::ABSENT, |slot| &vm.variables[Var(slot)].first);
        let number = |name| Some(cell(name).num()).filter(|&number| number != 0);
        let text = |name| Some(cell(name).text().to_string()).filter(|text| !text.is_empty());
        let colour = |name| number(name).map(i32::to_le_bytes).map(|[red, green, blue, _]| [red, green, blue]);
        Style {
            html: number("USEHTML").is_some(),
            background: colour("BCOLOR"),
            foreground: colour("FCOLOR"),
            link: colour("LCOLOR"),
            font_size: number("FSIZE").and_then(|size| size.try_into().ok()),
            font_name: text("FNAME"),
            background_image: text("BACKIMAGE"),
            no_save: number("NOSAVE").is_some(),
            no_scroll: number("DISABLESCROLL").is_some(),
        }
    }

    /// Copies all of it.
    pub fn snapshot(self) -> Snapshot {
        let Vm { screen, actions, objects, .. } = self.vm;
        Snapshot {
            location: self.location().unwrap_or_default().to_owned(),
            main_text: screen.main.to_string(),
            stats_text: screen.stats.to_string(),
            actions: self.actions(),
            selected_action: actions.selected,
            objects: self.objects(),
            selected_object: objects.selected,
            image: screen.image.to_string(),
            input_line: screen.input_line.to_string(),
            timer: screen.timer,
            hidden: screen.hidden.into_iter().flatten().collect(),
            style: self.style(),
            visits: screen.visits,
        }
    }
}
