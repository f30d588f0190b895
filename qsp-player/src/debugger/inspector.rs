//! A second game, into which a checkpoint is restored in order to be looked at.

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::{io, thread};

use qsp_front::Phrase;
use qsp_front::read::source::{GameSource, LocationSource};
use qsp_runtime::player::{self, Fit, PlayerGame};
use qsp_runtime::trace::{self, VariableCopy};
use qsp_runtime::{ErrorKind, Game, Value};

use super::notation::is_harmless;
use crate::GameFiles;
use crate::host::{Checkpoint, HostedGame};

/// The loop turns, jumps and calls of one expression. The player waits for it.
const BUDGET: u64 = 5_000_000;

/// The game has a thread, since it cannot follow a session from one to another.
pub struct Inspector(Sender<Work>);

type Work = Box<dyn FnOnce(&mut SecondGame) + Send>;

struct SecondGame {
    hosted: HostedGame,
    /// The state that it is in, unless code has run since.
    restored: Option<Arc<player::Checkpoint>>,
    /// Those of the last two states that were asked for, the latest first.
    variables: Vec<(Arc<player::Checkpoint>, Arc<[VariableCopy]>)>,
}

impl Inspector {
    /// No game is made until one is needed.
    pub fn new(make_game: impl FnOnce() -> Game + Send + 'static, files: GameFiles) -> io::Result<Self> {
        let (sender, work) = channel::<Work>();
        thread::Builder::new().name("qsp inspector".to_owned()).spawn(move || {
            let Ok(first) = work.recv() else { return };
            let mut second =
                SecondGame { hosted: HostedGame::apart(make_game(), files), restored: None, variables: Vec::new() };
            second.hosted.game.replace_step_budget(Some(BUDGET));
            [first].into_iter().chain(work).for_each(|work| work(&mut second));
        })?;
        Ok(Self(sender))
    }

    pub fn revise(&self, source: GameSource, files: GameFiles) {
        _ = self.0.send(Box::new(move |second| {
            (second.hosted.environment.lock().files, second.restored) = (files, None);
            _ = second.hosted.game.revise(source);
        }));
    }

    fn ask<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut SecondGame) -> Result<T, Phrase> + Send + 'static,
    ) -> Result<T, Phrase> {
        let (reply, replied) = channel();
        _ = self.0.send(Box::new(move |second| _ = reply.send(work(second))));
        replied.recv().unwrap_or(Err(ErrorKind::Internal.phrase()))
    }

    pub fn evaluate(&self, state: Checkpoint, expression: &str) -> Result<Value, Phrase> {
        let expression = expression.to_owned();
        self.ask(move |second| {
            second.restore(&state)?;
            second.restored.take_if(|_| is_harmless(&expression, second.hosted.game.dialect()) != Ok(true));
            second.hosted.game.eval(&expression).map_err(|error| error.phrase())
        })
    }

    pub fn variables(&self, state: Checkpoint) -> Result<Arc<[VariableCopy]>, Phrase> {
        self.ask(move |second| {
            let known = second.variables.iter().position(|(of, _)| Arc::ptr_eq(of, &state.game));
            let variables = match known {
                Some(index) => second.variables.remove(index).1,
                None => second.restore(&state).map(|()| trace::variables(&second.hosted.game))?.into(),
            };
            second.variables.insert(0, (state.game, Arc::clone(&variables)));
            second.variables.truncate(2);
            Ok(variables)
        })
    }

    pub fn locations(&self, state: Checkpoint) -> Result<Vec<Arc<LocationSource>>, Phrase> {
        self.ask(move |second| second.restore(&state).map(|()| trace::locations(&second.hosted.game)))
    }
}

impl SecondGame {
    fn restore(&mut self, state: &Checkpoint) -> Result<(), Phrase> {
        if self.restored.take().is_none_or(|restored| !Arc::ptr_eq(&restored, &state.game)) {
            self.hosted.restore(state, Fit::AnyGame).map_err(|error| error.phrase())?;
        }
        self.restored = Some(Arc::clone(&state.game));
        Ok(())
    }
}
