//! One move at a time, and what can come of it.

use std::collections::VecDeque;
use std::time::Duration;

use qsp_front::{Phrase, phrase};
use qsp_player::GameFiles;
use qsp_player::script::{Answers, Playthrough, Question, StepError};
use qsp_runtime::{Error, ErrorKind, Game};
use serde::{Serialize, Serializer};

use super::walk::Move;
use super::watchdog::Watchdog;

const TIMEOUT: &str = "timeout";
const ENDLESS_STEP: &str = "endless-step";

pub struct Player {
    pub playthrough: Playthrough<Replies>,
    watchdog: Watchdog,
}

/// Answers the dialogs that a move has no answer for.
pub type AnswerSource = Box<dyn FnMut(Question<'_>) -> String>;

#[derive(Default)]
pub struct Replies {
    waiting: VecDeque<String>,
    answer_source: Option<AnswerSource>,
    given: Vec<String>,
}

pub struct Played {
    /// With the answers that were asked for.
    pub made: Move,
    pub fault: Option<Fault>,
    pub halt: Option<Halt>,
}

/// Why a walk cannot go on.
pub enum Halt {
    /// Engines count steps differently, so what they show after this cannot be compared.
    Endless,
    /// The records take too much memory.
    TooLong,
    /// The move does not fit the game, for this reason.
    Unplayable(Phrase),
}

/// An error in the game.
#[derive(Clone, Serialize)]
pub struct Fault {
    pub kind: &'static str,
    location: Option<String>,
    line: Option<u32>,
    #[serde(serialize_with = "in_english")]
    pub message: Phrase,
    /// None if it was we who ended the step.
    #[serde(skip)]
    pub error: Option<Error>,
}

/// JSON is for programs, and has one language.
pub fn in_english<S: Serializer>(phrase: &Phrase, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(&phrase.english)
}

impl Player {
    pub fn new(game: Game, files: GameFiles, timeout: Duration) -> Self {
        let watchdog = Watchdog::new(game.interrupter(), timeout);
        Self { playthrough: Playthrough::new(game, files, Replies::default()), watchdog }
    }

    pub fn improvise(&mut self, answer_source: impl FnMut(Question<'_>) -> String + 'static) {
        self.playthrough.answers().answer_source = Some(Box::new(answer_source));
    }

    pub fn game(&mut self) -> &mut Game {
        self.playthrough.game()
    }

    pub fn play(&mut self, next: &Move) -> Played {
        self.playthrough.answers().waiting = next.answers.iter().cloned().collect();
        self.playthrough.give(&next.facts);
        let outcome = self.watchdog.watch(|| self.playthrough.step(&next.step));
        let made = Move { answers: std::mem::take(&mut self.playthrough.answers().given), ..next.clone() };
        let error = self.playthrough.error();
        let fault = match (outcome, error) {
            (Err(cause @ (StepError::TooManyDialogs | StepError::Endless | StepError::TooMuchText)), _) => {
                Some(Fault::endless(ENDLESS_STEP, &cause.phrase(), error))
            }
            (Err(cause), _) => return Played { made, fault: None, halt: Some(Halt::Unplayable(cause.phrase())) },
            (_, Some(error)) if error.kind() == ErrorKind::Interrupted => {
                let cause = Phrase::new("the step takes longer than --timeout", "ход длится дольше, чем --timeout");
                Some(Fault::endless(TIMEOUT, &cause, Some(error)))
            }
            (_, error) => error.map(Fault::from),
        };
        Played { made, halt: fault.as_ref().is_some_and(Fault::is_endless).then_some(Halt::Endless), fault }
    }
}

impl Fault {
    fn endless(kind: &'static str, cause: &Phrase, interruption: Option<&Error>) -> Self {
        let location = interruption.and_then(Error::location).map(str::to_owned);
        let message = match &location {
            Some(name) => phrase!("{cause} (location {name:?})", "{cause:#} (локация {name:?})"),
            None => cause.clone(),
        };
        Self { kind, location, line: None, message, error: None }
    }

    /// The location that was not found.
    pub fn missing(&self) -> Option<&str> {
        let detail = self.error.as_ref().filter(|error| error.kind() == ErrorKind::LocationNotFound)?.detail()?;
        Some(detail.english.trim_matches('"'))
    }

    pub fn is_timeout(&self) -> bool {
        self.kind == TIMEOUT
    }

    pub fn is_endless(&self) -> bool {
        [TIMEOUT, ENDLESS_STEP, ErrorKind::StepBudget.name()].contains(&self.kind)
    }

    pub fn is_like(&self, other: &Self) -> bool {
        // The budget runs out on any line of a loop.
        self.kind == other.kind && self.location == other.location && (self.line == other.line || self.is_endless())
    }
}

impl From<&Error> for Fault {
    fn from(error: &Error) -> Self {
        let (kind, location) = (error.kind(), error.location().map(str::to_owned));
        Self { kind: kind.name(), location, line: error.line(), message: error.phrase(), error: Some(error.clone()) }
    }
}

impl Answers for Replies {
    fn answer(&mut self, question: Question<'_>) -> Option<String> {
        let answer = self.waiting.pop_front().or_else(|| Some(self.answer_source.as_mut()?(question)))?;
        self.given.push(answer.clone());
        Some(answer)
    }
}
