//! How much of a game some plays reached.

use std::collections::{BTreeSet, HashSet};

use qsp_front::Bundle;
use qsp_front::ir::{Block, Expr, StmtKind};
use qsp_front::text::fold;
use qsp_player::script::{Step, Target};
use serde::Serialize;

use super::interpreter::Play;

/// What a game and its libraries hold. Names are folded.
pub struct Coverage {
    locations: HashSet<String>,
    /// Each with its location.
    actions: BTreeSet<(String, ActionName)>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum ActionName {
    Fixed(String),
    /// By the place of its statement.
    Computed(u32),
}

#[derive(Serialize)]
pub struct Share {
    pub reached: usize,
    pub total: usize,
}

impl Coverage {
    pub fn of(bundle: &Bundle) -> Self {
        let mut coverage = Self { locations: HashSet::new(), actions: BTreeSet::new() };
        for module in &bundle.modules {
            for ((_, location), source) in module.locations.iter().zip(&module.source.locations) {
                coverage.add(&source.name, &location.body);
            }
        }
        for block in &bundle.blocks {
            coverage.add(&bundle.modules[block.owner.0].source.locations[block.owner.1].name, &block.body);
        }
        coverage
    }

    fn add(&mut self, location: &str, body: &Block) {
        let location = fold(location).to_string();
        for stmt in &body.stmts {
            stmt.walk_with_actions(&mut |stmt| {
                let StmtKind::Act(action) = &stmt.kind else { return };
                let name = match &action.name {
                    Expr::Text(name) => ActionName::Fixed(fold(name).to_string()),
                    _ => ActionName::Computed(stmt.offset),
                };
                self.actions.insert((location.clone(), name));
            });
        }
        self.locations.insert(location);
    }

    pub fn locations(&self, plays: &[Play]) -> Share {
        let reached = entered(plays);
        Share { reached: self.locations.intersection(&reached).count(), total: self.locations.len() }
    }

    /// A record names an action but not its statement. That is taken to be the one of this name in the current
    /// location, or else in any that ran, or else one of the current location's whose name is computed.
    pub fn actions(&self, plays: &[Play]) -> Share {
        let (entered, mut reached) = (entered(plays), BTreeSet::new());
        for (here, name) in plays.iter().flat_map(chosen_actions).collect::<BTreeSet<_>>() {
            let name = ActionName::Fixed(name);
            let is_computed = |action: &&(_, _)| action.0 == here && matches!(action.1, ActionName::Computed(_));
            let action = (self.actions.get(&(here.clone(), name.clone())))
                .or_else(|| self.actions.iter().find(|action| action.1 == name && entered.contains(&action.0)))
                .or_else(|| self.actions.iter().filter(is_computed).find(|action| !reached.contains(action)));
            reached.extend(action);
        }
        Share { reached: reached.len(), total: self.actions.len() }
    }
}

fn entered(plays: &[Play]) -> HashSet<String> {
    plays.iter().flat_map(|play| &play.locations).map(|name| fold(name).to_string()).collect()
}

/// Each with the location that was current.
fn chosen_actions(play: &Play) -> impl Iterator<Item = (String, String)> {
    play.records.iter().zip(play.walk.moves.iter().skip(1)).filter_map(|(before, next)| {
        let name = match &next.step {
            Step::Act(Target::Name(name)) => name,
            Step::Act(Target::Position(position)) => &before.actions.get(position.checked_sub(1)?)?.name,
            _ => return None,
        };
        Some((fold(&before.location).to_string(), fold(name).to_string()))
    })
}
