//! A game with its host: steps, loads and checkpoints, which are the same in every play.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use qsp_runtime::player::{Fit, PlayerGame};
use qsp_runtime::{Error, ErrorKind, Game};
use serde::de::IgnoredAny;

use super::checkpoint::HostState;
use super::{Checkpoint, Host, Missing, Shared, World};
use crate::GameFiles;
use crate::saves::Note;
use crate::walkthrough::{Fact, Save, Step, Target};

pub struct HostedGame {
    pub game: Game,
    pub environment: Shared,
    world: Rc<RefCell<dyn World>>,
}

pub enum NoSuchTarget {
    Action(Target),
    Object(Target),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveCheck {
    /// One from another game or version is refused.
    Checksum,
    None,
}

struct NoHost;

impl World for NoHost {}

impl HostedGame {
    /// The loop turns, jumps and calls of a step that nobody is there to stop.
    pub const UNWATCHED_BUDGET: u64 = 100_000_000;

    pub fn new(mut game: Game, environment: Shared, world: Rc<RefCell<dyn World>>) -> Self {
        let (interrupter, before_opening) = (game.interrupter(), (None, false));
        game.set_host(Host { world: Rc::clone(&world), environment: environment.clone(), interrupter, before_opening });
        Self { game, environment, world }
    }

    /// A copy of the game to try things on. Its dialogs are cancelled, and it writes nothing.
    pub fn apart(mut game: Game, files: GameFiles) -> Self {
        game.replace_step_budget(Some(Self::UNWATCHED_BUDGET));
        Self::new(game, Shared::new(files.at_first_chapter()), Rc::new(RefCell::new(NoHost)))
    }

    /// Gives the save of a `save` step. A `load` step is the caller's, who knows where its save is.
    pub fn perform(&mut self, step: &Step) -> Result<Result<Option<Vec<u8>>, Error>, NoSuchTarget> {
        let game = &mut self.game;
        let action = |game: &Game, target: &Target| {
            let index = target.index(game.actions().iter().map(|action| action.name.as_str()));
            index.ok_or_else(|| NoSuchTarget::Action(target.clone()))
        };
        let outcome = match step {
            Step::Start | Step::Restart => self.open(),
            Step::Act(target) => game.run_action(action(game, target)?),
            Step::Hover(target) => game.select_action(action(game, target)?),
            Step::Object(target) => {
                let index = target.index(game.objects().iter().map(|object| object.name.as_str()));
                game.select_object(index.ok_or_else(|| NoSuchTarget::Object(target.clone()))?)
            }
            Step::Exec(code) => game.exec(code),
            Step::Type(text) => game.type_line(text),
            Step::Edit(text) => {
                game.set_input_line(text);
                Ok(())
            }
            Step::Tick => game.tick(),
            Step::Save(_) => return Ok(game.save().map(Some)),
            Step::Load(_) => Ok(()),
        };
        Ok(outcome.map(|()| None))
    }

    /// Starts, unless a save or a checkpoint is given. The game may have been mended since that was made.
    fn open(&mut self) -> Result<(), Error> {
        let from = self.environment.lock().overrides.from.take();
        let Some((save, from)) = from.and_then(|from| Some((from.bytes()?, from))) else {
            self.seed_opening(true);
            self.environment.lock().has_started = true;
            return self.game.start();
        };
        match Checkpoint::from_file::<IgnoredAny>(&save) {
            Ok((checkpoint, _)) => self.restore(&checkpoint, Fit::AnyGame),
            Err(_) => self.load(&save, Some(Note::new(&save, UNIX_EPOCH, &from.name, from.chapter)), SaveCheck::None),
        }
    }

    pub fn load(&mut self, save: &[u8], note: Option<Note>, check: SaveCheck) -> Result<(), Error> {
        self.seed_opening(false);
        let mut environment = self.environment.lock();
        let (location, chapter) = match &note {
            Some(note) => (note.location.as_str(), note.chapter.clone()),
            None => ("", environment.files.chapter.clone()),
        };
        environment
            .record
            .iter_mut()
            .for_each(|it| it.add(Fact::From(Save::new(location, chapter.clone(), Some(save)))));
        environment.note = note;
        drop(environment);
        let outcome = if check == SaveCheck::Checksum { self.game.load(save) } else { self.game.load_foreign(save) };
        let mut environment = self.environment.lock();
        environment.has_started |= environment.record.as_ref().is_none_or(|record| record.has_loaded);
        outcome
    }

    /// So that a record of the play need not begin with the generator's whole state.
    fn seed_opening(&mut self, is_starting: bool) {
        let environment = self.environment.lock();
        let (given, is_recorded) = (environment.overrides.seed, environment.record.is_some());
        drop(environment);
        given.into_iter().for_each(|seed| self.game.follow_seed(seed));
        let seed = given.or_else(|| is_recorded.then(|| self.game.name_seed(is_starting)).flatten());
        seed.into_iter().for_each(|seed| self.environment.record(|record| record.add(Fact::Seed(seed))));
    }

    /// It shares with `earlier` what has not changed since.
    pub fn checkpoint(&mut self, earlier: Option<&Checkpoint>) -> Result<Checkpoint, Error> {
        let passed = self.world.borrow_mut().elapsed();
        let mut environment = self.environment.lock();
        environment.unread_time = environment.unread_time.saturating_add(passed);
        drop(environment);
        self.checkpoint_without_clock(earlier)
    }

    /// It leaves out the time that the world has yet to be asked for.
    pub fn checkpoint_without_clock(&mut self, earlier: Option<&Checkpoint>) -> Result<Checkpoint, Error> {
        let game = Arc::new(self.game.take_checkpoint(earlier.map(|earlier| &*earlier.game))?);
        let environment = self.environment.lock();
        let host = HostState {
            has_started: environment.has_started,
            chapter: environment.files.chapter.clone(),
            sounds: environment.sounds.all().to_vec(),
            unread_time: environment.unread_time,
        };
        Ok(Checkpoint { game, host })
    }

    /// Runs no code. A failure changes nothing.
    pub fn restore(&mut self, Checkpoint { game, host }: &Checkpoint, fit: Fit) -> Result<(), Error> {
        let before = self.environment.lock().files.chapter.clone();
        let Some(chapter) = self.environment.lock().files.turn_to(host.chapter.as_deref()) else {
            self.world.borrow_mut().missing(Missing::Game, host.chapter.as_deref().unwrap_or_default());
            return Err(ErrorKind::CannotLoadFile.into());
        };
        self.game
            .restore_checkpoint(game, &chapter, fit)
            .inspect_err(|_| self.environment.lock().files.chapter = before)?;
        let (mut world, mut sounds) = (self.world.borrow_mut(), host.sounds.clone());
        let root = self.environment.lock().files.at_first_chapter();
        world.elapsed();
        world.stop(None);
        for sound in sounds.iter_mut().filter(|sound| !sound.has_ended) {
            sound.has_ended = !world.play(&sound.written, sound.volume, &|| root.find(&sound.path).is_some());
        }
        let mut environment = self.environment.lock();
        environment.sounds.restore(sounds);
        (environment.unread_time, environment.has_started) = (host.unread_time, host.has_started);
        Ok(())
    }
}
