//! The game's side: it follows the calls, logs the writes, and stops where it should.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use qsp_front::{Phrase, phrase};
use qsp_runtime::player::Checkpoint;
use qsp_runtime::trace::{Entry, Event, Scope, Source, TracedGame, Tracer, VariableCopy, Write};
use qsp_runtime::{Context, Error, ErrorKind, Value};

use super::breakpoints::{Breakpoints, Trigger};
use super::notation::assignment;
use super::writes::{Logged, Turn, Writes};

/// Of endless recursion, only the innermost are listed.
const MOST_CALLS: usize = 100;

/// What the session and the game's thread both see. It is never held while the game is stopped.
#[derive(Clone, Default)]
pub struct Shared(Arc<Mutex<State>>);

#[derive(Default)]
pub struct State {
    pub breakpoints: Breakpoints,
    pub run_until: RunUntil,
    pub writes: Writes,
    /// None while the game does something that is no part of play.
    pub turn: Option<Arc<Turn>>,
    /// How many of the turn's have begun.
    pub statements: u64,
    /// The last, which may be over.
    pub stop: Option<Arc<Stop>>,
    /// The state at the last stop or dialog.
    pub midway: Option<Arc<Checkpoint>>,
}

impl Shared {
    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// How far code is to run, unless a breakpoint comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RunUntil {
    #[default]
    Run,
    /// To the next statement.
    Pause,
    /// To the next line, wherever it is.
    Into,
    /// To the next line that is not within a call from this one.
    Over,
    Out,
    /// To the statement with this count, past all breakpoints.
    BackTo(u64),
}

pub struct Stop {
    pub reason: Phrase,
    /// Innermost first.
    pub calls: Vec<Call>,
}

pub struct Call {
    pub source: Source,
    pub entry: Entry,
    pub line: u32,
    pub locals: Vec<VariableCopy>,
}

/// What a watcher needs of its session.
pub trait DebugSession {
    /// False in a step that is replayed unseen, or is being abandoned.
    fn can_stop(&self) -> bool;

    /// Waits until play is to go on, or gives code to run first.
    fn hold(&self, game: &Context<'_>) -> Option<String>;

    fn tell(&self, error: &Error);
}

pub struct Watcher<H> {
    shared: Shared,
    session: H,
    frames: RefCell<Vec<Frame>>,
    /// How many there were at the last stop, and the scope of the innermost.
    stopped_in: Cell<Option<(usize, Scope)>>,
    /// Whether the code that runs is the author's own line, at a stop.
    is_held: Cell<bool>,
}

struct Frame {
    source: Source,
    entry: Entry,
    scope: Scope,
    /// 0 before its first statement.
    line: u32,
    offset: u32,
    /// The count of the statement that is running.
    statement: u64,
}

impl<H: DebugSession> Watcher<H> {
    pub fn new(shared: Shared, session: H) -> Self {
        Self { shared, session, frames: RefCell::default(), stopped_in: Cell::new(None), is_held: Cell::new(false) }
    }

    fn begin_statement(&self, line: u32, offset: u32, game: &mut Context<'_>) {
        let (mut frames, mut state) = (self.frames.borrow_mut(), self.shared.lock());
        let (depth, Some(frame)) = (frames.len(), frames.last_mut()) else { return };
        // An offset that falls is a loop within one line.
        let (is_entry, is_new_line) =
            (frame.line == 0 && frame.entry == Entry::Location, line != frame.line || offset < frame.offset);
        state.statements += u64::from(!self.is_held.get());
        (frame.line, frame.offset, frame.statement) = (line, offset, state.statements);

        // A `goto` runs its location within the code that it has ended.
        let has_left =
            |levels| self.stopped_in.get().is_none_or(|(from, scope)| depth + levels <= from || !game.is_open(scope));
        let reason = match state.run_until {
            RunUntil::Pause => Some(Phrase::new("paused", "пауза")),
            RunUntil::BackTo(count) => {
                (state.statements >= count).then_some(Phrase::new("just before the write", "перед самой записью"))
            }
            RunUntil::Into if is_new_line => Some(STEP),
            RunUntil::Over if is_new_line && has_left(0) => Some(STEP),
            RunUntil::Out if has_left(1) => Some(STEP),
            _ => None,
        };
        let source = (is_new_line && !state.breakpoints.list.is_empty()).then(|| frame.source.clone());
        drop((frames, state));
        let is_here = |trigger: &Trigger| {
            source.as_ref().is_some_and(|it| trigger.is_line(it, line) || (is_entry && trigger.is_line(it, 0)))
        };
        if let Some(reason) = source.as_ref().and_then(|_| self.breakpoint(is_here, game)).or(reason) {
            self.stop(reason, game);
        }
    }

    /// A location with no code has no line to stop on.
    fn leave(&self, game: &mut Context<'_>) {
        let empty = self
            .frames
            .borrow()
            .last()
            .filter(|it| it.line == 0 && it.entry == Entry::Location)
            .map(|it| it.source.clone());
        if let Some(reason) = empty.and_then(|source| self.breakpoint(|trigger| trigger.is_line(&source, 0), game)) {
            self.stop(reason, game);
        }
        self.frames.borrow_mut().pop();
    }

    fn write(&self, write: &Write, game: &mut Context<'_>) {
        let (frames, mut state) = (self.frames.borrow(), self.shared.lock());
        // Code that is put together as the game runs is known by the line that ran it.
        let placed = frames.iter().rev().find(|frame| frame.source.location().is_some() && !self.is_held.get());
        if let (Some(turn), Some(innermost)) = (state.turn.clone(), frames.last()) {
            let Frame { source, line, .. } = placed.unwrap_or(innermost);
            let logged = Logged {
                write: write.clone(),
                source: source.clone(),
                line: *line,
                turn,
                statement: innermost.statement,
            };
            state.writes.add(game.variable_name(write.variable), logged);
        }
        let name = (!state.breakpoints.list.is_empty()).then(|| game.variable_name(write.variable).to_owned());
        drop((frames, state));
        let Some(name) = name else { return };
        if let Some(reason) = self.breakpoint(|trigger| matches!(trigger, Trigger::Write(it) if *it == name), game) {
            let [target, old, new] = assignment(&name, write);
            self.stop(
                phrase!("{reason}: {target} = {new}, was {old}", "{reason:#}: {target} = {new}, было {old}"),
                game,
            );
        }
    }

    /// The reason to stop, if a breakpoint gives one.
    fn breakpoint(&self, is_met: impl Fn(&Trigger) -> bool, game: &mut Context<'_>) -> Option<Phrase> {
        let state = self.shared.lock();
        let is_heeded = !self.is_held.get() && !matches!(state.run_until, RunUntil::BackTo(_));
        let met = state.breakpoints.list.iter().filter(|it| is_heeded && is_met(&it.trigger));
        let met = Vec::from_iter(met.map(|it| (it.number, it.condition.clone())));
        drop(state);
        met.into_iter().find_map(|(number, condition)| match condition.map(|condition| game.eval(&condition)) {
            Some(Ok(Value::Number(0))) => None,
            Some(Ok(Value::Text(text))) if text.is_empty() => None,
            Some(Err(error)) => Some(phrase!(
                "the condition of breakpoint {number} has failed: {}",
                "ошибка в условии точки останова {number}: {:#}",
                error.phrase()
            )),
            _ => Some(phrase!("breakpoint {number}", "точка останова {number}")),
        })
    }

    fn stop(&self, reason: Phrase, game: &mut Context<'_>) {
        let is_back = matches!(self.shared.lock().run_until, RunUntil::BackTo(_));
        if self.is_held.get() || !(is_back || self.session.can_stop()) {
            return;
        }
        self.is_held.set(true);
        self.shared.lock().run_until = RunUntil::Run;
        self.stopped_in.set(self.frames.borrow().last().map(|frame| (self.frames.borrow().len(), frame.scope)));
        loop {
            self.keep_state(game);
            self.shared.lock().stop = Some(Arc::new(Stop { reason: reason.clone(), calls: self.calls(game) }));
            let scope = game.scope();
            let Some(code) = self.session.hold(game) else { break };
            game.exec(&code).unwrap_or_else(|error| self.session.tell(&error));
            if !game.is_open(scope) {
                break;
            }
        }
        self.is_held.set(false);
    }

    fn keep_state(&self, game: &mut Context<'_>) {
        let mut state = self.shared.lock();
        state.midway = game.checkpoint(state.midway.as_deref()).map(Arc::new);
    }

    fn calls(&self, game: &Context<'_>) -> Vec<Call> {
        let frames = self.frames.borrow();
        let calls = frames.iter().enumerate().rev().take(MOST_CALLS).map(|(index, frame)| Call {
            source: frame.source.clone(),
            entry: frame.entry,
            line: frame.line,
            locals: game.locals(frame.scope, frames.get(index + 1).map(|inner| inner.scope)),
        });
        calls.collect()
    }
}

const STEP: Phrase = Phrase::new("step", "шаг");

impl<H: DebugSession> Tracer for Watcher<H> {
    fn wants_writes(&self) -> bool {
        true
    }

    fn notice(&self, event: Event<'_>, game: &mut Context<'_>) {
        match event {
            Event::Enter(source, entry) => {
                let frame =
                    Frame { source: source.clone(), entry, scope: game.scope(), line: 0, offset: 0, statement: 0 };
                self.frames.borrow_mut().push(frame);
            }
            Event::Leave => self.leave(game),
            Event::Statement { line, offset } => self.begin_statement(line, offset, game),
            Event::Write(write) => self.write(write, game),
            Event::Failure(error) if error.kind() != ErrorKind::Interrupted => {
                if self.breakpoint(|trigger| matches!(trigger, Trigger::Error), game).is_some() {
                    self.stop(error.phrase(), game);
                }
            }
            Event::Dialog => self.keep_state(game),
            Event::Failure(_) | Event::Branch { .. } => {}
        }
    }
}
