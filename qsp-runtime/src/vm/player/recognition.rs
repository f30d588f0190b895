//! Tells whether a save or a checkpoint is of this game, perhaps in another version.

use std::collections::HashSet;

use qsp_front::text::fold;

use crate::save::{self, SavedGame, SavedLocation};
use crate::vm::Vm;
use crate::vm::state::world::{Code, GameFile};

impl Vm {
    /// The location of a save that seems to be this game's; empty if it is not known.
    pub(crate) fn recognise(&mut self, save: &[u8]) -> Option<String> {
        let saved = save::read(save, self.dialect, &self.limits, &mut Default::default()).ok()?;
        self.is_made_by(&saved, None).then(|| match saved.location {
            SavedLocation::Name(name) => name,
            SavedLocation::Index(index) if self.world.checksums.include(saved.checksum.cast_signed()) => {
                self.world.locations.get(index).map(|location| location.name.to_string()).unwrap_or_default()
            }
            _ => String::new(),
        })
    }

    /// By this chapter, or else by the running one: it has the checksum, or the room and most of the variables and words.
    pub(super) fn is_made_by(&mut self, saved: &SavedGame, chapter: Option<&GameFile>) -> bool {
        let checksums = chapter.map_or(self.world.checksums, |chapter| chapter.checksums);
        if checksums.include(saved.checksum.cast_signed()) {
            return true;
        }

        // A compiled game knows its names, and an interpreted one its text.
        let mut locations = chapter.map_or(&self.world.locations, |chapter| &chapter.locations).clone();
        locations.extend(saved.libraries.iter().filter_map(|path| self.fetch_library(path, checksums).ok()).flatten());
        let mut text = String::new();
        for location in &locations {
            if let Code::Interpreted(code) = &location.code {
                code.source().texts().for_each(|part| text.extend([&fold(part), "\n"]));
            }
        }
        let known: HashSet<_> = words(&text).collect();
        let has_room = match &saved.location {
            SavedLocation::Name(name) if !name.is_empty() => locations.iter().any(|it| fold(&it.name) == fold(name)),
            _ => true,
        };
        let has_variable = |name: &str| {
            self.names.variables.find_folded(name).is_some() || words(name).all(|word| known.contains(word))
        };
        let names = saved.actions.iter().map(|action| action.name.as_str());
        let screen = fold(&names.chain([saved.main_text.as_str()]).collect::<Vec<_>>().join(" "));
        let shown: HashSet<_> = words(&screen).filter(|word| word.chars().all(char::is_alphabetic)).collect();
        let has_variables = mostly(saved.variables.iter().map(|variable| has_variable(&variable.name)));
        has_room && has_variables && (text.is_empty() || mostly(shown.iter().map(|word| known.contains(word))))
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
