//! What our own players read and do, beyond the screen and the steps that an embedder has.

use qsp_front::Var;
use qsp_front::read::source::GameSource;

use crate::vm::Vm;
use crate::{Error, Game, Value};

/// The part of a snapshot that only our players read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Backstage {
    /// Cell 0 of each observed variable that has one. A name with `$` gives text, and any other a number.
    pub observed: Vec<(&'static str, Value)>,
    pub opening: Opening,
    /// How many moves can be undone.
    pub moves_remembered: usize,
    /// Counts `view` statements.
    pub views: u64,
}

/// The start or the load that play has gone on from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Opening {
    pub number: u64,
    /// None if the generator just went on.
    pub seed: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Sitting {
    observed: Vec<&'static str>,
    opening: Opening,
}

impl Backstage {
    pub(super) fn of(vm: &Vm) -> Self {
        // Nobody looks, and an embedder's snapshots must not differ by what it cannot see.
        if vm.sitting.observed.is_empty() {
            return Self::default();
        }
        let read = |&name: &&'static str| {
            let array = &vm.variables[Var(vm.names.variables.find_folded(name.trim_start_matches('$'))?)];
            let value =
                if name.starts_with('$') { Value::from(&**array.first.text()) } else { array.first.num().into() };
            (array.len() > 0).then_some((name, value))
        };
        Self {
            observed: vm.sitting.observed.iter().filter_map(read).collect(),
            opening: vm.sitting.opening,
            moves_remembered: vm.history.borrow().len(),
            views: vm.screen.views,
        }
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.observed.iter().find(|(observed, _)| *observed == name).map(|(_, value)| value)
    }

    /// Empty if it is not set.
    pub fn text(&self, name: &str) -> &str {
        if let Some(Value::Text(text)) = self.get(name) { text } else { "" }
    }
}

impl Game {
    /// The names are in upper case.
    #[doc(hidden)]
    pub fn observe(&mut self, names: Vec<&'static str>) {
        self.vm.sitting.observed = names;
    }

    /// Runs a start or a load, from a seed that can be told. If the play is not replaced, neither is the generator.
    pub(super) fn open<T>(&mut self, is_start: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let vm = &mut *self.vm;
        let (opening, randomness, visits) = (vm.sitting.opening, vm.randomness.copy(), vm.screen.visits);
        let seed = vm.randomness.name_seed(is_start || visits == 0);
        vm.sitting.opening = Opening { number: opening.number + 1, seed };
        let outcome = work(self);
        if self.vm.screen.visits == visits {
            self.vm.sitting.opening = opening;
            randomness.into_iter().for_each(|randomness| self.vm.randomness = randomness);
        } else {
            self.quietly(|vm| vm.history.get_mut().clear());
        }
        outcome
    }

    /// Memory is counted, and deep values have their stack, only within a step.
    pub(super) fn quietly(&mut self, work: impl FnOnce(&mut Vm)) {
        _ = self.run(|vm| {
            work(vm);
            Ok(())
        });
    }

    pub(super) fn revise(&mut self, source: GameSource) -> Result<(), Error> {
        self.run(|vm| vm.revise(source)).map(drop)
    }
}
