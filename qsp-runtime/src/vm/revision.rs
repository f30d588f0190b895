//! Puts an edited game in the place of the running one.

use qsp_front::ir::CallKind;
use qsp_front::read::source::GameSource;
use qsp_front::{Loc, Var};

use super::world::Code;
use super::{Flow, Vm};

impl Vm {
    /// If the edit touches the room or its actions, the room is shown anew. What that does to the state is taken back.
    pub(crate) fn revise(&mut self, source: GameSource) -> Flow {
        self.history.get_mut().clear();
        let room = self.world.current.map(|index| self.world.locations[index].slot);
        let on_screen: Vec<_> = room.into_iter().chain(self.actions.list.iter().map(|it| it.location)).collect();
        let texts = |vm: &Self| on_screen.iter().map(|&location| vm.text_of(location)).collect::<Vec<_>>();
        let old_texts = texts(self);

        let (game, libraries) = (self.game_file(source), self.world.libraries.clone());
        self.world.revise(game);
        self.freelib();
        let included = libraries.iter().try_for_each(|path| self.inclib(path));
        self.world.current = room.and_then(|room| self.world.index_of(room));
        included?;
        match room {
            Some(room) if self.world.current.is_some() && texts(self) != old_texts => self.revisit(room),
            _ => Ok(()),
        }
    }

    fn text_of(&self, location: Loc) -> Option<Vec<String>> {
        match &self.world.locations[self.world.index_of(location)?].code {
            Code::Interpreted(code) => Some(code.source().texts().map(str::to_owned).collect()),
            Code::Compiled(_) => None,
        }
    }

    fn revisit(&mut self, room: Loc) -> Flow {
        let before = self.moment();
        let outcome = self.call_as(CallKind::Goto, room, self.variables[Var::ARGS].clone());
        self.variables.drop_locals();
        self.put_back(&before.variables);
        self.objects = before.objects;
        before.randomness.into_iter().for_each(|randomness| self.randomness = randomness);
        // A room that adds to the status has added the same again.
        if !before.screen.stats.is_empty() && self.screen.stats.starts_with(&*before.screen.stats) {
            self.screen.stats = before.screen.stats;
        }
        outcome.map(drop)
    }
}
