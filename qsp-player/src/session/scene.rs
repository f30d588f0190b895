//! What a session sees of its game.

use qsp_runtime::player::PlayerScreen;
use qsp_runtime::{Dialect, Screen, Snapshot, Value};

pub(super) const ON_TICK: &str = "$COUNTER";
pub(super) const ON_HOVER: &str = "$ONACTSEL";
/// What Qqsp puts in the heads of the story and of the extra description.
const HEADS: [&str; 2] = ["$SETMAINDESCHEAD", "$SETSTATHEAD"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scene {
    pub screen: Snapshot,
    pub dialect: Dialect,
    /// Counts `view` statements.
    pub views: u64,
    /// Cell 0 of each variable that is observed and has one. A name with `$` gives text, and any other a number.
    pub observed: Vec<(&'static str, Value)>,
}

impl Scene {
    /// `skin` has the variables that an Aero game's page reads.
    pub(super) fn of(screen: Screen<'_>, skin: &[&'static str]) -> Self {
        let names = [ON_TICK, ON_HOVER].iter().chain(&HEADS).chain(skin);
        let observed = names.filter_map(|&name| Some((name, screen.variable(name)?))).collect();
        Self { screen: screen.snapshot(), dialect: screen.dialect(), views: screen.views(), observed }
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.observed.iter().find(|(observed, _)| *observed == name).map(|(_, value)| value)
    }

    #[cfg(feature = "page")]
    pub fn heads(&self) -> [&str; 2] {
        HEADS.map(|name| self.text(name))
    }

    /// Empty if it is not set.
    pub fn text(&self, name: &str) -> &str {
        if let Some(Value::Text(text)) = self.get(name) { text } else { "" }
    }
}
