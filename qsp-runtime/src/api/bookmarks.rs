//! What a player keeps beside a save, because the reference's format has no place for it.

use std::collections::HashSet;

use qsp_front::text::fold;

use crate::Game;
use crate::save::{self, SavedLocation};
use crate::vm::world::Code;

/// Where a save was made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bookmark {
    /// A 5.7 save has only its number, which an edit changes.
    pub location: String,
    pub chapter: Chapter,
}

/// The game file that was running.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Chapter {
    Running,
    /// The one that play began with.
    First,
    /// One that `openqst` opened.
    File(Vec<u8>),
}

/// The part of a host that keeps bookmarks.
pub trait Bookmarks {
    /// The game has made a save here.
    fn note(&mut self, save: &[u8], location: &str);

    /// The game is about to load a save. Paths lead from its chapter's folder from now on.
    fn turn_to(&mut self, save: &[u8]) -> Option<Bookmark>;

    /// The save that was last turned to has been refused.
    fn turn_back(&mut self);
}

impl Game {
    /// The location of a save that this game, or another version of it, seems to have made; empty if it is not known.
    #[doc(hidden)]
    pub fn recognise(&mut self, save: &[u8]) -> Option<String> {
        let vm = &mut *self.vm;
        let saved = save::read(save, vm.dialect, &vm.limits, &mut Default::default()).ok()?;
        let is_own = vm.is_checksum_of(vm.world.checksum, &saved);
        let location = match &saved.location {
            SavedLocation::Name(name) => name.clone(),
            SavedLocation::Index(index) if is_own => {
                vm.world.locations.get(*index).map(|location| location.name.to_string()).unwrap_or_default()
            }
            _ => String::new(),
        };
        if is_own {
            return Some(location);
        }

        // A compiled game knows its names, and an interpreted one its text.
        let mut locations = vm.world.locations.clone();
        locations
            .extend(saved.libraries.iter().filter_map(|path| vm.fetch_library(path, vm.world.checksum).ok()).flatten());
        let mut text = String::new();
        for location in &locations {
            if let Code::Interpreted(code) = &location.code {
                code.source().texts().for_each(|part| text.extend([&fold(part), "\n"]));
            }
        }
        let words: HashSet<_> = text.split(|char: char| !char.is_alphanumeric() && char != '_').collect();
        let is_in_text =
            |name: &str| words.contains(name) || (!name.chars().all(char::is_alphanumeric) && text.contains(name));
        let variables =
            saved.variables.iter().map(|it| vm.names.variables.find_folded(&it.name).is_some() || is_in_text(&it.name));
        let actions = saved.actions.iter().filter(|_| !text.is_empty()).map(|it| text.contains(&fold(&it.name)));
        let room = (!location.is_empty()).then(|| locations.iter().any(|it| fold(&it.name) == fold(&location)));
        let signs: Vec<_> = variables.chain(actions).chain(room).collect();
        let known = signs.iter().filter(|&&is_known| is_known).count();
        (signs.is_empty() || 2 * known > signs.len()).then_some(location)
    }
}
