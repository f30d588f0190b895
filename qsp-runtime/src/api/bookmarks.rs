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
        let is_own = vm.world.checksums.include(saved.checksum.cast_signed());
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
        locations.extend(
            saved.libraries.iter().filter_map(|path| vm.fetch_library(path, vm.world.checksums).ok()).flatten(),
        );
        let mut text = String::new();
        for location in &locations {
            if let Code::Interpreted(code) = &location.code {
                code.source().texts().for_each(|part| text.extend([&fold(part), "\n"]));
            }
        }
        let known: HashSet<_> = words(&text).collect();
        let has_room = location.is_empty() || locations.iter().any(|it| fold(&it.name) == fold(&location));
        let has_variable =
            |name: &str| vm.names.variables.find_folded(name).is_some() || words(name).all(|word| known.contains(word));
        let names = saved.actions.iter().map(|action| action.name.as_str());
        let screen = fold(&names.chain([saved.main_text.as_str()]).collect::<Vec<_>>().join(" "));
        let shown: HashSet<_> = words(&screen).filter(|word| word.chars().all(char::is_alphabetic)).collect();
        let has_variables = mostly(saved.variables.iter().map(|variable| has_variable(&variable.name)));
        let has_words = text.is_empty() || mostly(shown.iter().map(|word| known.contains(word)));
        (has_room && has_variables && has_words).then_some(location)
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|char: char| !char.is_alphanumeric() && char != '_').filter(|word| !word.is_empty())
}

/// An edit, the player's own words and computed names account for a few that do not hold.
fn mostly(signs: impl Iterator<Item = bool>) -> bool {
    let (held, all) = signs.fold((0, 0), |(held, all), holds| (held + usize::from(holds), all + 1));
    4 * held >= 3 * all
}
