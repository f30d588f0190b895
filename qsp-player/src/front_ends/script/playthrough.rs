use std::cell::{RefCell, RefMut};
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;
use std::{fmt, io};

use qsp_runtime::{Error, Game};

use super::host::{MAX_DIALOGS, MAX_EVENT_BYTES, MAX_EVENTS, Saves, ScriptHost, World};
use super::{Answers, Fact, GameError, Record, Step, Target};
use crate::GameFiles;
use crate::platform::Instant;
use crate::walkthrough::Save;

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
    game: Game,
    world: Rc<RefCell<World<A>>>,
    error: Option<Error>,
    running_time: Duration,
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
    pub fn new(mut game: Game, files: GameFiles, answers: A) -> Self {
        let world = Rc::new(RefCell::new(World::new(answers, files, game.interrupter())));
        game.set_host(ScriptHost(Rc::clone(&world)));
        Self { game, world, error: None, running_time: Duration::ZERO }
    }

    /// Keeps saves as files in a folder, instead of in memory.
    pub fn keep_saves_in(&mut self, folder: impl Into<PathBuf>) {
        self.world.borrow_mut().saves = Saves::InFolder(folder.into());
    }

    /// The game, to look into between steps.
    pub fn game(&mut self) -> &mut Game {
        &mut self.game
    }

    /// The source of answers, to fill or to examine between steps.
    pub fn answers(&mut self) -> RefMut<'_, A> {
        RefMut::map(self.world.borrow_mut(), |world| &mut world.answers)
    }

    /// For the next step.
    #[doc(hidden)]
    pub fn give(&mut self, facts: &[Fact]) {
        facts.iter().for_each(|fact| self.world.borrow_mut().given.add(fact.clone()));
    }

    /// Plays one step.
    pub fn step(&mut self, step: &Step) -> Result<(), StepError> {
        self.world.borrow_mut().begin_step();
        self.world.borrow().given.seed.into_iter().for_each(|seed| self.game.set_seed(seed));
        let played = self.play(step);
        let mut world = self.world.borrow_mut();
        world.given.end_step();
        played.and(world.fault.take().map_or(Ok(()), Err))
    }

    fn play(&mut self, step: &Step) -> Result<(), StepError> {
        let world = Rc::clone(&self.world);
        match step {
            Step::Start | Step::Restart => {
                let save = world.borrow().given.from.as_ref().and_then(Save::bytes);
                // The game may have been mended since.
                self.timed(|game| if let Some(save) = save { game.load_foreign(&save) } else { game.start() });
            }
            Step::Act(target) | Step::Hover(target) => {
                let index = target.index(self.game.actions().iter().map(|action| action.name.as_str()));
                let index = index.ok_or_else(|| StepError::NoSuchAction(target.clone()))?;
                let work = if matches!(step, Step::Act(_)) { Game::run_action } else { Game::select_action };
                self.timed(|game| work(game, index));
            }
            Step::Edit(text) => self.timed(|game| {
                game.set_input_line(text);
                Ok(())
            }),
            Step::Object(target) => {
                let index = target.index(self.game.objects().iter().map(|object| object.name.as_str()));
                let index = index.ok_or_else(|| StepError::NoSuchObject(target.clone()))?;
                self.timed(|game| game.select_object(index));
            }
            Step::Exec(code) => self.timed(|game| game.exec(code)),
            Step::Type(text) => self.timed(|game| game.type_line(text)),
            Step::Tick => {
                world.borrow_mut().clock += i64::from(self.game.timer());
                self.timed(Game::tick);
            }
            Step::Save(name) => self.timed(|game| game.save().map(|save| world.borrow_mut().write_save(name, &save))),
            Step::Load(name) => {
                let save = world.borrow_mut().read_save(name);
                self.timed(|game| save.map_or(Ok(()), |save| game.load(&save)));
            }
        }
        Ok(())
    }

    fn timed(&mut self, work: impl FnOnce(&mut Game) -> Result<(), Error>) {
        let started = Instant::now();
        self.error = work(&mut self.game).err();
        self.running_time += started.elapsed();
    }

    /// The game error that ended the last step.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// The record of the last step, which was `step`.
    pub fn record(&self, step: &Step) -> Record {
        let world = self.world.borrow();
        let screen = self.game.screen().snapshot();
        let error = self.error().map(|error| GameError::new(error, self.game.dialect()));
        Record::new(step.to_string(), screen, world.sounds.clone(), world.events.clone(), error)
    }

    /// The time that the game has spent in all steps so far.
    pub fn running_time(&self) -> Duration {
        self.running_time.saturating_sub(self.world.borrow().untimed)
    }
}

impl fmt::Display for StepError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchAction(target) => write!(f, "there is no action \"{target}\""),
            Self::NoSuchObject(target) => write!(f, "there is no object \"{target}\""),
            Self::TooManyDialogs => write!(f, "the step opens more than {MAX_DIALOGS} dialogs"),
            Self::Endless => write!(f, "the step does not end: it has made {MAX_EVENTS} events"),
            Self::TooMuchText => write!(f, "the step's events hold more than {} MiB of text", MAX_EVENT_BYTES >> 20),
            Self::CannotSave { path, cause } => write!(f, "cannot write {}: {cause}", path.display()),
        }
    }
}

impl std::error::Error for StepError {}
