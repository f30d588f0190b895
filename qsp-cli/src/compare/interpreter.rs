//! The interpreter's side of a comparison, which runs in this process.

use std::collections::{BTreeSet, VecDeque};
use std::fmt::Display;
use std::time::Duration;

use qsp_front::Dialect;
use qsp_front::read::source::GameSource;
use qsp_player::GameFiles;
use qsp_player::script::{Answers, Playthrough, Question, Record, Step, StepError};
use qsp_runtime::player::PlayerGame;
use qsp_runtime::{Error, ErrorKind, Game, Limits, VariableLog};
use serde::Serialize;

use super::walk::{Move, Walk};
use super::watchdog::Watchdog;
use crate::game::OpenGame;

/// A walk's records are kept in memory, once for the interpreter and once for a rival.
const MOST_RECORD_BYTES: usize = 1 << 30;
const TIMEOUT: &str = "timeout";

pub struct Interpreter {
    pub source: GameSource,
    pub dialect: Dialect,
    /// That whose use of the random generator is followed.
    pub dice: Dialect,
    pub files: GameFiles,
    pub seed: u32,
    pub step_budget: u64,
    /// For one step.
    pub timeout: Duration,
}

/// What came of a walk.
#[derive(Default)]
pub struct Play {
    /// The moves that were played to their end, one for each record.
    pub walk: Walk,
    pub records: Vec<Record>,
    /// Each with its step.
    pub faults: Vec<(usize, Fault)>,
    /// The move after the last record, if it ended the walk.
    pub halt: Option<(Move, Halt)>,
    /// The locations whose code ran.
    pub locations: BTreeSet<String>,
    pub time: Duration,
}

pub enum Halt {
    /// Engines count steps differently, so what they show after this cannot be compared.
    Endless,
    /// The records take too much memory.
    TooLong,
    /// The move does not fit the game, for this reason.
    Unplayable(String),
}

/// An error in the game.
#[derive(Clone, Serialize)]
pub struct Fault {
    kind: &'static str,
    location: Option<String>,
    line: Option<u32>,
    pub message: String,
}

/// A play under way.
pub struct Session {
    playthrough: Playthrough<Replies>,
    variables: Option<VariableLog>,
    watchdog: Watchdog,
    play: Play,
    record_bytes: usize,
}

pub type Improviser = Box<dyn FnMut(Question<'_>) -> String>;

#[derive(Default)]
struct Replies {
    waiting: VecDeque<String>,
    improviser: Option<Improviser>,
    given: Vec<String>,
}

impl Interpreter {
    pub fn new(game: OpenGame, seed: u32, step_budget: u64, timeout: Duration) -> Self {
        let files = GameFiles::new(&game.project.folder, game.built_files());
        Self { source: game.project.main, dialect: game.dialect, dice: game.dialect, files, seed, step_budget, timeout }
    }

    /// Plays until the walk ends or halts.
    pub fn play(&self, walk: &Walk) -> Play {
        let mut session = self.session(true, None);
        for next in &walk.moves {
            session.step(next, true);
            if session.has_halted() {
                break;
            }
        }
        let mut play = session.finish();
        play.walk.origin.clone_from(&walk.origin);
        play
    }

    /// Passes over the steps and answers that do not fit the game.
    pub fn play_what_fits(&self, walk: &Walk, with_variables: bool) -> Play {
        let mut session = self.session(with_variables, None);
        for next in &walk.moves {
            session.step(next, false);
            session.play.halt.take_if(|(_, halt)| matches!(halt, Halt::Unplayable(_)));
            if session.has_halted() {
                break;
            }
        }
        session.finish()
    }

    /// The improviser answers the dialogs that a move has no answer for.
    pub fn session(&self, with_variables: bool, improviser: Option<Improviser>) -> Session {
        let mut game = Game::from_source(self.source.clone(), self.dialect);
        let mut limits = Limits::default();
        limits.step_budget = Some(self.step_budget);
        game.set_limits(limits);
        game.set_seed(self.seed);
        game.throw_dice_as(self.dice);
        Session {
            watchdog: Watchdog::new(game.interrupter(), self.timeout),
            playthrough: Playthrough::new(game, self.files.clone(), Replies { improviser, ..Replies::default() }),
            variables: with_variables.then(VariableLog::default),
            play: Play::default(),
            record_bytes: 0,
        }
    }
}

impl Session {
    /// Adds a record or halts.
    pub fn step(&mut self, next: &Move, needs_every_answer: bool) {
        self.playthrough.answers().waiting = next.answers.iter().cloned().collect();
        self.playthrough.give(&next.facts);
        let outcome = self.watchdog.watch(|| self.playthrough.step(&next.step));
        let played = Move { answers: std::mem::take(&mut self.playthrough.answers().given), ..next.clone() };
        let has_unused_answer = needs_every_answer && played.answers.len() < next.answers.len();
        let error = self.playthrough.error().cloned();
        let (fault, halt) = match (outcome, &error) {
            (Err(cause @ (StepError::TooManyDialogs | StepError::Endless | StepError::TooMuchText)), _) => {
                (Some(Fault::endless("endless-step", &cause, error.as_ref())), Some(Halt::Endless))
            }
            (Err(cause), _) => (None, Some(Halt::Unplayable(cause.to_string()))),
            (_, Some(error)) if error.kind() == ErrorKind::StepBudget => (Some(error.into()), Some(Halt::Endless)),
            (_, Some(error)) if error.kind() == ErrorKind::Interrupted => (
                Some(Fault::endless(TIMEOUT, "the step takes longer than --timeout", Some(error))),
                Some(Halt::Endless),
            ),
            _ if self.record_bytes > MOST_RECORD_BYTES => (None, Some(Halt::TooLong)),
            _ if has_unused_answer => (None, Some(Halt::Unplayable("no dialog asks for an answer of the step".into()))),
            (_, error) => (error.as_ref().map(Fault::from), None),
        };
        self.play.faults.extend(fault.map(|fault| (self.play.records.len(), fault)));
        match halt {
            Some(halt) => self.play.halt = Some((played, halt)),
            None => self.record(played),
        }
    }

    fn record(&mut self, played: Move) {
        let mut record = self.playthrough.record(&played.step);
        record.variables = self.variables.as_mut().map(|log| log.changes(self.playthrough.game()));
        self.record_bytes += record.bytes();
        self.play.locations.extend(self.playthrough.game().entered_locations());
        self.play.records.push(record);
        self.play.walk.moves.push(played);
    }

    pub fn last_record(&self) -> Option<&Record> {
        self.play.records.last()
    }

    pub fn play(&self) -> &Play {
        &self.play
    }

    pub fn game(&mut self) -> &Game {
        self.playthrough.game()
    }

    pub fn has_halted(&self) -> bool {
        self.play.halt.is_some()
    }

    pub fn finish(self) -> Play {
        Play { time: self.playthrough.running_time(), ..self.play }
    }
}

impl Play {
    pub fn follows_only_shown_links(&self) -> bool {
        self.records.iter().zip(self.walk.moves.iter().skip(1)).all(|(before, next)| match &next.step {
            Step::Exec(code) => before.links().iter().any(|link| link.trim() == code),
            _ => true,
        })
    }

    /// The walk with the move that halted it.
    pub fn attempted(&self) -> Walk {
        Walk::new(self.walk.moves.iter().chain(self.halt.iter().map(|(last, _)| last)).cloned().collect())
    }
}

impl Fault {
    fn endless(kind: &'static str, cause: impl Display, interruption: Option<&Error>) -> Self {
        let location = interruption.and_then(Error::location).map(str::to_owned);
        let place = location.as_ref().map(|name| format!(" (location {name:?})")).unwrap_or_default();
        Self { kind, location, line: None, message: format!("{cause}{place}") }
    }

    pub fn is_timeout(&self) -> bool {
        self.kind == TIMEOUT
    }

    pub fn is_like(&self, other: &Self) -> bool {
        // The budget runs out on any line of a loop.
        let has_same_line = self.line == other.line || self.kind == ErrorKind::StepBudget.name();
        self.kind == other.kind && self.location == other.location && has_same_line
    }
}

impl From<&Error> for Fault {
    fn from(error: &Error) -> Self {
        let location = error.location().map(str::to_owned);
        Self { kind: error.kind().name(), location, line: error.line(), message: error.to_string() }
    }
}

impl Answers for Replies {
    fn answer(&mut self, question: Question<'_>) -> Option<String> {
        let answer = self.waiting.pop_front().or_else(|| Some(self.improviser.as_mut()?(question)))?;
        self.given.push(answer.clone());
        Some(answer)
    }
}
