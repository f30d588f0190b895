use std::collections::BTreeMap;

use qsp_runtime::Game;

/// How many bytes of description one step pays for.
const BYTES_PER_STEP: usize = 100_000;

/// Follows a game's variables from step to step, so that two of our engines can be compared below the screen.
#[doc(hidden)]
#[derive(Default)]
pub struct VariableLog {
    last: BTreeMap<String, String>,
    steps_to_skip: usize,
}

impl VariableLog {
    /// The [`changes`](Self::changes), unless the variables are so large that this step is passed over. Engines that
    /// agree pass over the same steps.
    pub fn after_step(&mut self, game: &Game) -> Option<BTreeMap<String, Option<String>>> {
        if self.steps_to_skip > 0 {
            self.steps_to_skip -= 1;
            return None;
        }
        let changes = self.changes(game);
        self.steps_to_skip = self.last.values().map(String::len).sum::<usize>() / BYTES_PER_STEP;
        Some(changes)
    }

    /// The variables that differ from the last call, described. One that is gone has None.
    pub fn changes(&mut self, game: &Game) -> BTreeMap<String, Option<String>> {
        let mut before = std::mem::replace(&mut self.last, game.describe_variables().into_iter().collect());
        let changed = self.last.iter().filter(|&(name, now)| before.remove(name).as_ref() != Some(now));
        let mut changes: BTreeMap<_, _> = changed.map(|(name, now)| (name.clone(), Some(now.clone()))).collect();
        changes.extend(before.into_keys().map(|name| (name, None)));
        changes
    }
}
