use std::cell::{RefCell, RefMut};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;
use std::{fmt, io};

use qsp_front::{Phrase, phrase};
use qsp_runtime::player::{Fit, PlayerGame};
use qsp_runtime::{Error, Game};

use super::world::{MAX_DIALOGS, MAX_EVENT_BYTES, MAX_EVENTS, Saves, ScriptedWorld};
use super::{Answers, Fact, GameError, Record, Step, Target};
use crate::GameFiles;
use crate::host::{Checkpoint, HostedGame, Missing, NoSuchTarget, Shared, World};
use crate::platform::Instant;

/// A game that is played one [`Step`] at a time, with its dialogs answered by `A`.
///
/// ```
/// use std::collections::VecDeque;
///
/// use qsp_player::GameFiles;
/// use qsp_player::script::{Playthrough, Step};
/// use qsp_runtime::Game;
///
/// let game = Game::interpret(b"# hall\n'Hello, ' + $input('Name?')\n--\n", None)?;
/// let answers = VecDeque::from(["Ann".to_owned()]);
/// let mut play = Playthrough::new(game, GameFiles::new(".", &[]), answers);
/// play.step(&Step::Start)?;
/// assert_eq!(play.record(&Step::Start).main, "Hello, Ann\r\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Playthrough<A> {
    hosted: HostedGame,
    world: Rc<RefCell<ScriptedWorld<A>>>,
    error: Option<Error>,
    running_time: Duration,
}

/// A playthrough between two steps, to go back to.
#[doc(hidden)]
pub struct Bookmark {
    checkpoint: Checkpoint,
    saves: Saves,
    sounds: BTreeMap<String, u8>,
    clock: i64,
}

impl Bookmark {
    /// Roughly the memory that it takes, without what it shares with `earlier`.
    pub fn size_apart_from(&self, earlier: Option<&Self>) -> usize {
        self.checkpoint.game.size_apart_from(earlier.map(|it| &*it.checkpoint.game))
            + self.saves.size_apart_from(earlier.map(|it| &it.saves))
    }
}

/// Why a step could not be played. An error in the game's own code is not one: it goes in the step's record.
#[derive(Debug)]
#[non_exhaustive]
pub enum StepError {
    /// The screen has no such action.
    NoSuchAction(Target),
    /// The screen has no such object.
    NoSuchObject(Target),
    /// The step opened more than 1,000 `input` and `menu` dialogs.
    TooManyDialogs,
    /// The step made more than 100,000 events.
    Endless,
    /// A save could not be written.
    CannotSave {
        /// Its file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The step's events hold more than 128 MiB of text.
    TooMuchText,
}

impl<A: Answers + 'static> Playthrough<A> {
    /// Replaces the game's host. Seed the game beforehand, and begin with [`Step::Start`].
    pub fn new(game: Game, files: GameFiles, answers: A) -> Self {
        let world = Rc::new(RefCell::new(ScriptedWorld::new(answers, game.interrupter())));
        let hosted = HostedGame::new(game, Shared::new(files), world.clone());
        Self { hosted, world, error: None, running_time: Duration::ZERO }
    }

    /// Keeps saves as files in a folder, instead of in memory.
    pub fn keep_saves_in(&mut self, folder: impl Into<PathBuf>) {
        self.world.borrow_mut().saves = Saves::InFolder(folder.into());
    }

    /// The game, to look into between steps.
    pub fn game(&mut self) -> &mut Game {
        &mut self.hosted.game
    }

    /// The source of answers, to fill or to examine between steps.
    pub fn answers(&mut self) -> RefMut<'_, A> {
        RefMut::map(self.world.borrow_mut(), |world| &mut world.answers)
    }

    /// For the next step.
    #[doc(hidden)]
    pub fn give(&mut self, facts: &[Fact]) {
        facts.iter().for_each(|fact| self.hosted.environment.lock().overrides.add(fact.clone()));
    }

    /// Plays one step.
    pub fn step(&mut self, step: &Step) -> Result<(), StepError> {
        self.world.borrow_mut().begin_step();
        self.hosted.environment.lock().overrides.seed.into_iter().for_each(|seed| self.hosted.game.set_seed(seed));
        let played = self.play(step);
        self.hosted.environment.lock().overrides.end_step();
        played.and(self.world.borrow_mut().fault.take().map_or(Ok(()), Err))
    }

    fn play(&mut self, step: &Step) -> Result<(), StepError> {
        let mut save = None;
        match step {
            Step::Tick => self.world.borrow_mut().clock += i64::from(self.hosted.game.timer()),
            Step::Load(name) => save = self.find_save(name),
            _ => {}
        }
        let started = Instant::now();
        let outcome = match save {
            Some(save) => Ok(self.hosted.game.load(&save).map(|()| None)),
            None => self.hosted.perform(step),
        };
        self.running_time += started.elapsed();
        let outcome = outcome.map_err(|missing| match missing {
            NoSuchTarget::Action(target) => StepError::NoSuchAction(target),
            NoSuchTarget::Object(target) => StepError::NoSuchObject(target),
        })?;
        if let (Step::Save(name), Ok(Some(save))) = (step, &outcome) {
            self.world.borrow_mut().store(name, save);
        }
        self.error = outcome.err();
        Ok(())
    }

    fn find_save(&self, name: &str) -> Option<Vec<u8>> {
        let mut world = self.world.borrow_mut();
        let given = self.hosted.environment.lock().overrides.file(name);
        let save = given.map_or_else(|| Some(world.read_save(Some(name))?.0), |given| given.bytes());
        if save.is_none() {
            world.missing(Missing::Save, name);
        }
        save
    }

    /// Play goes on as if it had not been made.
    #[doc(hidden)]
    pub fn bookmark(&mut self, earlier: Option<&Bookmark>) -> Result<Bookmark, Error> {
        let checkpoint = self.hosted.checkpoint_without_clock(earlier.map(|earlier| &earlier.checkpoint))?;
        let world = self.world.borrow();
        Ok(Bookmark { checkpoint, saves: world.saves.clone(), sounds: world.sounds.clone(), clock: world.clock })
    }

    #[doc(hidden)]
    pub fn return_to(&mut self, Bookmark { checkpoint, saves, sounds, clock }: &Bookmark) -> Result<(), Error> {
        self.hosted.game.forget_interrupt();
        self.world.borrow_mut().begin_step();
        self.hosted.restore(checkpoint, Fit::AnyGame)?;
        let world = &mut *self.world.borrow_mut();
        (world.saves, world.sounds, world.clock) = (saves.clone(), sounds.clone(), *clock);
        Ok(())
    }

    /// The game error that ended the last step.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// The record of the last step, which was `step`.
    pub fn record(&self, step: &Step) -> Record {
        let world = self.world.borrow();
        let screen = self.hosted.game.screen().snapshot();
        let error = self.error().map(|error| GameError::new(error, self.hosted.game.dialect()));
        Record::new(step.to_string(), screen, world.sounds.clone(), world.events.clone(), error)
    }

    /// The time that the game has spent in all steps so far.
    pub fn running_time(&self) -> Duration {
        self.running_time.saturating_sub(self.hosted.environment.lock().time_on_files)
    }
}

impl StepError {
    #[doc(hidden)]
    pub fn phrase(&self) -> Phrase {
        match self {
            Self::NoSuchAction(target) => phrase!("there is no action \"{target}\"", "нет действия \"{target}\""),
            Self::NoSuchObject(target) => phrase!("there is no object \"{target}\"", "нет предмета \"{target}\""),
            Self::TooManyDialogs => {
                phrase!("the step opens more than {MAX_DIALOGS} dialogs", "ход задаёт больше {MAX_DIALOGS} вопросов")
            }
            Self::Endless => phrase!(
                "the step does not end: it has made {MAX_EVENTS} events",
                "ход не кончается: в нём уже {MAX_EVENTS} событий"
            ),
            Self::TooMuchText => phrase!(
                "the step's events hold more than {} MiB of text",
                "в сообщениях хода больше {} МиБ текста",
                MAX_EVENT_BYTES >> 20
            ),
            Self::CannotSave { path, cause } => {
                phrase!("cannot write {}: {}", "не удалось записать {}: {:#}", path.display(), Phrase::of_error(cause))
            }
        }
    }
}

impl fmt::Display for StepError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.phrase())
    }
}

impl std::error::Error for StepError {}
