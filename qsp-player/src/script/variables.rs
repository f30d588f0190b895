use std::collections::BTreeMap;

use qsp_runtime::Game;

/// Follows a game's variables from step to step, so that two of our engines can be compared below the screen.
#[doc(hidden)]
#[derive(Default)]
pub struct VariableLog {
    last: BTreeMap<String, String>,
}

impl VariableLog {
    /// The variables that differ from the last call, described. One that is gone has None.
    pub fn changes(&mut self, game: &Game) -> BTreeMap<String, Option<String>> {
        let mut before = std::mem::replace(&mut self.last, game.describe_variables().into_iter().collect());
        let changed = self.last.iter().filter(|&(name, now)| before.remove(name).as_ref() != Some(now));
        let mut changes: BTreeMap<_, _> = changed.map(|(name, now)| (name.clone(), Some(now.clone()))).collect();
        changes.extend(before.into_keys().map(|name| (name, None)));
        changes
    }
}
