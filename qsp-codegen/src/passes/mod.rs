//! What is worked out about the whole game before any of it is printed.

pub mod find_dispatch;
pub mod find_hot_code;
pub mod list_variables;
pub mod partition;
pub mod specialise_calls;
pub mod summarise_effects;
pub mod weigh;

use find_hot_code::Heat;
use foldhash::HashMap;
use qsp_front::ir::Location;
use qsp_front::{Bundle, Loc};
use specialise_calls::Specialised;
use summarise_effects::Summaries;

pub struct Analysis<'a> {
    pub summaries: Summaries<'a>,
    pub heat: Heat,
    pub specialised: HashMap<Loc, Specialised<'a>>,
}

/// The game's own locations, by name. No library can take such a name, so a call to one always means this code.
pub type Fixed<'a> = HashMap<Loc, &'a Location>;

impl<'a> Analysis<'a> {
    pub fn of(bundle: &'a Bundle) -> Self {
        let game = &bundle.modules[0];
        let named = game.locations.iter().zip(&game.source.locations).filter(|(_, source)| !source.name.is_empty());
        // Of two with one name the first counts, so it is inserted last.
        let fixed: Fixed<'a> = named.map(|((name, location), _)| (*name, location)).rev().collect();
        let summaries = Summaries::new(fixed);
        let heat = Heat::of(bundle, &summaries);
        let specialised = specialise_calls::of(bundle.dialect, &heat.locations, &summaries);
        Self { summaries, heat, specialised }
    }
}
