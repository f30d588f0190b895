//! The states before the last moves, for a player to step back to.
//!
//! A save would not do: making one runs `$ongsave`, and it holds neither the generator nor compiled actions.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

use qsp_front::Var;

use super::Vm;
use super::actions::Actions;
use super::objects::Objects;
use super::screen::ScreenState;
use super::world::Contents;
use crate::builtins::{Playlist, Randomness};
use crate::random::Generator;
use crate::value::Array;

const MOST_MOVES: usize = 100;
/// With every string counted as if the game did not share it.
const MOST_BYTES: usize = 64 << 20;

/// Oldest first.
#[derive(Default)]
pub(crate) struct History {
    moments: VecDeque<Moment>,
    bytes: usize,
}

/// All that play depends on, between two steps.
pub(super) struct Moment {
    /// In the order of their slots. One that has not changed is shared with the moment before.
    pub variables: Vec<(Var, Rc<Kept>)>,
    contents: Rc<Contents>,
    location: Option<usize>,
    pub screen: ScreenState,
    actions: Actions,
    pub objects: Objects,
    playlist: Playlist,
    clock: Duration,
    /// None for an embedder's generator, which cannot be copied.
    pub randomness: Option<Randomness>,
}

pub(super) struct Kept {
    pub array: Array,
    bytes: usize,
}

impl Moment {
    /// Those that no other moment shares.
    fn own_bytes(&self) -> usize {
        let arrays = self.variables.iter().filter(|(_, kept)| Rc::strong_count(kept) == 1).map(|(_, kept)| kept.bytes);
        let contents = if Rc::strong_count(&self.contents) == 1 { self.contents.bytes() } else { 0 };
        let ScreenState { main, stats, input_line, image, .. } = &self.screen;
        let actions = self.actions.list.iter().flat_map(|action| [&action.name, &action.image]);
        let objects = self.objects.list.iter().flat_map(|object| [&object.name, &object.image]);
        let texts = [main, stats, input_line, image].into_iter().chain(actions).chain(objects);
        let tables = size_of::<Self>() + size_of::<Generator>() + size_of_val(self.variables.as_slice());
        texts.map(|text| size_of::<Array>() + text.len()).chain(arrays).fold(tables + contents, usize::saturating_add)
    }
}

impl History {
    pub fn len(&self) -> usize {
        self.moments.len()
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    fn push(&mut self, moment: Moment) {
        self.bytes += moment.own_bytes();
        self.moments.push_back(moment);
        while (self.bytes > MOST_BYTES || self.moments.len() > MOST_MOVES)
            && let Some(oldest) = self.moments.pop_front()
        {
            self.bytes -= oldest.own_bytes();
        }
    }

    fn pop(&mut self) -> Option<Moment> {
        self.moments.pop_back().inspect(|moment| self.bytes -= moment.own_bytes())
    }
}

fn bytes_of(array: &Array) -> u64 {
    array.unshared_size() + (size_of::<Kept>() + array.memory()) as u64
}

impl Vm {
    /// Adds the present to the history. There is no way back past a state that `nosave` guards or that is too large.
    pub(crate) fn remember(&mut self) {
        let bytes: u64 = self.variables.iter().filter(|(_, array)| array.len() > 0).map(|(_, it)| bytes_of(it)).sum();
        if bytes > MOST_BYTES as u64 || (crate::Screen { vm: self }).style().no_save {
            return self.history.get_mut().clear();
        }
        let moment = self.moment();
        self.history.get_mut().push(moment);
    }

    pub(super) fn moment(&self) -> Moment {
        let history = self.history.borrow();
        let last = history.moments.back();
        let mut earlier = last.iter().flat_map(|moment| &moment.variables).peekable();
        let variables = self.variables.iter().filter(|(_, array)| !array.is_blank()).map(|(var, array)| {
            while earlier.next_if(|(other, _)| other.0 < var.0).is_some() {}
            match earlier.next_if(|(other, kept)| *other == var && kept.array.is_same_as(array)) {
                Some((_, kept)) => (var, Rc::clone(kept)),
                None => (var, Rc::new(Kept { array: array.clone(), bytes: bytes_of(array) as usize })),
            }
        });
        let contents = last.map(|moment| &moment.contents).filter(|contents| self.world.has(contents));
        Moment {
            variables: variables.collect(),
            contents: contents.cloned().unwrap_or_else(|| Rc::new(self.world.contents())),
            location: self.world.current,
            screen: self.screen.clone(),
            actions: self.actions.clone(),
            objects: self.objects.clone(),
            playlist: self.playlist.clone(),
            clock: self.clock.played,
            randomness: self.randomness.copy(),
        }
    }

    /// Goes back to the last moment that was remembered. It runs no code, and tells the host nothing.
    pub(crate) fn step_back(&mut self) {
        let Some(moment) = self.history.get_mut().pop() else { return };
        self.kill_variables();
        self.put_back(&moment.variables);
        self.world.go_back_to(&moment.contents);
        self.world.current = moment.location;
        let ScreenState { visits, views, .. } = self.screen;
        self.screen =
            ScreenState { visits: visits + u64::from(visits != moment.screen.visits), views, ..moment.screen };
        (self.actions, self.objects, self.playlist) = (moment.actions, moment.objects, moment.playlist);
        self.clock.played = moment.clock;
        moment.randomness.into_iter().for_each(|randomness| self.randomness = randomness);
    }

    pub(super) fn put_back(&mut self, variables: &[(Var, Rc<Kept>)]) {
        for (var, kept) in variables {
            self.charge(kept.array.memory());
            self.variables[*var] = kept.array.clone();
        }
    }
}
