//! What a session sees of its game.

use qsp_runtime::player::PlayerScreen;
use qsp_runtime::{Screen, Snapshot, Value};

pub(super) const ON_TICK: &str = "$COUNTER";
pub(super) const ON_HOVER: &str = "$ONACTSEL";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scene {
    pub screen: Snapshot,
    /// Counts `view` statements.
    pub views: u64,
    /// Cell 0 of each variable that is observed and has one. A name with `$` gives text, and any other a number.
    pub observed: Vec<(&'static str, Value)>,
}

impl Scene {
    /// `skin` has the variables that an Aero game's page reads.
    pub(super) fn of(screen: Screen<'_>, skin: &[&'static str]) -> Self {
        let names = [ON_TICK, ON_HOVER].iter().chain(skin);
        let observed = names.filter_map(|&name| Some((name, screen.variable(name)?))).collect();
        Self { screen: screen.snapshot(), views: screen.views(), observed }
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.observed.iter().find(|(observed, _)| *observed == name).map(|(_, value)| value)
    }

    /// Empty if it is not set.
    pub fn text(&self, name: &str) -> &str {
        if let Some(Value::Text(text)) = self.get(name) { text } else { "" }
    }
}
